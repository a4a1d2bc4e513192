//! The families that are drawn from a seed.

use petgraph::algo::dijkstra;
use petgraph::graph::UnGraph;
use petgraph::unionfind::UnionFind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{count, numbered, place, start};
use crate::input::{InputError, Under, Whole, within_limit};
use crate::random::Random;
use crate::topology::Direction::{Directed, Undirected};
use crate::topology::builder::Builder;
use crate::topology::{Edge, MAX_EDGES, NodeId};

/// The source `s` feeds every relay of the first layer, and the last layer feeds the sinks `t1`,
/// `t2`, …. The third relay of the second layer is `r2-3`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(inline)]
pub(crate) struct Layered {
    /// The number of layers of relays.
    layers: Whole,
    /// The relays in each layer.
    width: Whole,
    /// How many relays of the layer before each node hears, drawn at random; all unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    degree: Option<Whole>,
    /// The number of sinks; 1 unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    sinks: Option<Whole>,
    /// The seed of the graph; the scenario's unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<Whole>,
}

impl Layered {
    pub(super) fn build(&self, default_seed: u64) -> Result<Builder, InputError> {
        let (layers, width) = (count("layers", self.layers)?, count("width", self.width)?);
        let degree = count("degree", self.degree.unwrap_or(self.width))?;
        let sinks = count("sinks", self.sinks.unwrap_or(Whole(1)))?;
        if degree > width {
            let cause = format!("a node cannot hear {degree} of a layer's {width} relays");
            return Err(InputError::new(cause).under("degree"));
        }
        let nodes = layers.saturating_mul(width).saturating_add(1 + sinks);
        let edges = (nodes - 1 - width).saturating_mul(degree).saturating_add(width);
        let mut builder = start("width", Directed, nodes, edges)?;
        let mut random = Random::new(self.seed.map_or(default_seed, |seed| seed.0));
        let source = builder.mention("s")?;
        let mut before = vec![source];
        let relays = (1..=layers).map(|layer| (format!("r{layer}-"), width));
        for (prefix, size) in relays.chain([("t".to_owned(), sinks)]) {
            let layer = numbered(&mut builder, &prefix, size)?;
            for &node in &layer {
                for heard in random.subset(before.len(), degree.min(before.len())) {
                    builder.connect(before[heard], node, Edge::default())?;
                }
            }
            before = layer;
        }
        builder.set_terminals(Some(source), before);
        Ok(builder)
    }
}

/// G(n, p) on the nodes `0`, `1`, ….
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(inline)]
pub(crate) struct ErdosRenyi {
    /// The number of nodes.
    nodes: Whole,
    /// The probability that two given nodes are joined.
    probability: f64,
    /// The number of sinks; 1 unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    sinks: Option<Whole>,
    /// The seed of the graph; the scenario's unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<Whole>,
}

impl ErdosRenyi {
    pub(super) fn build(&self, default_seed: u64) -> Result<Builder, InputError> {
        let nodes = count("nodes", self.nodes)?;
        let probability = positive("probability", self.probability, 1.0)?;
        let mut builder = start("nodes", Undirected, nodes, 0)?;
        for node in 0..nodes {
            builder.mention(&node.to_string())?;
        }
        // Skipping the pairs that are not joined takes one draw an edge, not one a pair.
        let mut random = Random::new(self.seed.map_or(default_seed, |seed| seed.0));
        let (mut later, mut next) = (1, 0usize);
        let pairs = std::iter::from_fn(|| {
            let mut earlier = next.saturating_add(random.failures(probability));
            while earlier >= later && later < nodes {
                earlier -= later;
                later += 1;
            }
            next = earlier.saturating_add(1);
            (later < nodes).then_some((earlier, later))
        });
        join(builder, pairs, self.sinks, "probability")
    }
}

/// A random geometric graph on the nodes `0`, `1`, …, numbered from left to right.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(inline)]
pub(crate) struct Geometric {
    /// The number of nodes.
    nodes: Whole,
    /// The greatest distance at which two nodes are joined.
    radius: f64,
    /// The number of sinks; 1 unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    sinks: Option<Whole>,
    /// The seed of the graph; the scenario's unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<Whole>,
}

impl Geometric {
    pub(super) fn build(&self, default_seed: u64) -> Result<Builder, InputError> {
        let nodes = count("nodes", self.nodes)?;
        let radius = positive("radius", self.radius, f64::MAX)?;
        let mut builder = start("nodes", Undirected, nodes, 0)?;
        let mut random = Random::new(self.seed.map_or(default_seed, |seed| seed.0));
        let mut points: Vec<_> = (0..nodes).map(|_| (random.unit(), random.unit())).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (node, &(x, y)) in points.iter().enumerate() {
            place(&mut builder, &node.to_string(), x, y)?;
        }
        let pairs = points.iter().enumerate().flat_map(|(a, &(x, y))| {
            let offsets = points[a + 1..].iter().map(move |other| (other.0 - x, other.1 - y));
            (offsets.take_while(|&(dx, _)| dx <= radius).zip(a + 1..))
                .filter(|((dx, dy), _)| dx * dx + dy * dy <= radius * radius)
                .map(move |(_, b)| (a, b))
        });
        join(builder, pairs, self.sinks, "radius")
    }
}

fn positive(key: &str, value: f64, limit: f64) -> Result<f64, InputError> {
    let checked = match value {
        0.0 => Err(InputError::new("it must be above 0")),
        ..0.0 => Err(InputError::new(format!("{value} is negative"))),
        _ => within_limit(&format!("the {key}"), value, limit),
    };
    checked.under(key)
}

/// Joins `pairs` of nodes, whose number the parameter `key` governs. The source is the first node
/// of the largest component, and the sinks are the nodes most hops away from it.
fn join(
    mut builder: Builder,
    pairs: impl Iterator<Item = (usize, usize)>,
    sinks: Option<Whole>,
    key: &str,
) -> Result<Builder, InputError> {
    let sinks = count("sinks", sinks.unwrap_or(Whole(1)))?;
    let pairs: Vec<_> = pairs.take(MAX_EDGES + 1).collect();
    Builder::check_edges(pairs.len()).under(key)?;
    let nodes = builder.graph().node_count();
    let mut components = UnionFind::new(nodes);
    for &(a, b) in &pairs {
        components.union(a, b);
        builder.connect(NodeId::new(a), NodeId::new(b), Edge::default())?;
    }
    let component = components.into_labeling();
    let mut sizes = vec![0usize; nodes];
    component.iter().for_each(|&label| sizes[label] += 1);
    // Of equal maxima, `max_by_key` takes the last.
    let source = (0..nodes).rev().max_by_key(|&node| sizes[component[node]]).unwrap_or_default();
    let source = NodeId::new(source);

    let mut both_ways = UnGraph::<(), ()>::default();
    (0..nodes).for_each(|_| _ = both_ways.add_node(()));
    both_ways.extend_with_edges(pairs.iter().map(|&(a, b)| (NodeId::new(a), NodeId::new(b))));
    let hops = dijkstra(&both_ways, source, None, |_| 1usize);
    if hops.len() <= sinks {
        let cause = format!("the source reaches {} nodes, and `sinks` is {sinks}", hops.len() - 1);
        return Err(InputError::new(cause)
            .hint(format_args!("raise `nodes` or `{key}`"))
            .under(key));
    }
    let mut by_distance: Vec<_> = hops.into_iter().map(|(node, hops)| (hops, node)).collect();
    by_distance.sort_unstable();
    let farthest = by_distance.iter().rev().take(sinks).map(|&(_, node)| node);
    builder.set_terminals(Some(source), farthest.collect());
    Ok(builder)
}
