//! The role of each swept key: along an axis, across curves, or across panels.

use std::collections::HashSet;

use super::{Key, Options};
use crate::experiment::results::fixed_columns;
use crate::input::{InputError, Record, Table, within_limit};
use crate::report::chart::PENS;

const MAX_KEYS: usize = 64;
const MAX_PANELS: usize = 48;
const MAX_MARKS: usize = 100_000;

/// The place of each selected row. No two rows have the same place.
#[derive(Debug)]
pub(super) struct Layout {
    pub x: Key,
    /// The y axis of a heat map.
    pub heat: Option<Key>,
    pub curve: Key,
    /// The curve without its decoder: rows that agree on it got the same received spans.
    pub family: Key,
    pub panel: Key,
}

impl Layout {
    /// Gives the keys the roles that `options` name. A key that is left over goes across panels,
    /// unless the others decide its value, as they do in a lockstep sweep.
    pub fn new(table: &Table, rows: &[Record], options: &Options) -> Result<Self, InputError> {
        let fewer =
            |error: InputError| error.hint("draw fewer with `--where KEY=VALUE` or `--only`");
        within_limit("the number of rows to draw", rows.len(), MAX_MARKS).map_err(fewer)?;
        let read = |name: &String| Key::read(table, rows, name);
        let read_all = |names: &[String]| names.iter().map(read).collect::<Result<Vec<_>, _>>();
        let (curves, panels) = (read_all(&options.curves)?, read_all(&options.panels)?);
        let heat = options.heat.as_ref().map(read).transpose()?;
        let swept = read_all(&swept_keys(table)?)?;
        let (scheme, decoder) = decoders(table, rows)?;

        let mut placed: Vec<&Key> = curves.iter().chain(&panels).chain(&heat).collect();
        let x = match &options.x {
            Some(name) => read(name)?,
            None => default_x(&swept, &placed).unwrap_or(&decoder).clone(),
        };
        placed.push(&x);
        require_one_role_each(&placed)?;

        let mut across: Vec<&Key> = panels.iter().collect();
        for key in &swept {
            if !key.follows(&placed) {
                placed.push(key);
                across.push(key);
            }
        }
        // A heading also gives the keys that move in step with the panels.
        let companions = swept.iter().filter(|key| {
            key.varies() && key.follows(&across) && placed.iter().all(|k| k.name() != key.name())
        });
        let headed: Vec<&Key> = across.iter().copied().chain(companions).collect();

        let split = |first: &Key| {
            let keys: Vec<&Key> = [first].into_iter().chain(&curves).collect();
            Key::combined(&keys, rows.len(), |row| describe(Some(first), &keys[1..], row, ", "))
        };
        let (curve, family) = (split(&decoder), split(&scheme));
        let lead = heat.as_ref().map(|_| &curve);
        across.extend(lead);
        let panel = Key::combined(&across, rows.len(), |row| describe(lead, &headed, row, "\n"));
        within_limit("the number of curves", curve.labels().len(), PENS).map_err(fewer)?;
        within_limit("the number of panels", panel.labels().len(), MAX_PANELS).map_err(fewer)?;

        let layout = Self { x, heat, curve, family, panel };
        layout.require_one_row_each(rows)?;
        Ok(layout)
    }

    fn require_one_row_each(&self, rows: &[Record]) -> Result<(), InputError> {
        let mut taken = HashSet::new();
        let place = |row| {
            let y = self.heat.as_ref().map(|key| key.level(row));
            (self.panel.level(row), self.curve.level(row), self.x.level(row), y)
        };
        let Some(row) = (0..rows.len()).find(|&row| !taken.insert(place(row))) else {
            return Ok(());
        };
        let (curve, x) = (self.curve.label(row), self.x.equation(row));
        let error = InputError::new(format!("this is a second row for `{curve}` at {x}"))
            .hint("join shards with `merge`, or tell the rows apart with `--where` or `--panels`");
        Err(rows[row].error(error))
    }
}

/// The named columns before `scheme`, other than those that every results file has.
fn swept_keys(table: &Table) -> Result<Vec<String>, InputError> {
    let (leading, fixed) =
        (table.headers().iter().take_while(|name| *name != "scheme"), fixed_columns());
    let keys: Vec<_> =
        leading.filter(|name| !name.is_empty() && !fixed.contains(name)).cloned().collect();
    within_limit("the number of swept keys", keys.len(), MAX_KEYS)
        .map_err(|e| e.at(table.name()))?;
    Ok(keys)
}

/// The rows' schemes, and their decoders, which carry the scheme's name if there are several.
fn decoders(table: &Table, rows: &[Record]) -> Result<(Key, Key), InputError> {
    let (scheme, decoder) = (table.column("scheme")?, table.column("decoder")?);
    let schemes = Key::of_names("scheme", rows.iter().map(|row| row.text(scheme).into()));
    let prefixed = |row: &Record| format!("{}/{}", row.text(scheme), row.text(decoder));
    let name = |row| if schemes.varies() { prefixed(row) } else { row.text(decoder).into() };
    let decoders = Key::of_names("decoder", rows.iter().map(name));
    Ok((schemes, decoders))
}

/// Of the keys without a role, the first with the most values; numbers go before names.
fn default_x<'a>(swept: &'a [Key], placed: &[&Key]) -> Option<&'a Key> {
    let free = swept.iter().filter(|key| placed.iter().all(|other| other.name() != key.name()));
    free.rev().max_by_key(|key| {
        let open = !key.follows(placed);
        (open, open && key.is_numeric(), key.labels().len())
    })
}

fn require_one_role_each(keys: &[&Key]) -> Result<(), InputError> {
    let mut seen = HashSet::new();
    match keys.iter().find(|key| !seen.insert(key.name())) {
        Some(key) => Err(InputError::new(format!("`{}` has two roles in the figure", key.name()))),
        None => Ok(()),
    }
}

/// A row's label under `lead`, then its values of `keys`.
fn describe(lead: Option<&Key>, keys: &[&Key], row: usize, separator: &str) -> String {
    let lead = lead.map(|key| key.label(row).to_owned());
    let parts = lead.into_iter().chain(keys.iter().map(|key| key.equation(row)));
    parts.collect::<Vec<_>>().join(separator)
}
