//! A layout in columns, from left to right.

use petgraph::algo::toposort;

use super::{Point, centre};
use crate::topology::Topology;

/// How often the columns are sorted, forwards and then backwards.
const SWEEPS: usize = 4;

/// The length of the longest path to each node, if the graph is directed and has no cycle.
pub(super) fn depths(topology: &Topology) -> Option<Vec<usize>> {
    if !topology.is_directed() {
        return None;
    }
    let mut depths = vec![0; topology.node_count()];
    for node in toposort(&topology.graph, None).ok()? {
        for next in topology.graph.neighbors(node) {
            depths[next.index()] = depths[next.index()].max(depths[node.index()] + 1);
        }
    }
    Some(depths)
}

/// Puts each node in the column of its depth. Sorting a column by the mean height of each node's
/// neighbours removes most crossings.
pub(super) fn arrange(depths: &[usize], neighbours: &[Vec<usize>]) -> Vec<Point> {
    let mut columns = vec![Vec::new(); depths.iter().max().map_or(0, |deepest| deepest + 1)];
    for (node, &depth) in depths.iter().enumerate() {
        columns[depth].push(node);
    }
    // However tall the columns are, the whole is wider than it is high.
    let tallest = columns.iter().map(Vec::len).max().unwrap_or(0);
    let spacing = (1.2 * tallest as f64 / columns.len().saturating_sub(1).max(1) as f64).max(1.5);
    let mut points = vec![Point::default(); depths.len()];
    let stack = |column: &[usize], points: &mut [Point]| {
        for (row, &node) in column.iter().enumerate() {
            let y = row as f64 - (column.len() - 1) as f64 / 2.0;
            points[node] = Point { x: depths[node] as f64 * spacing, y };
        }
    };
    columns.iter().for_each(|column| stack(column, &mut points));
    let sweep = (0..columns.len()).chain((0..columns.len()).rev());
    for depth in std::iter::repeat_n(sweep, SWEEPS).flatten() {
        let height = |node: usize| centre(neighbours[node].iter().map(|&other| points[other])).y;
        let mut heights: Vec<_> = columns[depth].iter().map(|&node| (height(node), node)).collect();
        heights.sort_by(|a, b| a.0.total_cmp(&b.0));
        columns[depth] = heights.into_iter().map(|(_, node)| node).collect();
        stack(&columns[depth], &mut points);
    }
    points
}
