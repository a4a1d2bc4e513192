//! A range of values for a swept key.

use serde::Deserialize;
use serde_json::{Value, json};

use super::sweep::MAX_POINTS;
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
    pub fn values(self) -> Result<Vec<Value>, InputError> {
        let log = self.scale == Scale::Log;
        if log && self.from.min(self.to) <= 0.0 {
            return Err(InputError::new("a logarithmic range must lie above 0"));
        }
        let warp = |x: f64| if log { libm::log(x) } else { x };
        let (start, span) = (warp(self.from), warp(self.to) - warp(self.from));
        let whole_ends = self.from.fract() == 0.0 && self.to.fract() == 0.0 && !log;
        let (step, count) = match (
            self.step.or((whole_ends && self.points.is_none()).then_some(1.0)).map(warp),
            self.points,
        ) {
            (None, Some(points)) if points.0 >= 2 => {
                (span / (points.0 - 1) as f64, points.0 as f64)
            }
            (None, Some(_)) => return Err(InputError::new("must be at least 2").under("points")),
            (Some(step), None) if step != 0.0 && span / step >= 0.0 => {
                (step, (span / step + 1e-9).floor() + 1.0)
            }
            (Some(_), None) => {
                return Err(InputError::new(format!(
                    "the steps never get from {} to {}",
                    self.from, self.to
                ))
                .hint("swap the ends, or give another `step`"));
            }
            _ => return Err(InputError::new("this range needs either `step` or `points`")),
        };
        within_limit("the number of sweep points", count, MAX_POINTS as f64)?;
        let value = |index: usize| {
            let x = start + step * index as f64;
            // Twelve digits hide the rounding that would make 0.1 + 0.2 a point of its own.
            let rounded = |x: f64| format!("{x:.11e}").parse().unwrap_or(x);
            let x: f64 = match log {
                true => rounded(libm::exp(x)),
                false if x.abs() < step.abs() * 1e-9 => 0.0,
                false => {
                    if x.fract() == 0.0 {
                        x
                    } else {
                        rounded(x)
                    }
                }
            };
            if x.fract() == 0.0 && x.abs() < 1e15 { json!(x as i64) } else { json!(x) }
        };
        Ok((0..count as usize).map(value).collect())
    }
}
