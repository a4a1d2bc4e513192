//! The rows that a figure shows.

use std::collections::{BTreeMap, BTreeSet};

use super::Options;
use crate::input::{InputError, Record, Table, suggest};

/// Numbers this close, relative to their size, are one value that a spreadsheet has rounded.
const TOLERANCE: f64 = 1e-9;

/// The rows that `--sink`, `--only` and `--where` leave; at least one.
pub(super) fn rows<'a>(table: &'a Table, options: &Options) -> Result<Vec<Record<'a>>, InputError> {
    let mut rows: Vec<Record> = table.records().collect();
    if rows.is_empty() {
        return Err(InputError::new("there are no results in it yet").at(table.name()));
    }
    keep_sink(table, &mut rows, options.sink.as_deref())?;
    keep_curves(table, &mut rows, &options.only)?;
    let mut filters: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for filter in &options.filters {
        filters.entry(&filter.key).or_default().push(&filter.value);
    }
    for (key, values) in filters {
        keep_values(table, &mut rows, key, &values)?;
    }
    Ok(rows)
}

fn keep_sink(table: &Table, rows: &mut Vec<Record>, sink: Option<&str>) -> Result<(), InputError> {
    let column = match table.column("sink") {
        Err(_) if sink.is_none() => return Ok(()),
        column => column?,
    };
    let wanted = sink.unwrap_or_default();
    let mut sinks: BTreeSet<&str> = rows.iter().map(|row| row.text(column)).collect();
    if sinks.contains(wanted) {
        rows.retain(|row| row.text(column) == wanted);
        return Ok(());
    }
    sinks.remove("");
    let error = match sink {
        Some(sink) => InputError::new(format!("no row has the sink `{sink}`")),
        None => InputError::new("there are no multicast rows, so `--sink` must name a sink"),
    };
    let hint = if sinks.is_empty() { "leave out `--sink`".into() } else { suggest(wanted, sinks) };
    Err(error.hint(hint).at(table.name()))
}

fn keep_curves(table: &Table, rows: &mut Vec<Record>, only: &[String]) -> Result<(), InputError> {
    let (scheme, decoder) = (table.column("scheme")?, table.column("decoder")?);
    let names = |row: &Record| {
        let (scheme, decoder) = (row.text(scheme), row.text(decoder));
        [decoder.to_owned(), scheme.to_owned(), format!("{scheme}/{decoder}")]
    };
    let matches =
        |row: &Record, name: &str| names(row).iter().any(|n| n.eq_ignore_ascii_case(name));
    keep(rows, only, |row, name| matches(row, name)).map_err(|name| {
        let known: BTreeSet<String> = rows.iter().flat_map(names).collect();
        InputError::new(format!("there is no curve `{name}`"))
            .hint(suggest(name, known))
            .at("--only")
    })
}

fn keep_values(
    table: &Table,
    rows: &mut Vec<Record>,
    key: &str,
    values: &[&str],
) -> Result<(), InputError> {
    let column = table.column(key)?;
    let matches = |row: &Record, value: &&str| {
        let same_number = |(a, b): (f64, f64)| {
            a == b || (a.fract() != 0.0 && (a - b).abs() <= TOLERANCE * a.abs())
        };
        row.text(column).trim().eq_ignore_ascii_case(value)
            || row.try_number(column).zip(value.parse().ok()).is_some_and(same_number)
    };
    keep(rows, values, matches).map_err(|value| {
        let known: BTreeSet<&str> = rows.iter().map(|row| row.text(column)).collect();
        let error = InputError::new(format!("no selected row has {key} = {value}"));
        error.hint(suggest(value, known)).at("--where")
    })
}

/// Keeps the rows that match any of `wanted`, or all if nothing is wanted.
///
/// Something wanted that matches no row is the error, and leaves the rows as they were.
fn keep<'w, W>(
    rows: &mut Vec<Record>,
    wanted: &'w [W],
    matches: impl Fn(&Record, &W) -> bool,
) -> Result<(), &'w W> {
    if let Some(missing) = wanted.iter().find(|item| !rows.iter().any(|row| matches(row, item))) {
        return Err(missing);
    }
    rows.retain(|row| wanted.is_empty() || wanted.iter().any(|item| matches(row, item)));
    Ok(())
}
