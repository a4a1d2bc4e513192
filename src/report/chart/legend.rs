//! The keys to a chart's pens and colours.

use super::frame::{LINE_HEIGHT, RULE, stride};
use super::palette::Pen;
use super::svg::{Anchor, Area, Paint, Svg, shorten, text_width};
use super::{Axis, Colour};

/// The length of the line that shows a pen.
const SAMPLE: f64 = 36.0;
/// The number of shades in a colour bar. A gradient would need an id.
const SHADES: u8 = 48;

/// Lists pens and their names in as many columns as fit, and returns the height taken.
pub(super) fn pen_key(svg: &mut Svg, room: Area, entries: &[(Pen, &str)]) -> f64 {
    let width = room.right - room.left;
    let widest = entries.iter().map(|(_, name)| text_width(name)).fold(0.0, f64::max);
    let pitch = SAMPLE + widest + 20.0;
    let columns = ((width / pitch) as usize).max(1);
    let rows = entries.len().div_ceil(columns);
    for (index, (pen, name)) in entries.iter().enumerate() {
        let x = room.left + (index / rows) as f64 * pitch;
        let y = room.top + ((index % rows) as f64 + 0.4) * LINE_HEIGHT;
        svg.line(&[(x, y), (x + SAMPLE, y)], pen.stroke);
        pen.mark(svg, (x + SAMPLE / 2.0, y), false);
        svg.text((x + SAMPLE + 6.0, y), Anchor::Start, &shorten(name, width - SAMPLE - 6.0));
    }
    rows as f64 * LINE_HEIGHT
}

/// Shows which colour of the ramp each value of `scale` has, and returns the height taken.
pub(in crate::report) fn colour_bar(svg: &mut Svg, room: Area, scale: &Axis, name: &str) -> f64 {
    let width = (room.right - room.left - text_width(name) - 20.0).clamp(60.0, 270.0);
    let (top, bottom) = (room.top, room.top + 10.0);
    let x = |fraction: f64| room.left + fraction * width;
    for shade in 0..SHADES {
        let [from, to] = [shade, shade + 1].map(|edge| f64::from(edge) / f64::from(SHADES));
        let area = Area { left: x(from), top, right: x(to), bottom };
        svg.rectangle(area, Paint::Fill(Colour::ramp(from.midpoint(to))));
    }
    for tick in scale.ticks.iter().step_by(stride(scale, scale.label_width() + 6.0, width)) {
        let x = x(scale.fraction(tick.value));
        svg.line(&[(x, bottom), (x, bottom + 3.0)], RULE);
        tick.write(svg, (x, bottom + 13.0), Anchor::Middle, width);
    }
    svg.text((x(1.0) + 12.0, top + 5.0), Anchor::Start, name);
    2.0 * LINE_HEIGHT
}
