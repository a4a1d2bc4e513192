//! A range of values for a swept key.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::MAX_POINTS;
use crate::input::{InputError, Whole, within_limit};

/// Values from `from` to `to`, both included.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Range {
    from: f64,
    to: f64,
    /// The difference between neighbours, or on a logarithmic scale their ratio.
    step: Option<f64>,
    /// The number of values, in place of `step`.
    points: Option<Whole>,
    #[serde(default)]
    scale: Scale,
}

#[derive(Deserialize, Default, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Scale {
    #[default]
    Linear,
    Log,
}

impl Range {
    /// Whether `table` is meant as a range, rather than as further parts of a dotted key.
    pub fn looks_like(table: &Map<String, Value>) -> bool {
        let single =
            |key| table.get(key).is_some_and(|value| !value.is_array() && !value.is_object());
        table.is_empty() || ["from", "to", "step", "points"].into_iter().any(single)
    }

    pub fn values(self) -> Result<Vec<Value>, InputError> {
        if self.scale == Scale::Log && self.from.min(self.to) <= 0.0 {
            return Err(InputError::new("a logarithmic range must lie above 0")
                .hint("to include 0, list the values"));
        }
        let (step, count) = self.spacing()?;
        within_limit("the number of sweep points", count, MAX_POINTS as f64)?;
        let value = |index: usize| {
            let x = self.warp(self.from) + step * index as f64;
            let x = match self.scale {
                Scale::Log => rounded(libm::exp(x)),
                Scale::Linear if x.fract() == 0.0 => x,
                Scale::Linear if index > 0 && x.abs() < step.abs() * 1e-9 => 0.0,
                Scale::Linear => rounded(x),
            };
            if x.fract() == 0.0 && x.abs() < 1e15 { json!(x as i64) } else { json!(x) }
        };
        Ok((0..count as usize).map(value).collect())
    }

    /// Maps the values onto a line where they are evenly spaced.
    fn warp(&self, x: f64) -> f64 {
        if self.scale == Scale::Log { libm::log(x) } else { x }
    }

    /// The step on that line, and the number of values.
    fn spacing(&self) -> Result<(f64, f64), InputError> {
        let Self { from, to, .. } = *self;
        let span = self.warp(to) - self.warp(from);
        within_limit("the length of the range", span.abs(), 1e18)?;
        let counts = from.fract() == 0.0 && to.fract() == 0.0 && self.scale == Scale::Linear;
        let step = self.step.or((counts && self.points.is_none()).then_some(1.0));
        match (step.map(|step| self.warp(step)), self.points) {
            (None, Some(Whole(points @ 2..))) => Ok((span / (points - 1) as f64, points as f64)),
            (None, Some(_)) => Err(InputError::new("must be at least 2").under("points")),
            (Some(step), None) if step.is_normal() && span / step >= 0.0 => {
                Ok((step, (span / step + 1e-9).floor() + 1.0))
            }
            (Some(_), None) => {
                Err(InputError::new(format!("the steps never get from {from} to {to}"))
                    .hint("swap the ends, or give another `step`"))
            }
            _ => Err(InputError::new("this range needs either `step` or `points`")
                .hint("write { from = 0, to = 0.2, step = 0.05 }")),
        }
    }
}

/// Twelve digits hide the rounding that would make 0.1 + 0.2 a point of its own.
fn rounded(x: f64) -> f64 {
    format!("{x:.11e}").parse().unwrap_or(x)
}
