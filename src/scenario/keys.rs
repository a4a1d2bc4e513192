//! The keys of a scenario file. The doc comments are the descriptions in its JSON Schema.
//!
//! Resolving a scenario fills in the keys that were left out, so these types also print it whole.

use schemars::JsonSchema;
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

use crate::channel::network::{Burst, JitterShape, Relay, Strategy};
use crate::input::{Name, Whole, from_value};
use crate::topology::{Direction, Generator};

/// A scenario for rlnc-sim.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "rlnc-sim scenario")]
pub(super) struct ScenarioKeys {
    /// Decides everything random (default 1).
    pub seed: Option<Whole>,
    /// The number of trials (default 1000).
    pub trials: Option<Whole>,
    /// Stop early once every decoder has this many generations that it did not deliver.
    pub min_failures: Option<Whole>,
    /// The size of the field: a prime power up to 65536.
    pub q: Whole,
    /// The modulus of F_q over its prime field, constant term first.
    pub base_modulus: Option<Vec<Whole>>,
    /// The operator channel, in place of a network.
    pub channel: Option<ChannelKeys>,
    /// The network.
    pub network: Option<NetworkKeys>,
    /// Opponents on the network's links.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub adversary: Vec<AdversaryKeys>,
    /// The codes to compare, each with its decoders.
    pub scheme: Vec<SchemeKeys>,
    /// Dotted keys, each with a list or a range of values; `lockstep` holds keys that move together.
    #[serde(rename = "sweep")]
    pub _sweep: Option<Map<String, Value>>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ChannelKeys {
    /// The dimensions of the codeword that are lost (default 0).
    pub deletions: Option<Whole>,
    /// The dimensions of error that are added (default 0).
    pub insertions: Option<Whole>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct NetworkKeys {
    /// A file, relative to the scenario, or a generator.
    pub topology: TableOr<Generator, String>,
    /// Overrides how the file's edges are read.
    pub direction: Option<Direction>,
    /// The source (default: the topology's).
    pub source: Option<Name>,
    /// The sinks (default: the topology's).
    pub sinks: Option<Vec<Name>>,
    /// When links stop sending a generation (default `window`).
    pub stop: Option<StopKey>,
    /// The slots that each generation gets.
    pub window: Option<f64>,
    /// The slots from a generation's start after which the sinks take no more of it.
    pub deadline: Option<f64>,
    /// Under `ack`, the slots from the last accept to the next generation (default 0).
    pub feedback_delay: Option<f64>,
    /// Under `ack`, the bits of each message that are its checksum (default 16).
    pub checksum_bits: Option<Whole>,
    /// The generations in a trial (default 1).
    pub generations: Option<Whole>,
    /// What relays do (default `recode`).
    pub relay: Option<Relay>,
    /// Sparse recoding: the probability that a held packet enters a combination.
    pub density: Option<f64>,
    /// The most packets of a generation that a relay holds.
    pub buffer: Option<Whole>,
    /// Whether the source sends the codeword's basis before any combination (default false).
    pub systematic: Option<bool>,
    /// Packets per slot, for links that give none (default 1).
    pub rate: Option<TableOr<AttributeKeys, f64>>,
    /// Slots from send to arrival, for links that give none (default 1).
    pub delay: Option<TableOr<AttributeKeys, f64>>,
    /// The probability of losing a packet, for links that give none (default 0).
    pub loss: Option<TableOr<AttributeKeys, f64>>,
    /// Bursts of loss on every link.
    pub burst: Option<Burst>,
    /// The mean of a random extra delay, in slots (default 0).
    pub jitter: Option<f64>,
    /// The distribution of that delay (default `exponential`).
    pub jitter_shape: Option<JitterShape>,
    /// The probability that a link turns a symbol into another (default 0).
    pub corruption: Option<f64>,
    /// Overrides for single links.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<LinkKeys>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum StopKey {
    /// After a quota of packets.
    Window,
    /// When every sink has accepted.
    Ack,
}

/// A number taken from each edge of the topology's file.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct AttributeKeys {
    /// The name of the edge attribute.
    pub attribute: String,
    /// What to multiply it by (default 1).
    pub scale: Option<f64>,
    /// The value, not scaled, for an edge without the attribute.
    pub default: Option<f64>,
}

/// New values for all the links from one node to another.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct LinkKeys {
    pub from: Name,
    pub to: Name,
    /// Also the links back (default false).
    pub both_ways: Option<bool>,
    pub rate: Option<f64>,
    pub delay: Option<f64>,
    pub loss: Option<f64>,
    pub burst: Option<Burst>,
    pub jitter: Option<f64>,
    pub corruption: Option<f64>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct AdversaryKeys {
    /// Holds these links, each as `[from, to]`.
    pub links: Option<Vec<Vec<Name>>>,
    /// Holds all the links out of these nodes.
    pub nodes: Option<Vec<Name>>,
    /// Holds a min-cut between the source and this sink.
    pub min_cut: Option<Name>,
    /// Holds this many links, drawn for each trial.
    pub random_links: Option<Whole>,
    /// What it does to a packet (default `random`).
    pub strategy: Option<Strategy>,
    /// The dimension of the error space of `random` (default n).
    pub dimension: Option<Whole>,
    /// The probability that it touches a packet (default 1).
    pub probability: Option<f64>,
    /// The most packets that it touches in a generation (default: no limit).
    pub budget: Option<Whole>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct SchemeKeys {
    /// The name in results (default: the code's).
    pub name: Option<Name>,
    /// `plain`, `spread`, `gabidulin`, `grassmann` or `ball`.
    pub code: String,
    /// The dimension of a codeword; for `grassmann` and `ball`, the degree of the extension.
    pub k: Whole,
    /// The symbols in a packet.
    pub n: Whole,
    /// κ for `gabidulin`; the dimension over the extension for `grassmann` and `ball` (default 1).
    pub dimension: Option<Whole>,
    /// The interleaved blocks of `gabidulin` (default 1).
    pub interleave: Option<Whole>,
    /// The modulus of the extension, constant term first.
    pub modulus: Option<Vec<Whole>>,
    /// Names, or tables with `use` or `command` (default `["auto"]`).
    pub decoders: Option<Vec<TableOr<DecoderKeys, String>>>,
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
pub(super) struct DecoderKeys {
    /// The name in results (default: the algorithm's).
    pub name: Option<Name>,
    /// The algorithm, as `rlnc-sim decoders` lists them.
    #[serde(rename = "use")]
    pub algorithm: Option<String>,
    /// An external program and its arguments, in place of `use`.
    pub command: Option<Vec<String>>,
    /// The algorithm's options; for a program, `timeout` in seconds (default 60).
    #[serde(flatten)]
    pub options: Map<String, Value>,
}

/// A table, or a simpler value.
#[derive(Debug, Serialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub(super) enum TableOr<T, S> {
    Table(T),
    Simple(S),
}

/// Unlike serde's untagged enums, this says what is wrong with the form that was meant.
impl<'de, T: DeserializeOwned, S: DeserializeOwned> Deserialize<'de> for TableOr<T, S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        let read = if value.is_object() {
            from_value(&value).map(Self::Table)
        } else {
            from_value(&value).map(Self::Simple)
        };
        read.map_err(Error::custom)
    }
}
