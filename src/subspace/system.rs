//! Linear equations over an extension field.

use crate::field::{Element, Extension, is_zero};

/// Equations in a fixed number of unknowns, kept in reduced echelon form as they arrive.
///
/// An equation is a vector over E: the factors of the unknowns, then one or more right-hand sides.
pub(crate) struct System {
    extension: Extension,
    /// For each unknown, the equation that has it as its pivot.
    solved: Vec<Option<Vec<u64>>>,
    rank: usize,
}

impl System {
    pub fn new(extension: Extension, unknowns: usize) -> Self {
        Self { extension, solved: vec![None; unknowns], rank: 0 }
    }

    /// Whether the equations so far leave no unknown free.
    pub fn is_determined(&self) -> bool {
        self.rank == self.solved.len()
    }

    /// Each unknown that is not free, in order, with the equation that has 1 for it and 0 for the
    /// other such unknowns.
    pub fn pivots(&self) -> impl Iterator<Item = (usize, &[u64])> {
        self.solved
            .iter()
            .enumerate()
            .filter_map(|(unknown, equation)| Some((unknown, equation.as_deref()?)))
    }

    /// Adds an equation. One whose left side follows from earlier ones is dropped unchecked.
    pub fn add(&mut self, mut equation: Vec<u64>) {
        let (e, width) = (self.extension, self.extension.width());
        let clear = |target: &mut [u64], source: &[u64], unknown: usize| {
            let factor = Element::from_slice(&target[unknown * width..][..width]);
            if !is_zero(&factor) {
                e.subtract_scaled(target, source, &factor);
            }
        };
        for (unknown, known) in self.solved.iter().enumerate() {
            known.iter().for_each(|known| clear(&mut equation, known, unknown));
        }
        let mut factors = equation.chunks(width).take(self.solved.len()).enumerate();
        let Some((pivot, unit)) = factors.find_map(|(i, factor)| Some((i, e.inverse(factor)?)))
        else {
            return;
        };
        e.scale(&mut equation, &unit);
        self.solved.iter_mut().flatten().for_each(|known| clear(known, &equation, pivot));
        self.solved[pivot] = Some(equation);
        self.rank += 1;
    }

    /// The value of each unknown in turn, for each right-hand side, once all are determined.
    pub fn solution(&self) -> Option<Vec<u64>> {
        let sides = self.solved.len() * self.extension.width();
        let values = self.solved.iter().flatten().flat_map(|equation| &equation[sides..]);
        self.is_determined().then(|| values.copied().collect())
    }
}
