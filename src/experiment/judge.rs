//! Hands received spans to the decoders, and holds their answers to the truth.

use std::time::{Duration, Instant};

use super::witness::{Evidence, Outcome, Place, Verdict, Witness};
use super::{Control, Error};
use crate::channel::Network;
use crate::channel::network::{Generation, Time};
use crate::code::Message;
use crate::decoder::{Decoder, Failure};
use crate::random::{Key, Purpose, Random};
use crate::scenario::Scheme;
use crate::subspace::Subspace;

/// What a sink hands to its decoders, and what only the simulator knows about it.
pub(super) struct Reception {
    received: Subspace,
    seed: u64,
    /// With an outcome that is still to be decided.
    pub verdict: Verdict,
}

impl Reception {
    pub fn new(
        mut received: Subspace,
        codeword: &Subspace,
        generation: Key,
        sink: usize,
        latency: Option<Time>,
    ) -> Self {
        // The order of the rows would tell a decoder which came first.
        received.sort();
        let overlap = received.overlap(codeword);
        let (deletions, insertions) =
            (codeword.dimension() - overlap, received.dimension() - overlap);
        let verdict = Verdict {
            outcome: Outcome::Deadline,
            deletions,
            insertions,
            latency,
            effort: Duration::ZERO,
        };
        // 53 bits pass through any JSON library unharmed.
        let seed =
            generation.to(Purpose::Decoding).at(sink as u64).at(received.dimension() as u64).bits()
                >> 11;
        Self { received, seed, verdict }
    }

    pub fn at_sink(network: &Network, generation: &Generation, sink: usize) -> Self {
        let node = network.sinks[sink];
        Self::new(
            generation.received(node),
            &generation.codeword,
            generation.key,
            sink,
            generation.latency(node),
        )
    }

    pub fn evidence<'a>(&'a self, sent: &'a Subspace) -> Evidence<'a> {
        Evidence { sent, received: &self.received, seed: self.seed }
    }
}

/// Holds one scheme's decoders to the truth.
pub(super) struct Judge<'a, W> {
    pub scheme: &'a Scheme,
    pub decoders: &'a mut [Box<dyn Decoder>],
    pub place: Place,
    pub verdicts: &'a mut Vec<Verdict>,
    pub receptions: &'a mut Vec<Reception>,
    pub control: &'a Control,
    pub witness: &'a mut W,
}

impl<W: Witness> Judge<'_, W> {
    /// Lets every decoder answer every reception.
    pub fn decode_all(
        &mut self,
        (message, codeword): (&Message, &Subspace),
        time: Time,
        used: Time,
    ) -> Result<(), Error> {
        for (index, decoder) in self.decoders.iter_mut().enumerate() {
            self.control.check()?;
            self.place.decoder = index;
            self.verdicts.clear();
            for (sink, reception) in self.receptions.iter().enumerate() {
                let (answer, effort) = ask(decoder.as_mut(), reception, self.scheme, self.place)?;
                let outcome =
                    answer.map_or_else(|failure| failure, |answer| compare(&answer, message));
                let verdict = Verdict { outcome, effort, ..reception.verdict };
                self.witness.decoded(
                    time,
                    self.place,
                    sink,
                    &verdict,
                    &reception.evidence(codeword),
                );
                self.verdicts.push(verdict);
            }
            self.witness.judged(self.place, self.verdicts, used);
        }
        Ok(())
    }
}

pub(super) fn compare(answer: &Message, sent: &Message) -> Outcome {
    if answer == sent { Outcome::Delivered } else { Outcome::Wrong }
}

/// A decoder's message or its kind of failure, and the time that it took.
pub(super) fn ask(
    decoder: &mut dyn Decoder,
    reception: &Reception,
    scheme: &Scheme,
    place: Place,
) -> Result<(Result<Message, Outcome>, Duration), Error> {
    let broken = |cause: &str| {
        let (decoder, trial) = (&scheme.decoders[place.decoder].name, place.trial);
        Error::Decoder {
            message: format!(
                "decoder `{decoder}` of scheme `{}`, in trial {trial}: {cause}",
                scheme.name
            ),
        }
    };
    let start = Instant::now();
    let answer = decoder.decode(&reception.received, &mut Random::new(reception.seed));
    let effort = start.elapsed();
    let answer = match answer {
        Ok(space) => Ok(scheme
            .source
            .code
            .message(&space)
            .ok_or_else(|| broken("its answer is not a codeword"))?),
        Err(Failure::Tie) => Err(Outcome::Tie),
        Err(Failure::Budget) => Err(Outcome::Budget),
        Err(Failure::NoCandidate) => Err(Outcome::NoCandidate),
        Err(Failure::Broken(cause)) => return Err(broken(&cause)),
    };
    Ok((answer, effort))
}
