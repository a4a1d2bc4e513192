//! One line of a results file, and the exact counts in its `state`.

use std::collections::HashMap;
use std::str::FromStr;

use crate::experiment::Outcome;
use crate::experiment::point::{Label, Series};
use crate::experiment::tally::Tally;
use crate::input::{Column, InputError, Record, Table};
use crate::scenario::unescape;

/// No count or sum that a run can reach is above these, so adding shards cannot overflow.
pub(super) const MAX_COUNT: u64 = 1 << 44;
const MAX_SUM: u128 = 1 << 108;

/// The columns that are read back. All others are computed from these.
const READ: &str = "point trials delivered failed wrong decode_us shard fingerprint state settings";

pub(super) struct Columns(HashMap<&'static str, Column>);

impl Columns {
    pub fn of(table: &Table) -> Result<Self, InputError> {
        let found = READ.split(' ').map(|name| Ok((name, table.column(name)?)));
        found.collect::<Result<_, _>>().map(Self)
    }
}

pub(super) struct Line<'a> {
    pub record: Record<'a>,
    columns: &'a Columns,
}

impl<'a> Line<'a> {
    pub fn new(record: Record<'a>, columns: &'a Columns) -> Self {
        Self { record, columns }
    }

    pub fn text(&self, column: &str) -> &str {
        self.record.text(self.columns.0[column]).trim()
    }

    pub fn whole(&self, column: &str) -> Result<u64, InputError> {
        self.record.whole(self.columns.0[column])
    }

    /// A word of the `state` column.
    pub fn stored<T: FromStr>(&self, name: &str) -> Result<T, InputError> {
        let mut words = self.text("state").split(' ');
        let value = words.find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
        value
            .and_then(|value| value.parse().ok())
            .ok_or_else(|| self.damaged(&format!("its state lacks `{name}`")))
    }

    fn name(&self, name: &str) -> Result<String, InputError> {
        unescape(&self.stored::<String>(name)?)
            .ok_or_else(|| self.damaged(&format!("`{name}` in its state is not a name")))
    }

    /// Texts, each of which ends in a colon.
    pub fn names(&self, name: &str) -> Result<Vec<String>, InputError> {
        let names: Option<_> =
            self.stored::<String>(name)?.split_terminator(':').map(unescape).collect();
        names.ok_or_else(|| self.damaged(&format!("`{name}` in its state is not a list of names")))
    }

    fn array<const N: usize>(&self, name: &str) -> Result<[u64; N], InputError> {
        let wrong = |_| self.damaged(&format!("`{name}` in its state does not have {N} numbers"));
        self.list(name)?.try_into().map_err(wrong)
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

    pub fn damaged(&self, cause: &str) -> InputError {
        self.record
            .error(InputError::new(format!("this line has been changed or cut: {cause}")).hint(
            "the file is untouched; restore the line, or delete its point's lines to run it again",
        ))
    }

    pub fn series(&self) -> Result<Series, InputError> {
        let outcomes = self.array("outcomes")?;
        let mut tally = Tally { outcomes, first_failures: self.list("first")?, ..Tally::default() };
        for (name, sum) in tally.sums.named() {
            *sum = Some(self.stored(name)?)
                .filter(|&sum| sum <= MAX_SUM)
                .ok_or_else(|| self.damaged("a sum is too large"))?;
        }
        let microseconds = self.record.number(self.columns.0["decode_us"])?.unwrap_or(0.0);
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
            scheme: self.name("scheme")?,
            decoder: self.name("decoder")?,
            sink: Some(self.name("sink")?).filter(|sink| !sink.is_empty()),
            code: self.name("code")?,
            sizes: self.array("sizes")?,
            rate: self.stored("rate")?,
            bits: self.stored("bits")?,
            capacity: self.stored("capacity")?,
        };
        Ok(Series { label, tally })
    }
}
