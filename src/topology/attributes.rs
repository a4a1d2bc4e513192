//! What a file says about a node or an edge, beyond where it is in the graph.

use std::sync::Arc;

use crate::input::{InputError, within_limit};

/// The most attributes of one node or edge.
pub(super) const MAX_ATTRIBUTES: usize = 128;
/// The longest name of an attribute, and the longest spelling of a number, in bytes.
const MAX_WORD: usize = 512;

/// Values by name, as the file spells them. The text is shared, so that a long default costs
/// little however many edges inherit it.
#[derive(Debug, Clone, Default)]
pub(super) struct Attributes(Vec<(Arc<str>, Arc<str>)>);

impl Attributes {
    /// Sets an attribute, in place of any earlier value.
    pub fn set(
        &mut self,
        name: impl Into<Arc<str>>,
        value: impl Into<Arc<str>>,
    ) -> Result<(), InputError> {
        let (name, value) = (name.into(), value.into());
        within_limit("the length of an attribute's name", name.len(), MAX_WORD)?;
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some((_, slot)) => *slot = value,
            None => {
                let what = "the number of attributes of one node or edge";
                within_limit(what, self.len() + 1, MAX_ATTRIBUTES)?;
                self.0.push((name, value));
            }
        }
        Ok(())
    }

    /// Sets every attribute that `other` has.
    pub fn overlay(&mut self, other: &Self) -> Result<(), InputError> {
        other.0.iter().try_for_each(|(name, value)| self.set(name.clone(), value.clone()))
    }

    /// The value of an attribute.
    pub fn get(&self, name: &str) -> Option<&Arc<str>> {
        self.0.iter().find(|(known, _)| **known == *name).map(|(_, value)| value)
    }

    /// The value of an attribute whose name may be in any letter case.
    pub fn get_ignoring_case(&self, name: &str) -> Option<&Arc<str>> {
        self.0.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// The names, in the order in which they were first set.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| &**name)
    }

    /// The number of attributes.
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

/// The finite number that `text` spells, if it spells one.
pub(super) fn finite(text: &str) -> Option<f64> {
    let text = Some(text).filter(|text| text.len() <= MAX_WORD)?;
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}
