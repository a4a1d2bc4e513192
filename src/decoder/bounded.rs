//! The classical decoder, up to half the minimum distance.

use super::{Budget, Decoder, DecoderKind, Failure, interleaved, interpolation};
use crate::code::{Code, Family};
use crate::random::Random;
use crate::subspace::Subspace;

pub(super) fn kind() -> DecoderKind {
    DecoderKind::new("bounded", &[Family::Spread, Family::Gabidulin], |code, options| {
        Ok(Box::new(Bounded {
            code: code.clone(),
            budget: Budget::read(options, interpolation::PRODUCTS)?,
        }))
    })
    .guarantee("Succeeds exactly when d + t is below half the distance, against any errors.")
    .cost("About m·k products in the extension field for each block.")
    .option("budget", interpolation::BUDGET_HELP)
}

/// Kötter and Kschischang's decoder, run on the header and one block at a time. Dropping the other
/// blocks adds no deletions and no insertions, so each is within reach if the whole is.
struct Bounded {
    code: Code,
    budget: Budget,
}

impl Decoder for Bounded {
    fn decode(&mut self, received: &Subspace, _: &mut Random) -> Result<Subspace, Failure> {
        let within_reach = |distance: usize| 2 * distance < self.code.distance();
        if !within_reach(received.dimension().abs_diff(self.code.codeword_dimension())) {
            return Err(Failure::NoCandidate);
        }
        match interleaved::decode(&self.code, received, 1, self.budget) {
            Ok(codeword) if within_reach(codeword.distance(received)) => Ok(codeword),
            Err(Failure::Budget) => Err(Failure::Budget),
            _ => Err(Failure::NoCandidate),
        }
    }
}
