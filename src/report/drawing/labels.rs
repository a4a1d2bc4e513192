//! Names beside nodes, each where it hides the least.

use super::canvas::Canvas;
use super::escape;
use super::shapes::Role;
use crate::topology::{NodeId, Point, Topology};

/// The size of a name, in pixels.
pub(super) const FONT_SIZE: f64 = 12.0;
/// In a larger graph only the source and the sinks are named.
const MAX_NODES_NAMED: usize = 150;
/// The most names in one drawing.
const MAX_NAMES: usize = 300;
/// In a larger graph names do not look for a gap between the edges.
const MAX_EDGES_AVOIDED: usize = 1000;
/// The sides of a node on which its name may lie, best first.
const SIDES: [(f64, f64); 8] = [
    (0.0, -1.0),
    (0.0, 1.0),
    (1.0, 0.0),
    (-1.0, 0.0),
    (1.0, -1.0),
    (-1.0, -1.0),
    (1.0, 1.0),
    (-1.0, 1.0),
];

/// About how wide `text` is. The font is the viewer's, so this errs on the wide side.
pub(super) fn width(text: &str) -> f64 {
    text.chars().map(|c| if c < '\u{2e80}' { 0.62 } else { 1.0 }).sum::<f64>() * FONT_SIZE
}

/// The SVG of `names`, of which the earlier get the better places. A relay whose name would cover
/// another name or a node goes without.
pub(super) fn place(
    topology: &Topology,
    canvas: &Canvas,
    names: impl Iterator<Item = (NodeId, Role, String)>,
) -> Vec<String> {
    let few_nodes = topology.node_count() <= MAX_NODES_NAMED;
    let names = names.filter(|&(_, role, _)| few_nodes || role != Role::Relay).take(MAX_NAMES);
    let names: Vec<_> = names.collect();
    let mut taken: Vec<Area> = (names.iter())
        .map(|&(node, role, _)| {
            let reach = role.reach(canvas.radius);
            Area { centre: canvas.point(node), half: Point { x: reach, y: reach } }
        })
        .collect();
    let edges = topology.edges().filter(|_| topology.edge_count() <= MAX_EDGES_AVOIDED);
    let edges: Vec<_> = edges.map(|(from, to, _)| [canvas.point(from), canvas.point(to)]).collect();

    let mut parts = Vec::new();
    for (node, role, name) in names {
        let half = Point { x: width(&name) / 2.0, y: FONT_SIZE / 2.0 };
        let (at, gap) = (canvas.point(node), role.reach(canvas.radius) + 3.0);
        let choices = SIDES.map(|(right, down)| {
            let gap = if right * down == 0.0 { gap } else { gap - 2.5 };
            let centre =
                Point { x: at.x + right * (gap + half.x), y: at.y + down * (gap + half.y) };
            let area = Area { centre, half };
            let hides = !area.is_on(canvas) || taken.iter().any(|other| area.overlaps(other));
            (hides, edges.iter().filter(|&&ends| area.is_crossed_by(ends)).count(), right, area)
        });
        let best = choices.into_iter().min_by_key(|&(hides, crossings, ..)| (hides, crossings));
        if let Some((_, _, right, area)) = best.filter(|best| !best.0 || role != Role::Relay) {
            parts.push(text(&name, role, area, right));
            taken.push(area);
        }
    }
    parts
}

/// A name that is anchored at the side of `area` nearest its node, with a white rim.
fn text(name: &str, role: Role, area: Area, right: f64) -> String {
    let anchor = match right {
        0.0 => "middle",
        ..0.0 => "end",
        _ => "start",
    };
    let weight = if role == Role::Relay { "normal" } else { "bold" };
    format!(
        "<text x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\" font-weight=\"{weight}\" \
         fill=\"#111\" stroke=\"white\" stroke-width=\"3\" stroke-linejoin=\"round\" \
         paint-order=\"stroke\">{}</text>",
        area.centre.x - right * area.half.x,
        area.centre.y + 0.35 * FONT_SIZE,
        escape(name)
    )
}

/// An upright rectangle.
#[derive(Clone, Copy)]
struct Area {
    centre: Point,
    /// Half of the width and half of the height.
    half: Point,
}

impl Area {
    fn is_on(&self, canvas: &Canvas) -> bool {
        (self.half.x..canvas.width - self.half.x).contains(&self.centre.x)
    }

    fn overlaps(&self, other: &Self) -> bool {
        (self.centre.x - other.centre.x).abs() < self.half.x + other.half.x
            && (self.centre.y - other.centre.y).abs() < self.half.y + other.half.y
    }

    /// Whether the segment meets this area: neither an axis nor its own normal separates them.
    fn is_crossed_by(&self, [start, end]: [Point; 2]) -> bool {
        let (dx, dy) = (end.x - start.x, end.y - start.y);
        let half = Point { x: dx.abs() / 2.0, y: dy.abs() / 2.0 };
        let offset = dx * (self.centre.y - start.y) - dy * (self.centre.x - start.x);
        self.overlaps(&Self { centre: start.towards(end, 0.5), half })
            && offset.abs() < self.half.x * dy.abs() + self.half.y * dx.abs()
    }
}
