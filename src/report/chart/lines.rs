//! Curves with markers and confidence bands.

use super::legend::pen_key;
use super::palette::{Pen, down_arrow};
use super::svg::{Paint, Point, Svg};
use super::{Frame, Panel, Reading, Sheet};

/// The most markers on a stretch of curve; more would hide its dashes.
const MOST_MARKERS: usize = 40;
/// The share of a category's slot over which curves stand side by side.
const SPREAD: f64 = 0.6;

/// A figure of curves.
#[derive(Debug)]
pub(in crate::report) struct LineChart {
    pub sheet: Sheet,
    /// The curves that the key lists, which may be none.
    pub curve_names: Vec<String>,
    pub guide_names: Vec<String>,
    pub panels: Vec<Panel<Lines>>,
}

/// The content of one panel.
#[derive(Debug, Default)]
pub(in crate::report) struct Lines {
    pub curves: Vec<Curve>,
    pub guides: Vec<Guide>,
}

/// Readings in order of x.
#[derive(Debug)]
pub(in crate::report) struct Curve {
    /// An index into [`LineChart::curve_names`], which also picks the pen.
    pub name: usize,
    pub points: Vec<(f64, Reading)>,
}

/// Computed values in order of x. What falls below the y axis is cut off.
#[derive(Debug)]
pub(in crate::report) struct Guide {
    /// An index into [`LineChart::guide_names`], which also picks the pen.
    pub name: usize,
    pub points: Vec<(f64, f64)>,
}

impl LineChart {
    /// The figure as SVG.
    pub fn render(&self) -> String {
        let curves = self.curve_names.iter().enumerate().map(|(i, name)| (Pen::curve(i), &**name));
        let guides = self.guide_names.iter().enumerate().map(|(i, name)| (Pen::guide(i), &**name));
        let key: Vec<_> = curves.chain(guides).collect();
        self.sheet.render(
            &self.panels,
            |svg, frame, lines| lines.draw(svg, frame),
            |svg, room| pen_key(svg, room, &key),
        )
    }
}

impl Lines {
    fn draw(&self, svg: &mut Svg, frame: &Frame) {
        frame.draw_grid(svg);
        for curve in &self.curves {
            curve.draw_bands(svg, frame);
        }
        for guide in &self.guides {
            guide.draw(svg, frame);
        }
        // Curves that share a category move apart; those with one each have no need to.
        let first_x = |curve: &Curve| curve.points.first().map(|&(x, _)| x);
        let shared = self.curves.windows(2).any(|pair| first_x(&pair[0]) == first_x(&pair[1]));
        let spread = if frame.x.is_categorical() && shared { SPREAD } else { 0.0 };
        for (index, curve) in self.curves.iter().enumerate() {
            let shift = spread * ((index as f64 + 0.5) / self.curves.len() as f64 - 0.5);
            curve.draw(svg, frame, shift);
        }
    }
}

impl Curve {
    /// The runs of points that a line joins. Categories and upper bounds stand alone.
    fn stretches(&self, frame: &Frame) -> impl Iterator<Item = &[(f64, Reading)]> {
        let ordered = !frame.x.is_categorical();
        self.points.chunk_by(move |a, b| ordered && !a.1.upper_bound && !b.1.upper_bound)
    }

    fn draw_bands(&self, svg: &mut Svg, frame: &Frame) {
        for stretch in self.stretches(frame) {
            let edges = stretch.iter().filter_map(|&(x, reading)| {
                reading.interval.map(|(low, high)| (frame.place(x, low), frame.place(x, high)))
            });
            let (mut outline, upper): (Vec<Point>, Vec<Point>) = edges.unzip();
            if outline.len() > 1 {
                outline.extend(upper.iter().rev());
                svg.polygon(&outline, Paint::Wash(Pen::curve(self.name).colour));
            }
        }
    }

    fn draw(&self, svg: &mut Svg, frame: &Frame, shift: f64) {
        let pen = Pen::curve(self.name);
        let place = |x: f64, y: f64| frame.place(x + shift, y);
        for stretch in self.stretches(frame) {
            let path: Vec<Point> = stretch.iter().map(|&(x, y)| place(x, y.value)).collect();
            match *stretch {
                [(_, Reading { upper_bound: true, .. })] => {
                    down_arrow(svg, path[0], 14.0, pen.colour);
                }
                [(x, Reading { interval: Some((low, high)), .. })] => {
                    svg.line(&[place(x, low), place(x, high)], Paint::Line(pen.colour, 1.2, ""));
                }
                [_] => {}
                _ => svg.line(&path, pen.stroke),
            }
            let every = stretch.len().div_ceil(MOST_MARKERS);
            for (index, ((_, reading), &at)) in stretch.iter().zip(&path).enumerate() {
                if reading.provisional || index % every == self.name % every {
                    pen.mark(svg, at, reading.provisional);
                }
            }
        }
    }
}

impl Guide {
    fn draw(&self, svg: &mut Svg, frame: &Frame) {
        let stroke = Pen::guide(self.name).stroke;
        let floor = frame.area.bottom;
        let path: Vec<Point> = self.points.iter().map(|&(x, y)| frame.locate(x, y)).collect();
        if frame.x.is_categorical() || path.len() == 1 {
            for &(x, y) in path.iter().filter(|point| point.1 <= floor) {
                svg.line(&[(x - 12.0, y), (x + 12.0, y)], stroke);
            }
            return;
        }
        let mut visible = Vec::new();
        for (index, &(x, y)) in path.iter().enumerate() {
            let (last_x, last_y) = path[index.saturating_sub(1)];
            if (y <= floor) != (last_y <= floor) {
                visible.push((last_x + (x - last_x) * (floor - last_y) / (y - last_y), floor));
            }
            if y <= floor {
                visible.push((x, y));
            }
            if !visible.is_empty() && (y > floor || index + 1 == path.len()) {
                svg.line(&std::mem::take(&mut visible), stroke);
            }
        }
    }
}
