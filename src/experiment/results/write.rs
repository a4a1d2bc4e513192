//! Results as CSV.

use std::io::{self, Write};

use serde_json::Value;

use super::{FORMAT, Grid};
use crate::experiment::point::Series;
use crate::experiment::{Point, Row};
use crate::input::guard;
use crate::scenario::{Plan, escape};

/// The columns that follow those of a [`Row`] in a sweep's file.
const STORAGE: [&str; 6] = ["stopped", "format", "shard", "fingerprint", "state", "settings"];

/// The length of a line without its names and values, when its counts are large.
const LINE_BYTES: usize = 750;

/// About the most that the lines of a point take up.
pub(crate) fn most_bytes(plan: &Plan, values: &[String]) -> u64 {
    fn longest<'a>(names: impl Iterator<Item = &'a String>) -> usize {
        names.map(|name| name.len() + escape(name).len()).max().unwrap_or(0)
    }
    let decoders = plan.schemes.iter().flat_map(|scheme| &scheme.decoders);
    let names = longest(plan.schemes.iter().map(|scheme| &scheme.name))
        + longest(decoders.map(|decoder| &decoder.name))
        + longest(plan.map.iter().flat_map(|map| &map.sinks));
    let line = LINE_BYTES + names + values.iter().map(String::len).sum::<usize>();
    let once = plan.settings.to_string().len()
        + values.iter().map(|value| escape(value).len()).sum::<usize>();
    plan.rows() as u64 * line as u64 + once as u64
}

/// The columns of a sweep's file, other than the swept keys.
pub(crate) fn fixed_columns() -> Vec<String> {
    columns().chain(["point"].into_iter().chain(STORAGE).map(String::from)).collect()
}

/// Writes `rows` under one header.
pub(crate) fn write_rows(out: impl Write, rows: &[Row]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    write_line(&mut writer, columns())?;
    rows.iter().try_for_each(|row| write_line(&mut writer, cells(row)))?;
    writer.flush()
}

/// Writes a sweep's file. A point that has not run has no lines.
pub(crate) fn write_results(out: impl Write, grid: &Grid, points: &[Point]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let keys = grid.keys.iter().map(|key| guard(key).into_owned());
    write_line(
        &mut writer,
        ["point".to_owned()]
            .into_iter()
            .chain(keys)
            .chain(columns())
            .chain(STORAGE.map(String::from)),
    )?;
    for point in points.iter().filter(|point| point.trials > 0) {
        let value = |text: &String| {
            if text.parse::<f64>().is_ok_and(f64::is_finite) {
                text.clone()
            } else {
                guard(text).into_owned()
            }
        };
        let lead: Vec<_> =
            [point.index.to_string()].into_iter().chain(point.values.iter().map(value)).collect();
        let (status, fingerprint) = (point.status().name(), point.settings.fingerprint());
        for (index, (series, row)) in point.series.iter().zip(point.rows()).enumerate() {
            let settings = if index == 0 { point.settings.to_string() } else { String::new() };
            let storage = [
                status.to_owned(),
                FORMAT.to_string(),
                point.shard.to_string(),
                fingerprint.clone(),
                state(grid, point, index, series),
                settings,
            ];
            write_line(&mut writer, lead.iter().cloned().chain(cells(&row)).chain(storage))?;
        }
    }
    writer.flush()
}

/// Keeps the kind of an I/O error, by which a closed pipe is told from a failure.
fn write_line(
    writer: &mut csv::Writer<impl Write>,
    cells: impl Iterator<Item = String>,
) -> io::Result<()> {
    writer.write_record(cells).map_err(|error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    })
}

/// What a row is computed from, as words `name=value`. Being ASCII text, they pass through a
/// spreadsheet that moves columns, rounds numbers, takes a name for a date or loses Greek letters.
fn state(grid: &Grid, point: &Point, index: usize, Series { label, tally }: &Series) -> String {
    let list = |numbers: &[u64]| numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(":");
    let words = [
        ("sweep", grid.fingerprint.clone()),
        ("points", grid.points.to_string()),
        ("goal", point.goal.trials.to_string()),
        ("min_failures", point.goal.min_failures.unwrap_or(0).to_string()),
        ("row", index.to_string()),
        ("rows", point.series.len().to_string()),
        ("scheme", escape(&label.scheme)),
        ("decoder", escape(&label.decoder)),
        ("sink", escape(label.sink.as_deref().unwrap_or_default())),
        ("code", escape(&label.code)),
        ("sizes", list(&label.sizes)),
        ("rate", label.rate.to_string()),
        ("bits", label.bits.to_string()),
        ("capacity", label.capacity.to_string()),
        ("trials", point.trials.to_string()),
        ("outcomes", list(&tally.outcomes)),
        ("first", list(&tally.first_failures)),
    ];
    let sums = tally.sums.clone().named().map(|(name, sum)| (name, sum.to_string()));
    let texts = |texts: &[String]| texts.iter().map(|text| escape(text) + ":").collect();
    let swept =
        (index == 0).then(|| [("keys", texts(&grid.keys)), ("values", texts(&point.values))]);
    let words = words
        .into_iter()
        .chain(sums)
        .chain(swept.into_iter().flatten())
        .map(|(name, value)| format!("{name}={value}"));
    words.collect::<Vec<_>>().join(" ")
}

fn fields(row: &Row) -> impl Iterator<Item = (String, Value)> + use<> {
    match serde_json::to_value(row) {
        Ok(Value::Object(fields)) => fields.into_iter(),
        _ => unreachable!("a struct of numbers and strings serialises as an object"),
    }
}

fn columns() -> impl Iterator<Item = String> {
    fields(&Row::default()).map(|(name, _)| name)
}

fn cells(row: &Row) -> impl Iterator<Item = String> + use<> {
    fields(row).map(|(_, value)| match value {
        Value::Null => String::new(),
        Value::String(text) => guard(&text).into_owned(),
        Value::Array(items) => items.iter().map(Value::to_string).collect::<Vec<_>>().join(" "),
        number => number.to_string(),
    })
}
