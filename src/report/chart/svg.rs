//! The only code that writes a chart's SVG, and so the only place where its text is escaped.

use std::fmt;

use super::Colour;
use crate::report::escape;

/// The size of all lettering but a title's.
const FONT_SIZE: f64 = 12.0;
/// How much larger than other lettering a title is, its bold weight included.
const TITLE_SCALE: f64 = 1.25;

/// A position in pixels, from the top left.
pub(in crate::report) type Point = (f64, f64);

/// A rectangle in pixels.
#[derive(Debug, Clone, Copy)]
pub(in crate::report) struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

/// The part of a text that stands at its position.
#[derive(Debug, Clone, Copy)]
pub(in crate::report) enum Anchor {
    Start,
    Middle,
    End,
}

/// How a shape is filled and outlined.
#[derive(Debug, Clone, Copy)]
pub(in crate::report) enum Paint {
    Fill(Colour),
    /// A fill that lets other shapes show through.
    Wash(Colour),
    /// A line's colour, width and lengths of dashes and gaps.
    Line(Colour, f64, &'static str),
    /// A fill and the colour of its outline.
    Outlined(Colour, Colour),
}

/// A drawing in progress.
#[derive(Debug, Default)]
pub(in crate::report) struct Svg(String);

impl Svg {
    /// An open path through `points`.
    pub fn line(&mut self, points: &[Point], paint: Paint) {
        self.add(format_args!(r#"<polyline points="{}" {paint}/>"#, coordinates(points)));
    }

    /// A closed path through `points`.
    pub fn polygon(&mut self, points: &[Point], paint: Paint) {
        self.add(format_args!(r#"<polygon points="{}" {paint}/>"#, coordinates(points)));
    }

    /// A rectangle with sharp edges, so that neighbours leave no seam.
    pub fn rectangle(&mut self, area: Area, paint: Paint) {
        let Area { left: x, top: y, right, bottom } = area;
        self.add(format_args!(
            r#"<path d="M{x:.2} {y:.2}H{right:.2}V{bottom:.2}H{x:.2}Z" {paint} {}/>"#,
            r#"shape-rendering="crispEdges""#
        ));
    }

    pub fn circle(&mut self, (x, y): Point, radius: f64, paint: Paint) {
        self.add(format_args!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" {paint}/>"#));
    }

    /// Shapes that show `tip` when the pointer rests on them.
    pub fn with_tip(&mut self, tip: &str, draw: impl FnOnce(&mut Self)) {
        self.add(format_args!("<g><title>{}</title>", escape(tip)));
        draw(self);
        self.add(format_args!("</g>"));
    }

    /// A line of text whose middle is at the height of `at`.
    pub fn text(&mut self, at: Point, anchor: Anchor, text: &str) {
        self.lettering(at, anchor, "", &escape(text));
    }

    /// Text turned anticlockwise about `at`.
    pub fn turned_text(&mut self, at: Point, anchor: Anchor, degrees: u8, text: &str) {
        let turn = format!(r#" transform="rotate(-{degrees} {:.2} {:.2})""#, at.0, at.1);
        self.lettering(at, anchor, &turn, &escape(text));
    }

    /// Text followed by a raised exponent.
    pub fn power(&mut self, at: Point, anchor: Anchor, base: &str, exponent: &str) {
        let (base, exponent) = (escape(base), escape(exponent));
        let markup = format!(r#"{base}<tspan dy="-5" font-size="9">{exponent}</tspan>"#);
        self.lettering(at, anchor, "", &markup);
    }

    /// A centred title, shortened to fit `room`.
    pub fn title(&mut self, at: Point, room: f64, text: &str) {
        let text = escape(&shorten(text, room / TITLE_SCALE));
        self.lettering(at, Anchor::Middle, r#" font-size="14" font-weight="bold""#, &text);
    }

    /// The finished drawing on white. A screen reader calls it `name`.
    pub fn finish(self, width: f64, height: f64, name: &str) -> String {
        let (width, height) = (width.ceil(), height.ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\" fill=\"{}\" \
             font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" \
             font-size=\"{FONT_SIZE}\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n{}</svg>\n",
            Colour::INK,
            escape(name),
            Colour::WHITE,
            self.0
        )
    }

    fn lettering(&mut self, (x, y): Point, anchor: Anchor, attributes: &str, markup: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        // Converters to PDF ignore `dominant-baseline`, so the baseline is placed here.
        let y = y + 0.35 * FONT_SIZE;
        self.add(format_args!(
            r#"<text x="{x:.2}" y="{y:.2}" text-anchor="{anchor}"{attributes}>{markup}</text>"#
        ));
    }

    fn add(&mut self, element: fmt::Arguments) {
        self.0 += &format!("{element}\n");
    }
}

impl fmt::Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Fill(fill) => write!(f, r#"fill="{fill}""#),
            Self::Wash(fill) => write!(f, r#"fill="{fill}" fill-opacity="0.16""#),
            Self::Outlined(fill, line) => write!(f, r#"fill="{fill}" stroke="{line}""#),
            Self::Line(line, width, dashes) => {
                write!(f, r#"fill="none" stroke="{line}" stroke-width="{width}""#)?;
                if dashes.is_empty() {
                    Ok(())
                } else {
                    write!(f, r#" stroke-dasharray="{dashes}""#)
                }
            }
        }
    }
}

/// A generous guess at a text's width in pixels. The viewer picks the font, so none is measured.
pub(super) fn text_width(text: &str) -> f64 {
    text.chars().map(letter_width).sum()
}

/// `text`, with its middle left out if it is wider than `room`. Names often differ at the end.
pub(super) fn shorten(text: &str, room: f64) -> String {
    if text_width(text) <= room {
        return text.to_owned();
    }
    let half = |letters: &mut dyn Iterator<Item = char>| -> Vec<char> {
        let mut left = (room - FONT_SIZE) / 2.0;
        let fits = |&letter: &char| {
            left -= letter_width(letter);
            left >= 0.0
        };
        letters.take_while(fits).collect()
    };
    let (start, end) = (half(&mut text.chars()), half(&mut text.chars().rev()));
    start.iter().chain(&['…']).chain(end.iter().rev()).collect()
}

fn letter_width(letter: char) -> f64 {
    let ems = match letter {
        'f' | 'i' | 'j' | 'l' | 'r' | 't' | ' ' | '.' | ',' | ':' | '-' | '/' | '(' | ')' => 0.34,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 0.92,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.0,
        _ => 0.58,
    };
    ems * FONT_SIZE
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}
