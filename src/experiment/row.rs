//! A row of results.

use serde::Serialize;

use super::Outcome;
use super::interval::interval;
use super::point::Series;
use crate::channel::network::Time;

/// What one decoder achieved at one sink, or at all of them. The fields are the columns of a
/// results file, in order.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The scheme's name.
    pub scheme: String,
    /// The decoder's name.
    pub decoder: String,
    /// The sink, or `None` for the multicast to all sinks.
    pub sink: Option<String>,
    /// The code's family.
    pub code: String,
    /// The size of the field.
    pub code_q: u64,
    /// The symbols in a packet.
    pub code_n: u64,
    /// The code's k.
    pub code_k: u64,
    /// The code's `dimension`.
    pub code_dimension: u64,
    /// The code's `interleave`.
    pub code_interleave: u64,
    /// The trials that were run.
    pub trials: u64,
    /// `delivered + failed + wrong`.
    pub generations: u64,
    /// Generations decoded to the message that was sent.
    pub delivered: u64,
    /// Generations for which the decoder said that it had failed.
    pub failed: u64,
    /// Generations decoded to another message.
    pub wrong: u64,
    /// Failures because several codewords were equally near.
    pub failed_tie: u64,
    /// Failures because the work budget ran out.
    pub failed_budget: u64,
    /// Failures because the method found no codeword.
    pub failed_no_candidate: u64,
    /// Failures because, under `ack`, the deadline came first.
    pub failed_deadline: u64,
    /// `(failed + wrong) / generations`.
    pub failure_rate: f64,
    /// The lower end of its 95% interval.
    pub failure_low: f64,
    /// The upper end of its 95% interval.
    pub failure_high: f64,
    /// The code's rate.
    pub rate: f64,
    /// Message bits delivered per slot. The operator channel has no time, and so none.
    pub goodput: Option<f64>,
    /// Goodput over the min-cut; for the multicast, over the smallest one.
    pub capacity_share: Option<f64>,
    /// Mean slots to the last innovative packet, or under `ack` to the accept; for the multicast,
    /// at the slowest sink.
    pub latency: Option<f64>,
    /// Mean deletions at a sink.
    pub mean_deletions: f64,
    /// Mean insertions at a sink.
    pub mean_insertions: f64,
    /// The share of received spans that lay within half the code's distance.
    pub within_half_distance: f64,
    /// Mean wall-clock microseconds in the decoder, for one generation at one sink.
    pub decode_us: f64,
    /// The first few trials with a generation that was not delivered.
    pub first_failures: Vec<u64>,
}

impl Row {
    pub(super) fn new(Series { label, tally }: &Series, trials: u64) -> Self {
        let (sums, generations) = (&tally.sums, tally.generations());
        let (delivered, wrong) = (tally.count(Outcome::Delivered), tally.count(Outcome::Wrong));
        let (failure_low, failure_high) = interval(tally.missed(), generations);
        let per_reception = |sum: u128| sum as f64 / sums.receptions as f64;
        let slots = |ticks: u128| ticks as f64 / Time::TICKS_PER_SLOT;
        let goodput = (sums.used > 0).then(|| delivered as f64 * label.bits / slots(sums.used));
        let [code_q, code_n, code_k, code_dimension, code_interleave] = label.sizes;
        Self {
            scheme: label.scheme.clone(),
            decoder: label.decoder.clone(),
            sink: label.sink.clone(),
            code: label.code.clone(),
            code_q,
            code_n,
            code_k,
            code_dimension,
            code_interleave,
            trials,
            generations,
            delivered,
            failed: generations - delivered - wrong,
            wrong,
            failed_tie: tally.count(Outcome::Tie),
            failed_budget: tally.count(Outcome::Budget),
            failed_no_candidate: tally.count(Outcome::NoCandidate),
            failed_deadline: tally.count(Outcome::Deadline),
            failure_rate: tally.missed() as f64 / generations as f64,
            failure_low,
            failure_high,
            rate: label.rate,
            goodput,
            capacity_share: goodput
                .filter(|_| label.capacity > 0.0)
                .map(|goodput| goodput / label.capacity),
            latency: (sums.timed > 0).then(|| slots(sums.latency) / sums.timed as f64),
            mean_deletions: per_reception(sums.deletions),
            mean_insertions: per_reception(sums.insertions),
            within_half_distance: per_reception(sums.near),
            decode_us: per_reception(tally.nanoseconds).round() / 1000.0,
            first_failures: tally.first_failures.clone(),
        }
    }
}
