//! The SVG of one node and of one edge. The colours are of Okabe and Ito's palette, which people
//! with any common colour blindness can tell apart.

use crate::topology::Point;

const BLUE: &str = "#0072b2";
const YELLOW: &str = "#f0e442";
const VERMILION: &str = "#d55e00";
const GREY: &str = "#8a8a8a";

/// What a node is there for, in rising order of prominence.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Relay,
    Sink,
    Source,
}

impl Role {
    /// How far the node's shape extends, where a relay's extends by `radius`.
    pub fn reach(self, radius: f64) -> f64 {
        if self == Self::Relay { radius } else { radius + 4.5 }
    }

    /// The node's shape.
    pub fn shape(self, Point { x, y }: Point, radius: f64) -> String {
        let r = self.reach(radius);
        let (outline, fill) = match self {
            Self::Relay => (format!("circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{r:.1}\""), "white"),
            Self::Sink => {
                let sides = format!("l{r:.1} {r:.1} -{r:.1} {r:.1} -{r:.1} -{r:.1}z");
                (format!("path d=\"M{x:.1} {:.1}{sides}\"", y - r), YELLOW)
            }
            Self::Source => {
                let (left, top, side) = (x - 0.8 * r, y - 0.8 * r, 1.6 * r);
                (format!("path d=\"M{left:.1} {top:.1}h{side:.1}v{side:.1}h-{side:.1}z\""), BLUE)
            }
        };
        format!("<{outline} fill=\"{fill}\" stroke=\"#222\" stroke-width=\"1.2\"/>")
    }
}

/// The line that stands for one edge or for several parallel ones.
pub(super) struct Stroke {
    /// The centres of the two nodes.
    pub ends: [Point; 2],
    /// How far short of each centre the line stops.
    pub clearances: [f64; 2],
    /// Whether each end has an arrowhead.
    pub arrows: [bool; 2],
    /// How far the middle swerves to the right.
    pub bend: f64,
    pub attacked: bool,
    /// The number of edges.
    pub count: usize,
}

impl Stroke {
    /// The line, its arrowheads and its count, sized for relays of this `radius`.
    pub fn svg(&self, radius: f64) -> String {
        let [start, end] = self.ends;
        let (colour, width, dashes) = match self.attacked {
            true => (VERMILION, 3.0, " stroke-dasharray=\"7 3\""),
            false => (GREY, 0.6 + radius / 7.0, ""),
        };
        let middle = start.towards(end, 0.5);
        let control = beside(middle, end, 2.0 * self.bend);
        let head = radius + 2.5 * width;
        let mut heads = String::new();
        let [from, to] = [0, 1].map(|side| {
            let tip = advance(self.ends[side], control, self.clearances[side]);
            if !self.arrows[side] {
                return tip;
            }
            let base = advance(tip, control, head);
            let [left, right] = [0.4, -0.4].map(|share| pair(beside(base, tip, share * head)));
            heads += &format!("<path d=\"M{}L{left} {right}z\" fill=\"{colour}\"/>", pair(tip));
            base
        });
        let [from, via, to] = [from, control, to].map(pair);
        let mut svg = format!(
            "<path d=\"M{from}Q{via} {to}\" fill=\"none\" stroke=\"{colour}\" \
             stroke-width=\"{width:.1}\"{dashes}/>{heads}"
        );
        if self.count > 1 {
            let Point { x, y } = beside(middle, end, self.bend + 9.0);
            svg += &format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" dy=\"3\" font-size=\"9\" text-anchor=\"middle\" \
                 fill=\"#555\">×{}</text>",
                self.count
            );
        }
        svg
    }
}

/// The point `length` along the way from `from` to `to`, but not beyond it.
fn advance(from: Point, to: Point, length: f64) -> Point {
    from.towards(to, (length / from.distance(to)).min(1.0))
}

/// The point `length` to the right of `from`, for someone who faces `to`.
fn beside(from: Point, to: Point, length: f64) -> Point {
    let share = length / from.distance(to).max(f64::EPSILON);
    Point { x: from.x - (to.y - from.y) * share, y: from.y + (to.x - from.x) * share }
}

fn pair(point: Point) -> String {
    format!("{:.1} {:.1}", point.x, point.y)
}
