//! The size of a drawing, and where its nodes and edges lie, in pixels.

use crate::topology::{NodeId, Point, Topology, layout};

/// The room for names beside and above the outermost nodes.
const MARGIN: Point = Point { x: 70.0, y: 40.0 };
/// The least width, which the legend needs.
const MIN_WIDTH: f64 = 340.0;
/// In a larger graph, edges do not bend around nodes: there is no room, and the search is slow.
const MAX_NODES_AVOIDED: usize = 150;

/// The nodes of a topology, placed on a page.
pub(super) struct Canvas {
    pub width: f64,
    pub height: f64,
    /// The radius of a relay, which sets the size of everything but text.
    pub radius: f64,
    points: Vec<Point>,
}

impl Canvas {
    /// Lays `topology` out on a page that grows with its number of nodes.
    pub fn new(topology: &Topology) -> Self {
        let unit = layout(topology);
        let root = (unit.len() as f64).sqrt();
        let side = (190.0 * root).min(800.0 + 20.0 * root).min(1600.0);
        let extent = |axis: fn(&Point) -> f64| unit.iter().map(axis).fold(0.0, f64::max) * side;
        let (across, down) = (extent(|point| point.x), extent(|point| point.y));
        let width = (across + 2.0 * MARGIN.x).max(MIN_WIDTH).ceil();
        let left = (width - across) / 2.0;
        let on_page =
            |point: &Point| Point { x: left + point.x * side, y: MARGIN.y + point.y * side };
        Self {
            width,
            height: (down + 2.0 * MARGIN.y).ceil(),
            radius: (32.0 / root).clamp(2.5, 6.5),
            points: unit.iter().map(on_page).collect(),
        }
    }

    /// Where a node lies.
    pub fn point(&self, node: NodeId) -> Point {
        self.points[node.index()]
    }

    /// How far the middle of an edge swerves to its right: enough to miss a node that is in the
    /// way, or an `opposed` edge that runs the other way.
    pub fn bend(&self, from: NodeId, to: NodeId, opposed: bool) -> f64 {
        let (start, end) = (self.point(from), self.point(to));
        let length = start.distance(end);
        let in_the_way = |&point: &Point| {
            let (dx, dy) = (end.x - start.x, end.y - start.y);
            let along = ((point.x - start.x) * dx + (point.y - start.y) * dy) / length;
            (3.0 * self.radius..length - 3.0 * self.radius).contains(&along)
                && start.towards(end, along / length).distance(point) < self.radius
        };
        if self.points.len() <= MAX_NODES_AVOIDED && self.points.iter().any(in_the_way) {
            (length / 10.0).min(MARGIN.y - 10.0)
        } else if opposed {
            self.radius.min(length / 8.0)
        } else {
            0.0
        }
    }
}
