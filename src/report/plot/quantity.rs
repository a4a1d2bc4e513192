//! The quantities that a figure can show, and how a row gives each.

use crate::input::{Column, InputError, Record, Table};
use crate::report::chart::{Axis, Reading};

/// What the y axis, or a heat map's colour, shows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Quantity {
    /// The share of generations that were delivered
    #[default]
    Success,
    /// The share that failed or were wrong, on a logarithmic axis
    Failure,
    /// Message bits delivered per slot
    Goodput,
    /// The mean number of slots that a generation took
    Latency,
}

/// A failure rate, and its confidence interval if the row has one.
type Failures = (f64, Option<(f64, f64)>);

impl Quantity {
    /// The name of the quantity's axis.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Success => "success rate",
            Self::Failure => "failure rate",
            Self::Goodput => "goodput (bits per slot)",
            Self::Latency => "latency (slots)",
        }
    }

    /// The one column that the quantity cannot do without.
    pub(super) fn column(self) -> &'static str {
        match self {
            Self::Success | Self::Failure => "failure_rate",
            Self::Goodput => "goodput",
            Self::Latency => "latency",
        }
    }

    /// An axis that covers `values`.
    pub(super) fn axis(self, values: impl Iterator<Item = f64>) -> Axis {
        match self {
            Self::Success => Axis::from_zero([1.0]),
            Self::Failure => Axis::logarithmic(values),
            Self::Goodput | Self::Latency => Axis::from_zero(values),
        }
    }

    /// The reading of each row, or `None` where its cell is empty.
    pub(super) fn read(
        self,
        table: &Table,
        rows: &[Record],
    ) -> Result<Vec<Option<Reading>>, InputError> {
        let column = table.column(self.column())?;
        let [stopped, rate, low, high] = ["stopped", "failure_rate", "failure_low", "failure_high"]
            .map(|name| table.column(name).ok());
        let read = |row: &Record| {
            let Some(value) = amount(row, column)? else { return Ok(None) };
            let interval = share(row, low)?.zip(share(row, high)?);
            let failures = share(row, rate)?.map(|rate| (rate, interval));
            let provisional = stopped.is_some_and(|column| row.text(column).trim() == "unfinished");
            let reading = self.reading(value, failures).map_err(|error| row.error(error))?;
            Ok(Some(Reading { provisional, ..reading }))
        };
        rows.iter().map(read).collect()
    }

    /// The reading of a row that has `value` in the quantity's [`column`](Self::column).
    fn reading(self, value: f64, failures: Option<Failures>) -> Result<Reading, InputError> {
        let exact =
            |value| Reading { value, interval: None, upper_bound: false, provisional: false };
        let interval = failures.and_then(|(_, interval)| interval);
        // Success and goodput are both some peak times the success rate.
        let scaled =
            |peak: f64| interval.map(|(low, high)| (peak * (1.0 - high), peak * (1.0 - low)));
        Ok(match (self, failures, interval) {
            (Self::Success, ..) => Reading { interval: scaled(1.0), ..exact(1.0 - value) },
            (Self::Failure, ..) if value > 0.0 => Reading { interval, ..exact(value) },
            (Self::Failure, _, Some((_, high))) if high > 0.0 => {
                Reading { upper_bound: true, ..exact(high) }
            }
            (Self::Failure, ..) => {
                return Err(InputError::new(
                    "a failure rate of 0 needs `failure_low` and a positive `failure_high`",
                ));
            }
            (Self::Goodput, Some((rate, _)), _) if (value / (1.0 - rate)).is_finite() => {
                Reading { interval: scaled(value / (1.0 - rate)), ..exact(value) }
            }
            (Self::Goodput | Self::Latency, ..) => exact(value),
        })
    }
}

/// A cell that is empty or not negative.
fn amount(row: &Record, column: Column) -> Result<Option<f64>, InputError> {
    match row.number(column)? {
        Some(x) if x < 0.0 => {
            Err(row.error_in(column, InputError::new(format!("{x} is negative"))))
        }
        value => Ok(value),
    }
}

/// A cell that is absent, empty, or from 0 to 1.
fn share(row: &Record, column: Option<Column>) -> Result<Option<f64>, InputError> {
    let Some(column) = column else { return Ok(None) };
    match amount(row, column)? {
        Some(x) if x > 1.0 => Err(row.error_in(column, InputError::new(format!("{x} is above 1")))),
        value => Ok(value),
    }
}
