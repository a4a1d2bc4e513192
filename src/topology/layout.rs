//! Where to draw each node.

mod layers;
mod stress;

use std::collections::VecDeque;

use super::node::Position;
use super::{NodeId, Topology};

/// The most nodes that are laid out by their distances, which takes quadratic time and memory.
const MAX_STRESS_NODES: usize = 1500;
/// Turning by this angle again and again spreads directions evenly.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// A point of a drawing, whose y axis points down.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Point {
    /// The distance to the right.
    pub x: f64,
    /// The distance down.
    pub y: f64,
}

impl Point {
    /// The distance to another point.
    pub fn distance(self, other: Self) -> f64 {
        ((self.x - other.x).powi(2) + (self.y - other.y).powi(2)).sqrt()
    }

    /// The point that is `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self { x: self.x + (other.x - self.x) * share, y: self.y + (other.y - self.y) * share }
    }

    /// The point that is `length` away, in the `turn`th of many evenly spread directions.
    fn aside(self, length: f64, turn: usize) -> Self {
        let (sin, cos) = libm::sincos(GOLDEN_ANGLE * turn as f64);
        Self { x: self.x + length * cos, y: self.y + length * sin }
    }
}

/// A point for each node, the same on every run. The least x and y are 0, and the greater side of
/// the whole is 1.
///
/// The file's coordinates are used if half of the nodes have them. Otherwise a graph without cycles
/// of links flows from left to right, and any other is drawn so that distance reflects hops.
pub(crate) fn layout(topology: &Topology) -> Vec<Point> {
    let mut neighbours = vec![Vec::new(); topology.node_count()];
    for (from, to, _) in topology.edges().filter(|(from, to, _)| from != to) {
        neighbours[from.index()].push(to.index());
        neighbours[to.index()].push(from.index());
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    let mut points = if let Some(known) = given_points(topology) {
        complete(known, &neighbours)
    } else if let Some(depths) = layers::depths(topology) {
        layers::arrange(&depths, &neighbours)
    } else if neighbours.len() <= MAX_STRESS_NODES {
        stress::arrange(&neighbours)
    } else {
        let hops = hops(&neighbours, topology.source().map_or(0, NodeId::index));
        let depths: Vec<_> = hops.iter().map(|hops| hops.unwrap_or(0)).collect();
        layers::arrange(&depths, &neighbours)
    };
    normalise(points.iter_mut());
    points
}

/// The normalised coordinates of the file, unless too few nodes have any or all are in one place.
fn given_points(topology: &Topology) -> Option<Vec<Option<Point>>> {
    let positions = || topology.graph.node_weights().map(|node| node.position);
    let latitudes = positions().filter_map(|position| match position? {
        Position::Globe { latitude, .. } => Some(latitude),
        Position::Plane { .. } => None,
    });
    let (south, north) = range(latitudes);
    // Degrees of longitude are shorter away from the equator.
    let narrowing = libm::cos(south.midpoint(north).to_radians());
    let project = |position| match position {
        Position::Globe { longitude, latitude } => Point { x: longitude * narrowing, y: -latitude },
        // Halving keeps the difference of any two coordinates finite.
        Position::Plane { x, y } => Point { x: x / 2.0, y: -y / 2.0 },
    };
    let mut points: Vec<_> = positions().map(|position| position.map(project)).collect();
    let side = normalise(points.iter_mut().flatten());
    (side > 0.0 && points.iter().flatten().count() * 2 >= points.len()).then_some(points)
}

/// Puts each node that has no point among its neighbours, or in rows below the rest if no path
/// leads from it to a known point.
fn complete(mut points: Vec<Option<Point>>, neighbours: &[Vec<usize>]) -> Vec<Point> {
    const ROW: usize = 10;
    let step = 0.25 / (points.len() as f64).sqrt();
    let mut pending: VecDeque<_> = (0..points.len()).filter(|&n| points[n].is_some()).collect();
    while let Some(placed) = pending.pop_front() {
        for &node in &neighbours[placed] {
            if points[node].is_none() {
                let known = neighbours[node].iter().filter_map(|&other| points[other]);
                points[node] = Some(centre(known).aside(step, node));
                pending.push_back(node);
            }
        }
    }
    let (_, bottom) = range(points.iter().flatten().map(|point| point.y));
    let (_, right) = range(points.iter().flatten().map(|point| point.x));
    let mut strays = (0..).map(|count: usize| Point {
        x: (count % ROW) as f64 / (ROW - 1) as f64 * right.max(0.5),
        y: bottom + (count / ROW + 1) as f64 * step,
    });
    points.iter().filter_map(|point| point.or_else(|| strays.next())).collect()
}

/// The number of edges between `start` and each node that it is connected to.
fn hops(neighbours: &[Vec<usize>], start: usize) -> Vec<Option<usize>> {
    let mut hops = vec![None; neighbours.len()];
    hops[start] = Some(0);
    let mut pending = VecDeque::from([(start, 0)]);
    while let Some((node, distance)) = pending.pop_front() {
        for &next in &neighbours[node] {
            if hops[next].is_none() {
                hops[next] = Some(distance + 1);
                pending.push_back((next, distance + 1));
            }
        }
    }
    hops
}

/// Moves and scales `points` into the unit square, and returns the greater side that they had.
fn normalise<'a>(points: impl Iterator<Item = &'a mut Point>) -> f64 {
    let points: Vec<_> = points.collect();
    let (left, right) = range(points.iter().map(|point| point.x));
    let (top, bottom) = range(points.iter().map(|point| point.y));
    let side = (right - left).max(bottom - top);
    let unit = if side > 0.0 { side } else { 1.0 };
    for point in points {
        *point = Point { x: (point.x - left) / unit, y: (point.y - top) / unit };
    }
    side
}

/// The mean of `points`, or the origin if there are none.
fn centre(points: impl Iterator<Item = Point>) -> Point {
    let counted = points.zip(1u32..);
    counted
        .fold(Point::default(), |mean, (point, count)| mean.towards(point, 1.0 / f64::from(count)))
}

/// The least and the greatest of `values`, or zeros if there are none.
fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let ranges = values.map(|value| (value, value));
    ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}
