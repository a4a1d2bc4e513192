//! The counts behind a row of results. All are integers, so that they add up to the same total in
//! any order, on any number of threads and machines.

use serde_json::json;

use super::witness::{Evidence, Outcome, Place, Verdict, Witness};
use crate::channel::network::Time;
use crate::decoder::protocol::{Case, CodeKeys};
use crate::scenario::Plan;

/// The failing trials that a row names.
const NAMED_FAILURES: usize = 5;

/// What one decoder did at one sink, or at all of them together.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Tally {
    /// Generations, by [`Outcome`].
    pub outcomes: [u64; Outcome::COUNT],
    pub sums: Sums,
    /// The lowest trials with a generation that was not delivered.
    pub first_failures: Vec<u64>,
    /// Wall-clock time in the decoder.
    pub nanoseconds: u128,
}

/// Sums over the generations.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Sums {
    /// The spans received: one for each generation and sink.
    pub receptions: u128,
    pub deletions: u128,
    pub insertions: u128,
    /// The receptions at less than half the code's distance.
    pub near: u128,
    /// The generations that have a latency, and its sum in ticks.
    pub timed: u128,
    pub latency: u128,
    /// The source's time, in ticks.
    pub used: u128,
}

impl Sums {
    /// Each sum, under the name that it is stored by.
    pub fn named(&mut self) -> [(&'static str, &mut u128); 7] {
        [
            ("receptions", &mut self.receptions),
            ("deletions", &mut self.deletions),
            ("insertions", &mut self.insertions),
            ("near", &mut self.near),
            ("timed", &mut self.timed),
            ("latency", &mut self.latency),
            ("used", &mut self.used),
        ]
    }
}

impl Tally {
    pub fn count(&self, outcome: Outcome) -> u64 {
        self.outcomes[outcome as usize]
    }

    pub fn generations(&self) -> u64 {
        self.outcomes.iter().sum()
    }

    /// The generations that failed or were wrong.
    pub fn missed(&self) -> u64 {
        self.generations() - self.count(Outcome::Delivered)
    }

    /// Counts one generation, at the sinks that gave these `verdicts`.
    fn record(&mut self, trial: u64, verdicts: &[Verdict], used: Time, distance: usize) {
        let outcome =
            verdicts.iter().map(|verdict| verdict.outcome).max().unwrap_or(Outcome::Delivered);
        self.outcomes[outcome as usize] += 1;
        if outcome != Outcome::Delivered
            && self.first_failures.len() < NAMED_FAILURES
            && self.first_failures.last() != Some(&trial)
        {
            self.first_failures.push(trial);
        }
        let mut slowest = Some(Time::ZERO);
        for verdict in verdicts {
            self.sums.receptions += 1;
            self.sums.deletions += verdict.deletions as u128;
            self.sums.insertions += verdict.insertions as u128;
            self.sums.near += u128::from(2 * (verdict.deletions + verdict.insertions) < distance);
            self.nanoseconds += verdict.effort.as_nanos();
            slowest = slowest.zip(verdict.latency).map(|(a, b)| a.max(b));
        }
        self.sums.timed += u128::from(slowest.is_some());
        self.sums.latency += u128::from(slowest.map_or(0, Time::ticks));
        self.sums.used += u128::from(used.ticks());
    }

    /// Adds the counts of other trials.
    pub fn absorb(&mut self, mut other: Self) {
        self.outcomes.iter_mut().zip(other.outcomes).for_each(|(count, more)| *count += more);
        self.sums
            .named()
            .into_iter()
            .zip(other.sums.named())
            .for_each(|((_, sum), (_, more))| *sum += *more);
        self.nanoseconds += other.nanoseconds;
        self.first_failures.extend(other.first_failures);
        self.first_failures.sort_unstable();
        self.first_failures.truncate(NAMED_FAILURES);
    }
}

/// Counts rising trials of a plan, into a tally for each of its rows: by scheme, then by decoder,
/// then by sink with the multicast last.
pub(super) struct Counter<'a> {
    plan: &'a Plan,
    pub tallies: Vec<Tally>,
    /// The rows of one decoder.
    stride: usize,
    /// For each scheme, its first row and its code's distance.
    schemes: Vec<(usize, usize)>,
    /// If they are wanted, the cases that were not delivered, as JSON lines.
    pub missed: Option<String>,
}

impl<'a> Counter<'a> {
    pub fn new(plan: &'a Plan, keep_missed: bool) -> Self {
        let (stride, mut rows) =
            (1 + plan.network().map_or(0, |(network, _)| network.sinks.len()), 0);
        let schemes = plan.schemes.iter().map(|scheme| {
            let first = rows;
            rows += stride * scheme.decoders.len();
            (first, scheme.source.code.distance())
        });
        let schemes = schemes.collect();
        Self {
            plan,
            tallies: vec![Tally::default(); rows],
            stride,
            schemes,
            missed: keep_missed.then(String::new),
        }
    }
}

impl Witness for Counter<'_> {
    #[inline]
    fn decoded(
        &mut self,
        _: Time,
        place: Place,
        sink: usize,
        verdict: &Verdict,
        evidence: &Evidence<'_>,
    ) {
        let Some(lines) = self.missed.as_mut().filter(|_| verdict.outcome != Outcome::Delivered)
        else {
            return;
        };
        let scheme = &self.plan.schemes[place.scheme];
        let mut case =
            Case::line(&CodeKeys::of(&scheme.source.code), evidence.received, evidence.seed);
        let (outcome, reason) = verdict.outcome.words();
        let context = json!({
            "expected": evidence.sent.to_rows(),
            "deletions": verdict.deletions,
            "insertions": verdict.insertions,
            "scheme": scheme.name,
            "decoder": scheme.decoders[place.decoder].name,
            "sink": self.plan.map.as_ref().map(|map| &map.sinks[sink]),
            "trial": place.trial,
            "generation": place.generation,
            "outcome": outcome,
            "reason": reason,
        });
        context
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| case[key] = value.clone());
        lines.extend([case.to_string().as_str(), "\n"]);
    }

    fn judged(&mut self, place: Place, verdicts: &[Verdict], used: Time) {
        let (first, distance) = self.schemes[place.scheme];
        let rows = &mut self.tallies[first + place.decoder * self.stride..][..self.stride];
        let (at_sinks, multicast) = rows.split_at_mut(self.stride - 1);
        multicast[0].record(place.trial, verdicts, used, distance);
        for (tally, verdict) in at_sinks.iter_mut().zip(verdicts.chunks(1)) {
            tally.record(place.trial, verdict, used, distance);
        }
    }
}
