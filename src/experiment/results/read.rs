//! Results from their CSV, which a spreadsheet may have saved again or sorted.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::str::FromStr;

use super::{FORMAT, Grid, Results};
use crate::experiment::point::{Label, Series};
use crate::experiment::tally::Tally;
use crate::experiment::{Outcome, Point};
use crate::input::{Column, InputError, Record, Table};
use crate::scenario::{Goal, Settings};

/// No count or sum that a run can reach is above these, so adding shards cannot overflow.
const MAX_COUNT: u64 = 1 << 44;
const MAX_SUM: u128 = 1 << 108;

/// The results in a file, or `None` if no point in it has run.
pub(crate) fn read(path: &Path) -> Result<Option<Results>, InputError> {
    let table = Table::read(path)?;
    let foreign = |error: InputError| {
        error.hint("this is not a file that `sweep` or `merge` wrote; it is untouched")
    };
    let format = table.column("format").map_err(foreign)?;
    for record in table.records() {
        if record.whole(format)? != FORMAT {
            return Err(record.error(
                InputError::new(format!(
                    "the results are in format {}, and this version reads format {FORMAT}",
                    record.text(format)
                ))
                .hint("use a newer rlnc-sim"),
            ));
        }
    }
    let names = [
        "point",
        "scheme",
        "decoder",
        "sink",
        "code",
        "code_q",
        "code_n",
        "code_k",
        "code_dimension",
        "code_interleave",
    ];
    let more = [
        "trials",
        "delivered",
        "failed",
        "wrong",
        "decode_us",
        "shard",
        "fingerprint",
        "state",
        "settings",
    ];
    let columns =
        names.into_iter().chain(more).map(|name| Ok((name, table.column(name).map_err(foreign)?)));
    let columns: HashMap<_, _> = columns.collect::<Result<_, InputError>>()?;
    let keys: Vec<_> = table
        .headers()
        .iter()
        .take_while(|name| *name != "scheme")
        .filter(|name| *name != "point")
        .cloned()
        .collect();
    let swept = keys.iter().map(|key| table.column(key)).collect::<Result<Vec<_>, _>>()?;

    let mut by_point = BTreeMap::<u64, Vec<Line<'_>>>::new();
    for record in table.records() {
        let state = record
            .text(columns["state"])
            .split(' ')
            .filter_map(|word| word.split_once('='))
            .collect();
        by_point.entry(record.whole(columns["point"])?).or_default().push(Line {
            record,
            columns: &columns,
            state,
        });
    }
    let mut results: Option<Results> = None;
    for (index, lines) in by_point {
        let grid = Grid {
            keys: keys.clone(),
            points: lines[0].stored("points")?,
            fingerprint: lines[0].stored("sweep")?,
        };
        let point = point(index as usize, &lines, &swept)?;
        let results =
            results.get_or_insert_with(|| Results { grid: grid.clone(), points: Vec::new() });
        if results.grid != grid
            || point.index >= grid.points
            || results.points.first().is_some_and(|first| first.shard != point.shard)
        {
            return Err(lines[0].damaged("it belongs to another sweep or shard than other lines"));
        }
        results.points.push(point);
    }
    Ok(results)
}

fn point(index: usize, lines: &[Line<'_>], swept: &[Column]) -> Result<Point, InputError> {
    let numbered = lines.iter().map(|line| Ok((line.stored::<usize>("row")?, line)));
    let mut lines = numbered.collect::<Result<Vec<_>, InputError>>()?;
    lines.sort_by_key(|(row, _)| *row);
    let first = lines[0].1;
    if !lines.iter().map(|(row, _)| *row).eq(0..first.stored("rows")?) {
        return Err(first.damaged("a line of its point is missing or repeated"));
    }
    let settings = Settings::from_stored(first.text("settings"));
    let (fingerprint, trials) = (settings.fingerprint(), first.stored("trials")?);
    for (_, line) in &lines {
        if line.text("fingerprint") != fingerprint || line.text("shard") != first.text("shard") {
            return Err(
                line.damaged("its fingerprint or shard does not match its point's settings")
            );
        }
        if line.stored::<u64>("trials")? != trials
            || line.whole("trials")? != trials
            || !(1..=MAX_COUNT).contains(&trials)
        {
            return Err(line.damaged("its `trials` do not match its state"));
        }
    }
    // A spreadsheet may have rewritten a number, with a decimal comma for one.
    let value = |&column: &Column| match first.record.text(column) {
        text if text.bytes().all(|byte| byte.is_ascii_digit()) => text.to_owned(),
        text => first
            .record
            .try_number(column)
            .map_or_else(|| text.to_owned(), |number| number.to_string()),
    };
    Ok(Point {
        index,
        values: swept.iter().map(value).collect(),
        settings,
        goal: Goal {
            trials: first.stored("goal")?,
            min_failures: Some(first.stored("min_failures")?).filter(|&count| count > 0),
        },
        shard: first.text("shard").parse().map_err(|error| first.record.error(error))?,
        trials,
        series: lines.iter().map(|(_, line)| line.series()).collect::<Result<_, _>>()?,
    })
}

struct Line<'a> {
    record: Record<'a>,
    columns: &'a HashMap<&'static str, Column>,
    state: Vec<(&'a str, &'a str)>,
}

impl Line<'_> {
    fn text(&self, column: &str) -> &str {
        self.record.text(self.columns[column])
    }

    fn whole(&self, column: &str) -> Result<u64, InputError> {
        self.record.whole(self.columns[column])
    }

    /// A word of the `state` column.
    fn stored<T: FromStr>(&self, name: &str) -> Result<T, InputError> {
        let word = self.state.iter().find(|(key, _)| *key == name);
        word.and_then(|(_, value)| value.parse().ok())
            .ok_or_else(|| self.damaged(&format!("its state lacks `{name}`")))
    }

    fn list(&self, name: &str) -> Result<Vec<u64>, InputError> {
        let numbers = self.stored::<String>(name)?;
        let numbers = numbers
            .split_terminator(':')
            .map(|number| number.parse().ok().filter(|&number| number <= MAX_COUNT));
        numbers
            .collect::<Option<_>>()
            .ok_or_else(|| self.damaged(&format!("`{name}` in its state is not a list of counts")))
    }

    fn damaged(&self, cause: &str) -> InputError {
        self.record.error(
            InputError::new(format!("this line has been changed or cut: {cause}"))
                .hint("the file is untouched"),
        )
    }

    fn series(&self) -> Result<Series, InputError> {
        let outcomes = self
            .list("outcomes")?
            .try_into()
            .map_err(|_| self.damaged("its state lacks an outcome"))?;
        let mut tally = Tally { outcomes, first_failures: self.list("first")?, ..Tally::default() };
        for (name, sum) in tally.sums.named() {
            *sum = Some(self.stored(name)?)
                .filter(|&sum| sum <= MAX_SUM)
                .ok_or_else(|| self.damaged("a sum is too large"))?;
        }
        let microseconds = self.record.number(self.columns["decode_us"])?.unwrap_or(0.0);
        tally.nanoseconds =
            ((microseconds * 1000.0 * tally.sums.receptions as f64).round() as u128).min(MAX_SUM);
        let wrong = tally.count(Outcome::Wrong);
        let counts = [tally.count(Outcome::Delivered), tally.missed() - wrong, wrong];
        if counts != [self.whole("delivered")?, self.whole("failed")?, self.whole("wrong")?]
            || counts == [0; 3]
        {
            return Err(self.damaged("its counts do not match its state"));
        }
        let label = Label {
            scheme: self.text("scheme").to_owned(),
            decoder: self.text("decoder").to_owned(),
            sink: Some(self.text("sink").to_owned()).filter(|sink| !sink.is_empty()),
            code: self.text("code").to_owned(),
            sizes: [
                self.whole("code_q")?,
                self.whole("code_n")?,
                self.whole("code_k")?,
                self.whole("code_dimension")?,
                self.whole("code_interleave")?,
            ],
            rate: self.stored("rate")?,
            bits: self.stored("bits")?,
            capacity: self.stored("capacity")?,
        };
        Ok(Series { label, tally })
    }
}
