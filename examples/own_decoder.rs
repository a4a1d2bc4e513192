//! A decoder written outside the crate, compared with a built-in one.
//!
//! Run it with `cargo run --release --example own_decoder`. To get the whole command line with the
//! new decoder in it, end `main` with `rlnc_sim::cli::main(&registry)` instead.

use rlnc_sim::{
    Code, Decoder, DecoderKind, Failure, Family, Random, Registry, Scenario, Subspace, Vector,
};

/// Draws subspaces of R of the right dimension until one is a codeword. It cannot repair a
/// deletion, and it needs about q^(kt) draws to shed t insertions.
struct Lottery {
    code: Code,
    draws: u64,
}

impl Decoder for Lottery {
    fn decode(&mut self, received: &Subspace, random: &mut Random) -> Result<Subspace, Failure> {
        let (ambient, k) = (self.code.ambient(), self.code.codeword_dimension());
        if received.dimension() < k {
            return Err(Failure::NoCandidate);
        }
        let mut vector = Vector::zero(ambient);
        for _ in 0..self.draws {
            let mut ticket = Subspace::zero(ambient);
            while ticket.dimension() < k {
                received.sample(&mut vector, random);
                ticket.insert(&vector);
            }
            if self.code.message(&ticket).is_some() {
                return Ok(ticket);
            }
        }
        Err(Failure::Budget)
    }
}

const SCENARIO: &str = r#"
q = 2
channel = { deletions = 0, insertions = 2 }

[[scheme]]
code = "spread"
k = 4
n = 16
decoders = ["bounded", "lottery", { use = "lottery", name = "patient", draws = 5000 }]
"#;

fn main() -> Result<(), rlnc_sim::Error> {
    let mut registry = Registry::default();
    registry.register(DecoderKind::new(
        "lottery",
        &[Family::Spread, Family::Gabidulin],
        |code, options| {
            let draws = options.whole_or("draws", 1..=1_000_000, 500)?;
            Ok(Box::new(Lottery { code: code.clone(), draws }))
        },
    ));
    for row in rlnc_sim::run(&Scenario::parse(SCENARIO)?, &registry)? {
        println!(
            "{:8} delivered {:4} of {} in {:.1} µs each",
            row.decoder, row.delivered, row.trials, row.decode_us
        );
    }
    Ok(())
}
