//! Axes: where a value falls, and which values get a tick.

use super::svg::{Anchor, Point, Svg, shorten, text_width};

/// The share of an axis left free at each end, so that markers clear the frame.
const PADDING: f64 = 0.03;
/// Values are held below this size, so that no difference of two overflows.
const HUGE: f64 = 1e300;
/// About this many intervals lie between the ticks of a linear axis.
const INTERVALS: f64 = 8.0;

/// A scale with a range that is never empty, and its ticks.
#[derive(Debug, Clone)]
pub(in crate::report) struct Axis {
    scale: Scale,
    /// The ends of the axis; on a logarithmic one, their logarithms.
    range: (f64, f64),
    pub(super) ticks: Vec<Tick>,
    /// The values that get a short tick and no label.
    pub(super) minor_ticks: Vec<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Scale {
    Linear,
    Logarithmic,
    Categories,
}

#[derive(Debug, Clone)]
pub(super) struct Tick {
    pub value: f64,
    pub label: String,
    exponent: Option<String>,
}

impl Axis {
    /// An axis that covers `values`. If they are all whole, so are its ticks.
    pub fn linear(values: impl IntoIterator<Item = f64>) -> Self {
        let mut whole = true;
        let values = values.into_iter().inspect(|value| whole &= value.fract() == 0.0);
        let (mut low, mut high) = extent(values).unwrap_or((0.0, 1.0));
        if high - low <= (1e-9 * high.abs()).max(1.0 / HUGE) {
            let margin = (0.1 * high.abs()).max(if whole { 1.0 } else { 1.0 / HUGE });
            (low, high) = (low - margin, high + margin);
        }
        Self::ruled(low, high, round_step(high - low).max(f64::from(whole)))
    }

    /// An axis from 0 to a round number that is no less than any of `values`.
    pub fn from_zero(values: impl IntoIterator<Item = f64>) -> Self {
        let high = extent(values).map(|(_, high)| high).filter(|&high| high > 1.0 / HUGE);
        let high = high.unwrap_or(1.0);
        let step = round_step(high);
        Self::ruled(0.0, (high / step).ceil() * step, step)
    }

    /// An axis over the whole powers of ten that cover the positive ones among `values`.
    pub fn logarithmic(values: impl IntoIterator<Item = f64>) -> Self {
        let logarithms = values.into_iter().filter(|&value| value > 0.0).map(logarithm);
        let (low, high) = extent(logarithms).unwrap_or((0.0, 0.0));
        let high = high.ceil() as i32;
        let low = (low.floor() as i32).min(high - 1);
        let stride = ((high - low) as usize).div_ceil(10);
        let power = |exponent: i32| libm::exp10(exponent.into());
        let tick = |exponent| Tick {
            value: power(exponent),
            label: "10".into(),
            exponent: Some(number_label(exponent.into(), 3)),
        };
        let multiples = |exponent| (2..10).map(move |digit| f64::from(digit) * power(exponent));
        Self {
            scale: Scale::Logarithmic,
            range: padded(low.into(), high.into()),
            ticks: (low..=high).rev().step_by(stride).map(tick).collect(),
            minor_ticks: (low..high).filter(|_| stride == 1).flat_map(multiples).collect(),
        }
    }

    /// An axis of equal slots, in which the i-th name has the value i.
    pub fn categories(names: impl IntoIterator<Item = String>) -> Self {
        let tick = |(index, label)| Tick { value: index as f64, label, exponent: None };
        let ticks: Vec<Tick> = names.into_iter().enumerate().map(tick).collect();
        let range = (-0.5, ticks.len().max(1) as f64 - 0.5);
        Self { scale: Scale::Categories, range, ticks, minor_ticks: Vec::new() }
    }

    /// The same axis without the free space at its ends, as a colour scale needs it.
    #[must_use]
    pub fn tight(mut self) -> Self {
        if !self.is_categorical() {
            let (low, high) = self.range;
            let padding = (high - low) * PADDING / (1.0 + 2.0 * PADDING);
            self.range = (low + padding, high - padding);
        }
        self
    }

    /// The same linear axis, with `margin` more at each end and no more ticks.
    #[must_use]
    pub fn widened(mut self, margin: f64) -> Self {
        self.range = (self.range.0 - margin, self.range.1 + margin);
        self
    }

    /// Where `value` falls: 0 at the axis's start and 1 at its end. The result is finite.
    pub fn fraction(&self, value: f64) -> f64 {
        let value = if self.scale == Scale::Logarithmic { logarithm(value) } else { value };
        ((value - self.range.0) / (self.range.1 - self.range.0)).clamp(-1e6, 1e6)
    }

    pub(super) fn is_categorical(&self) -> bool {
        self.scale == Scale::Categories
    }

    /// The width of the widest label, in pixels.
    pub(super) fn label_width(&self) -> f64 {
        let width = |tick: &Tick| {
            text_width(&tick.label) + 0.75 * tick.exponent.as_deref().map_or(0.0, text_width)
        };
        self.ticks.iter().map(width).fold(0.0, f64::max)
    }

    fn ruled(low: f64, high: f64, step: f64) -> Self {
        let range = padded(low, high);
        let multiples = (range.0 / step).ceil() as i64..=(range.1 / step).floor() as i64;
        let tick = |value| Tick { value, label: number_label(value, 12), exponent: None };
        let ticks = multiples.map(|multiple| tick(multiple as f64 * step)).collect();
        Self { scale: Scale::Linear, range, ticks, minor_ticks: Vec::new() }
    }
}

impl Tick {
    /// Writes the label, shortened to fit `room`.
    pub fn write(&self, svg: &mut Svg, at: Point, anchor: Anchor, room: f64) {
        match &self.exponent {
            Some(exponent) => svg.power(at, anchor, &self.label, exponent),
            None => svg.text(at, anchor, &shorten(&self.label, room)),
        }
    }
}

/// A number to at most `digits` significant digits, at least 1, with a true minus sign.
pub(in crate::report) fn number_label(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let plain = rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs());
    let label = if plain { format!("{rounded}") } else { format!("{rounded:e}") };
    label.replace('-', "−")
}

fn logarithm(value: f64) -> f64 {
    libm::log10(value.clamp(1.0 / HUGE, HUGE))
}

fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let values = values.into_iter().map(|value| value.clamp(-HUGE, HUGE));
    values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

fn padded(low: f64, high: f64) -> (f64, f64) {
    (low - PADDING * (high - low), high + PADDING * (high - low))
}

/// The least of 1, 2 or 5 times a power of ten that cuts `span` into few enough intervals.
fn round_step(span: f64) -> f64 {
    let least = span / INTERVALS;
    let power = libm::exp10(libm::log10(least).floor());
    [1.0, 2.0, 5.0].map(|m| m * power).into_iter().find(|&s| s >= least).unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    use proptest::prelude::*;

    use super::Axis;

    fn labels(axis: &Axis) -> Vec<&str> {
        axis.ticks
            .iter()
            .map(|tick| tick.exponent.as_ref().unwrap_or(&tick.label).as_str())
            .collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(
            labels(&Axis::linear([0.1, 0.35])),
            ["0.1", "0.15", "0.2", "0.25", "0.3", "0.35"]
        );
        assert_eq!(labels(&Axis::linear([3.0])), ["2", "3", "4"]);
        assert_eq!(labels(&Axis::from_zero([93.0])), ["0", "20", "40", "60", "80", "100"]);
        assert_eq!(labels(&Axis::logarithmic([0.0, 0.004, 0.5])), ["0", "−1", "−2", "−3"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_finite_values_get_a_few_ticks_and_a_finite_place(
            values in prop::collection::vec(POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO, 0..4),
        ) {
            for make in [Axis::linear, Axis::from_zero, Axis::logarithmic] {
                let axis = make(values.clone());
                prop_assert!((2..=11).contains(&axis.ticks.len()), "{axis:?}");
                prop_assert!(values.iter().all(|&value| axis.fraction(value).is_finite()));
            }
        }
    }
}
