//! A picture of a topology, in SVG.
//!
//! Each role has its own shape as well as its own colour, so the picture reads in grey. It has no
//! ids and no style sheet, so any number of them can share an HTML page.

mod canvas;
mod labels;
mod shapes;

use std::collections::{BTreeMap, HashSet};

use super::escape;
use crate::channel::Network;
use crate::scenario::Plan;
use crate::topology::{NodeId, Point, Topology};
use canvas::Canvas;
use shapes::{Role, Stroke};

/// The height of the strip that holds the legend.
const LEGEND_HEIGHT: f64 = 30.0;
/// The most characters of a name that are shown; a node's tooltip has all of it.
const NAME_CHARS: usize = 24;

/// What to point out in a drawing.
#[derive(Debug, Clone, Default)]
pub(crate) struct Marks {
    /// The source, drawn as a square.
    pub source: Option<NodeId>,
    /// The sinks, drawn as diamonds.
    pub sinks: Vec<NodeId>,
    /// The links that an adversary holds, as `(from, to)`, drawn as dashed arrows.
    pub attacked: Vec<(NodeId, NodeId)>,
}

impl Marks {
    /// What a scenario marks in its topology.
    pub fn of(plan: &Plan) -> Self {
        let marks = |(network, _): (&Network, _)| Self {
            source: Some(NodeId::new(network.source)),
            sinks: network.sinks.iter().copied().map(NodeId::new).collect(),
            attacked: plan.attacked(),
        };
        plan.network().map(marks).unwrap_or_default()
    }
}

/// An `<svg>` element that shows `topology`, fit to be a file or a part of an HTML page.
///
/// Parallel edges are one line with their number beside it, and self-loops are left out. Where
/// names would collide, those of the source and the sinks are kept.
pub(crate) fn draw(topology: &Topology, marks: &Marks) -> String {
    let canvas = Canvas::new(topology);
    let mut roles = vec![Role::Relay; topology.node_count()];
    marks.sinks.iter().for_each(|sink| roles[sink.index()] = Role::Sink);
    marks.source.iter().for_each(|source| roles[source.index()] = Role::Source);
    let mut nodes: Vec<_> = topology.nodes().collect();
    nodes.sort_by_key(|node| roles[node.index()]);

    let legend = legend(marks, canvas.height);
    let height = canvas.height + if legend.is_empty() { 0.0 } else { LEGEND_HEIGHT };
    let (width, size) = (canvas.width, (topology.node_count(), topology.edge_count()));
    let mut parts = vec![format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width:.0}\" \
         height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
         font-family=\"sans-serif\" font-size=\"{}\">\n\
         <title>A topology of {} nodes and {} edges</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>",
        labels::FONT_SIZE,
        size.0,
        size.1
    )];
    parts.extend(edges(topology, marks, &canvas, &roles));
    parts.extend(nodes.iter().map(|&node| {
        let shape = roles[node.index()].shape(canvas.point(node), canvas.radius);
        format!("<g><title>{}</title>{shape}</g>", escape(&tooltip(topology, node)))
    }));
    let names = nodes.iter().rev().map(|&node| (node, roles[node.index()], shown(topology, node)));
    parts.extend(labels::place(topology, &canvas, names));
    parts.extend(legend);
    parts.push("</svg>\n".to_owned());
    parts.join("\n")
}

/// A stroke for each bundle of parallel edges, with the attacked ones on top.
fn edges(topology: &Topology, marks: &Marks, canvas: &Canvas, roles: &[Role]) -> Vec<String> {
    let attacked: HashSet<_> = marks.attacked.iter().copied().collect();
    let mut bundles = BTreeMap::new();
    for (from, to, edge) in topology.edges().filter(|(from, to, _)| from != to) {
        let one_way = topology.is_one_way(edge);
        let (from, to) = if one_way { (from, to) } else { (from.min(to), from.max(to)) };
        *bundles.entry((from, to, one_way)).or_insert(0) += 1;
    }
    let mut strokes: Vec<_> = (bundles.iter())
        .map(|(&(from, to, one_way), &count)| {
            let forwards = attacked.contains(&(from, to));
            let backwards = !one_way && attacked.contains(&(to, from));
            let opposed =
                one_way && [true, false].iter().any(|&w| bundles.contains_key(&(to, from, w)));
            Stroke {
                ends: [from, to].map(|node| canvas.point(node)),
                clearances: [from, to].map(|node| roles[node.index()].reach(canvas.radius)),
                arrows: [backwards, forwards || one_way],
                bend: canvas.bend(from, to, opposed),
                attacked: forwards || backwards,
                count,
            }
        })
        .collect();
    strokes.sort_by_key(|stroke| stroke.attacked);
    strokes.iter().map(|stroke| stroke.svg(canvas.radius)).collect()
}

/// A key to the marks that are in use, in a strip that starts at `top`.
fn legend(marks: &Marks, top: f64) -> Vec<String> {
    const RADIUS: f64 = 4.5;
    let mut next = Point { x: 24.0, y: top + LEGEND_HEIGHT / 3.0 };
    let mut parts = Vec::new();
    let mut entry = |words: &str, width: f64, symbol: &dyn Fn(Point) -> String| {
        parts.push(symbol(next));
        let (x, y) = (next.x + width, next.y + 4.0);
        parts.push(format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{words}</text>"));
        next.x = x + labels::width(words) + 24.0;
    };
    if marks.source.is_some() {
        entry("source", 14.0, &|at| Role::Source.shape(at, RADIUS));
    }
    if !marks.sinks.is_empty() {
        entry("sink", 14.0, &|at| Role::Sink.shape(at, RADIUS));
    }
    if !marks.attacked.is_empty() {
        entry("attacked link", 42.0, &|at| {
            let ends = [at, Point { x: at.x + 36.0, ..at }];
            let (clearances, arrows) = ([0.0; 2], [false, true]);
            Stroke { ends, clearances, arrows, bend: 0.0, attacked: true, count: 1 }.svg(RADIUS)
        });
    }
    parts
}

/// The name beside a node: its label if it has one, cut short if it is long.
fn shown(topology: &Topology, node: NodeId) -> String {
    let name = topology.label(node).unwrap_or(topology.name(node));
    match name.chars().nth(NAME_CHARS) {
        Some(_) => format!("{name:.*}…", NAME_CHARS - 1),
        None => name.to_owned(),
    }
}

fn tooltip(topology: &Topology, node: NodeId) -> String {
    match (topology.name(node), topology.label(node)) {
        (id, Some(label)) if label != id => format!("{label:.200} (id {id})"),
        (id, _) => id.to_owned(),
    }
}
