//! Charts as SVG, with no knowledge of what they show.
//!
//! A chart has no ids, style sheets, scripts or outside references. So the same string is a file
//! and can stand inline in HTML, any number of times on a page.

mod axis;
mod frame;
mod heat;
mod legend;
mod lines;
mod palette;
mod sheet;
mod svg;

pub(super) use axis::{Axis, number_label};
pub(super) use frame::Frame;
pub(super) use heat::{HeatMap, Tile};
pub(super) use legend::colour_bar;
pub(super) use lines::{Curve, Guide, LineChart, Lines};
pub(super) use palette::{Colour, PENS};
pub(super) use sheet::{Panel, Sheet};
pub(super) use svg::{Anchor, Area, Paint, Svg};

/// A measured value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Reading {
    pub value: f64,
    /// The ends of its confidence interval.
    pub interval: Option<(f64, f64)>,
    /// The true value is only known to be below `value`.
    pub upper_bound: bool,
    /// The measurement is not finished.
    pub provisional: bool,
}
