//! From a table of results to a figure.
//!
//! Rows are selected, each swept key gets a role, and each row becomes one mark. Rows are never
//! pooled: two that would share a mark are an error.

mod key;
mod layout;
mod options;
mod quantity;
mod select;
mod theory;

use std::collections::BTreeMap;

pub(crate) use options::{Options, Scale};
pub(crate) use quantity::Quantity;
pub(crate) use theory::Theory;

use super::chart::{Axis, Curve, HeatMap, LineChart, Lines, Panel, Reading, Sheet, Tile};
use crate::input::{InputError, Record, Table};
use key::Key;
use layout::Layout;
use theory::Overlay;

/// A figure, and what its reader should be told about the results behind it.
#[derive(Debug)]
pub(crate) struct Figure {
    pub svg: String,
    pub warnings: Vec<String>,
    /// No selected row has the quantity, as with goodput under the operator channel.
    pub empty: bool,
}

/// Draws the rows of `table` that `options` select.
pub(crate) fn draw(table: &Table, options: &Options) -> Result<Figure, InputError> {
    let rows = select::rows(table, options)?;
    let layout = Layout::new(table, &rows, options)?;
    let readings = options.y.read(table, &rows)?;
    let plot = Plot { table, options, rows, layout, readings };
    let svg = match &plot.layout.heat {
        Some(key) => plot.heat_map(key).render(),
        None => plot.line_chart()?.render(),
    };
    Ok(Figure { svg, warnings: plot.warnings(), empty: plot.measured().next().is_none() })
}

/// The selected rows, with the place and the reading of each.
struct Plot<'a> {
    table: &'a Table,
    options: &'a Options,
    rows: Vec<Record<'a>>,
    layout: Layout,
    readings: Vec<Option<Reading>>,
}

impl Plot<'_> {
    fn line_chart(&self) -> Result<LineChart, InputError> {
        let Layout { x, curve, panel, .. } = &self.layout;
        let mut overlay =
            self.options.theory.map(|theory| Overlay::new(theory, self)).transpose()?;
        let mut panels = Vec::new();
        for (heading, rows) in panel.headings().zip(panel.rows()) {
            let mut curves: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for row in rows {
                curves.entry(curve.level(row)).or_default().push(row);
            }
            curves.values_mut().for_each(|rows| rows.sort_by_key(|&row| x.level(row)));
            let guides = match &mut overlay {
                Some(overlay) => overlay.guides(self, curves.values())?,
                None => Vec::new(),
            };
            let point = |row: usize| Some((x.position(row), self.readings[row]?));
            let curves = curves.into_iter().map(|(name, rows)| Curve {
                name,
                points: rows.into_iter().filter_map(point).collect(),
            });
            panels.push(Panel { heading, content: Lines { curves: curves.collect(), guides } });
        }
        let y = self.options.y.axis(self.measured().flat_map(|reading| {
            let (low, high) = reading.interval.unwrap_or((reading.value, reading.value));
            // An upper bound needs room below it for its arrow.
            [if reading.upper_bound { reading.value / 2.0 } else { low }, high]
        }));
        Ok(LineChart {
            sheet: self.sheet(x.axis(self.options.x_scale)?, y, self.options.y.name()),
            // An axis that names the curves needs no key to them.
            curve_names: if x.labels() == curve.labels() { vec![] } else { curve.labels().into() },
            guide_names: overlay.map(Overlay::into_names).unwrap_or_default(),
            panels,
        })
    }

    fn heat_map(&self, y: &Key) -> HeatMap {
        let Layout { x, panel, .. } = &self.layout;
        let tile = |row: usize| {
            Some(Tile { column: x.level(row), row: y.level(row), reading: self.readings[row]? })
        };
        let panels = panel.headings().zip(panel.rows()).map(|(heading, rows)| Panel {
            heading,
            content: rows.into_iter().filter_map(tile).collect(),
        });
        HeatMap {
            sheet: self.sheet(x.categories(), y.categories(), y.caption()),
            scale: self.options.y.axis(self.measured().map(|reading| reading.value)).tight(),
            scale_name: self.options.y.name().into(),
            panels: panels.collect(),
        }
    }

    fn sheet(&self, x: Axis, y: Axis, y_name: &str) -> Sheet {
        let Options { title, x_label, .. } = self.options;
        let x_name = x_label.as_deref().unwrap_or(self.layout.x.caption()).into();
        Sheet { title: title.clone(), x, x_name, y, y_name: y_name.into(), notes: self.notes() }
    }

    fn measured(&self) -> impl Iterator<Item = &Reading> {
        self.readings.iter().flatten()
    }

    /// What the figure's signs mean, for those that it uses.
    fn notes(&self) -> Vec<String> {
        let lines = self.layout.heat.is_none();
        let any = |test: fn(&Reading) -> bool| self.measured().any(test);
        let unfinished = if lines { "Hollow: unfinished." } else { "Rings: unfinished." };
        let notes = [
            (lines && any(|r| r.interval.is_some()), "Bands and bars: 95% confidence intervals."),
            (any(|r| r.upper_bound), "Arrows: no failures were seen; the upper bound is shown."),
            (any(|r| r.provisional), unfinished),
            (!any(|_| true), "These results do not have this quantity."),
        ];
        notes.into_iter().filter(|(used, _)| *used).map(|(_, note)| note.into()).collect()
    }

    fn warnings(&self) -> Vec<String> {
        let total = self.rows.len();
        let blank = total - self.measured().count();
        let unfinished = self.measured().filter(|reading| reading.provisional).count();
        let partial = self.table.column("shard").map_or(0, |shard| {
            self.rows.iter().filter(|row| row.text(shard).trim() != "0 of 1").count()
        });
        let cut_short = self.table.column("failed_budget").map_or(0, |budget| {
            self.rows
                .iter()
                .filter(|row| row.try_number(budget).is_some_and(|count| count > 0.0))
                .count()
        });
        let no_value = format!("have no `{}`, and are not drawn", self.options.y.column());
        let warnings = [
            (blank, no_value.as_str()),
            (unfinished, "are unfinished, and are drawn hollow"),
            (cut_short, "count decodes that ran out of `budget`, and may understate their decoder"),
            (partial, "hold only a shard of their sweep; `merge` joins shards"),
        ];
        let due = warnings.into_iter().filter(|&(count, _)| count > 0);
        due.map(|(count, what)| format!("{count} of {total} rows {what}")).collect()
    }
}
