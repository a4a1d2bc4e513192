//! The file formats.

mod native;

use super::builder::Builder;
use crate::input::{InputError, Text};

/// Reads `text` in the format that it is in.
pub(super) fn read(text: &Text) -> Result<Builder, InputError> {
    native::read(text)
}
