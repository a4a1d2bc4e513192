//! One trial: message → codeword → channel → received span → decoder → verdict.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::witness::{Evidence, Outcome, Place, Verdict, Witness};
use super::{Control, Error};
use crate::channel::network::{Generation, Happening, Listener, Simulator, Stop, Time};
use crate::channel::{Channel, Network};
use crate::code::Message;
use crate::decoder::{Decoder, Failure};
use crate::input::InputError;
use crate::random::{Key, Purpose, Random};
use crate::scenario::{Plan, Scheme};
use crate::subspace::Subspace;

/// One thread's means to run the trials of a plan.
pub(crate) struct Worker {
    plan: Arc<Plan>,
    /// For each scheme.
    decoders: Vec<Vec<Box<dyn Decoder>>>,
    /// For each scheme, if there is a network.
    simulators: Vec<Simulator>,
    /// For each sink.
    verdicts: Vec<Verdict>,
    receptions: Vec<Reception>,
}

impl Worker {
    pub fn new(plan: Arc<Plan>) -> Result<Self, InputError> {
        let instances = |scheme: &Scheme| {
            scheme
                .decoders
                .iter()
                .map(|contender| contender.instance(&scheme.source.code))
                .collect()
        };
        let simulator =
            |scheme: &Scheme| Some(Simulator::new(plan.network()?.0, scheme.source.clone()));
        Ok(Self {
            decoders: plan.schemes.iter().map(instances).collect::<Result<_, _>>()?,
            simulators: plan.schemes.iter().filter_map(simulator).collect(),
            verdicts: Vec::new(),
            receptions: Vec::new(),
            plan,
        })
    }

    /// Runs trial number `trial`, which depends on no other.
    pub fn run(
        &mut self,
        trial: u64,
        control: &Control,
        witness: &mut impl Witness,
    ) -> Result<(), Error> {
        let key = Key::trial(self.plan.seed, trial);
        for (index, (scheme, decoders)) in
            self.plan.schemes.iter().zip(&mut self.decoders).enumerate()
        {
            let place = Place { trial, generation: 0, scheme: index, decoder: 0 };
            let (verdicts, receptions) = (&mut self.verdicts, &mut self.receptions);
            let mut judge =
                Judge { scheme, decoders, place, verdicts, receptions, control, witness };
            match &self.plan.channel {
                Channel::Operator(operator) => {
                    let (key, random) =
                        (key.generation(0), &mut key.generation(0).to(Purpose::Errors).stream());
                    let message = scheme.source.message(key);
                    let codeword = scheme.source.code.encode(&message);
                    judge.witness.began(index, None);
                    judge.receptions.clear();
                    judge.receptions.push(Reception::new(
                        operator.transmit(&codeword, random),
                        &codeword,
                        key,
                        0,
                        None,
                    ));
                    judge.decode_all((&message, &codeword), Time::ZERO, Time::ZERO)?;
                }
                Channel::Network(network) if let Stop::Window { .. } = network.stop => {
                    judge.witness.began(index, None);
                    self.simulators[index].run(network, key, &mut Windowed { judge, network })?;
                }
                // A decoder decides how long the links send, so each has the network to itself.
                // Every generation still brings each of them the same packets at the same times.
                Channel::Network(network) => {
                    let mut sinks = Acknowledging { judge, network };
                    for decoder in 0..scheme.decoders.len() {
                        sinks.judge.place.decoder = decoder;
                        sinks.judge.witness.began(index, Some(decoder));
                        self.simulators[index].run(network, key, &mut sinks)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// What a sink hands to its decoders, and what only the simulator knows about it.
struct Reception {
    received: Subspace,
    seed: u64,
    /// With an outcome that is still to be decided.
    verdict: Verdict,
}

impl Reception {
    fn new(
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

    fn at_sink(network: &Network, generation: &Generation, sink: usize) -> Self {
        let node = network.sinks[sink];
        Self::new(
            generation.received(node).clone(),
            &generation.codeword,
            generation.key,
            sink,
            generation.latency(node),
        )
    }

    fn evidence<'a>(&'a self, sent: &'a Subspace) -> Evidence<'a> {
        Evidence { sent, received: &self.received, seed: self.seed }
    }
}

/// Holds one scheme's decoders to the truth.
struct Judge<'a, W> {
    scheme: &'a Scheme,
    decoders: &'a mut [Box<dyn Decoder>],
    place: Place,
    verdicts: &'a mut Vec<Verdict>,
    receptions: &'a mut Vec<Reception>,
    control: &'a Control,
    witness: &'a mut W,
}

impl<W: Witness> Judge<'_, W> {
    /// Lets every decoder answer every reception.
    fn decode_all(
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

fn compare(answer: &Message, sent: &Message) -> Outcome {
    if answer == sent { Outcome::Delivered } else { Outcome::Wrong }
}

/// A decoder's message or its kind of failure, and the time that it took.
fn ask(
    decoder: &mut dyn Decoder,
    reception: &Reception,
    scheme: &Scheme,
    place: Place,
) -> Result<(Result<Message, Outcome>, Duration), Error> {
    let broken = |cause: &str| {
        let (decoder, trial) = (&scheme.decoders[place.decoder].name, place.trial);
        Error::Decoder(format!(
            "decoder `{decoder}` of scheme `{}`, in trial {trial}: {cause}",
            scheme.name
        ))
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

/// Sinks that decode once, when a generation is over.
struct Windowed<'a, W> {
    judge: Judge<'a, W>,
    network: &'a Network,
}

impl<W: Witness> Listener for Windowed<'_, W> {
    type Error = Error;

    #[inline]
    fn happened(&mut self, time: Time, generation: u64, happening: Happening) {
        self.judge.witness.happened(time, generation, happening);
    }

    fn closed(&mut self, time: Time, generation: &Generation, used: Time) -> Result<(), Error> {
        let Self { judge, network } = self;
        judge.place.generation = generation.number;
        judge.receptions.clear();
        judge.receptions.extend(
            (0..network.sinks.len()).map(|sink| Reception::at_sink(network, generation, sink)),
        );
        judge.decode_all((&generation.message, &generation.codeword), time, used)
    }
}

/// Sinks that try one decoder at each innovative packet, and accept when the checksum holds.
struct Acknowledging<'a, W> {
    judge: Judge<'a, W>,
    network: &'a Network,
}

impl<W: Witness> Listener for Acknowledging<'_, W> {
    type Error = Error;

    #[inline]
    fn happened(&mut self, time: Time, generation: u64, happening: Happening) {
        if let Happening::Started = happening {
            let waiting = Verdict {
                outcome: Outcome::Deadline,
                deletions: 0,
                insertions: 0,
                latency: None,
                effort: Duration::ZERO,
            };
            self.judge.place.generation = generation;
            self.judge.verdicts.clear();
            self.judge.verdicts.resize(self.network.sinks.len(), waiting);
        }
        self.judge.witness.happened(time, generation, happening);
    }

    fn innovated(
        &mut self,
        time: Time,
        generation: &Generation,
        sink: usize,
    ) -> Result<bool, Error> {
        let Judge { scheme, place, .. } = self.judge;
        self.judge.control.check()?;
        let reception = Reception::at_sink(self.network, generation, sink);
        let (answer, effort) =
            ask(self.judge.decoders[place.decoder].as_mut(), &reception, scheme, place)?;
        let verdict = &mut self.judge.verdicts[sink];
        verdict.effort += effort;
        let passes = |answer: &Message| {
            scheme.source.checksum.as_ref().is_none_or(|checksum| checksum.holds(answer))
        };
        let Some(answer) = answer.ok().filter(passes) else { return Ok(false) };
        *verdict = Verdict {
            outcome: compare(&answer, &generation.message),
            effort: verdict.effort,
            ..reception.verdict
        };
        self.judge.witness.decoded(
            time,
            place,
            sink,
            verdict,
            &reception.evidence(&generation.codeword),
        );
        Ok(true)
    }

    fn closed(&mut self, time: Time, generation: &Generation, used: Time) -> Result<(), Error> {
        let Judge { place, verdicts, witness, control, .. } = &mut self.judge;
        for (sink, verdict) in verdicts
            .iter_mut()
            .enumerate()
            .filter(|(_, verdict)| verdict.outcome == Outcome::Deadline)
        {
            let reception = Reception::at_sink(self.network, generation, sink);
            *verdict = Verdict { latency: None, effort: verdict.effort, ..reception.verdict };
            witness.decoded(time, *place, sink, verdict, &reception.evidence(&generation.codeword));
        }
        witness.judged(*place, verdicts, used);
        control.check()
    }
}
