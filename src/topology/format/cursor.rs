//! A place in a text that moves forwards: what the readers of GML, DOT and SNDlib share.

use std::fmt::Display;

use crate::input::{InputError, Text};

/// The part of a text that is still to be read.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    text: &'a Text,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    /// A cursor at the start of `text`.
    pub fn new(text: &'a Text) -> Self {
        Self { text, rest: text.content() }
    }

    /// What has not been read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Reads `bytes` bytes, which must end at a character's boundary.
    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    /// Reads characters for as long as they are `wanted`.
    pub fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    /// Reads white space and comments: from `#` or `//` to the end of the line, and `/* … */`.
    pub fn skip_blanks(&mut self) -> Result<(), InputError> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with('#') || self.rest.starts_with("//") {
                self.take_while(|c| c != '\n');
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                let (_, after) =
                    comment.split_once("*/").ok_or_else(|| self.unclosed("comment"))?;
                self.rest = after;
            } else {
                return Ok(());
            }
        }
    }

    /// Reads blanks, and then `symbol` if that comes next.
    pub fn eat(&mut self, symbol: &str) -> Result<bool, InputError> {
        self.skip_blanks()?;
        Ok(self.rest.strip_prefix(symbol).inspect(|rest| self.rest = rest).is_some())
    }

    /// Reads blanks and then `symbol`, which must come next.
    pub fn expect(&mut self, symbol: &str) -> Result<(), InputError> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.expected(format_args!("`{symbol}`"))) }
    }

    /// Reads blanks, and tells whether they end the text.
    pub fn at_end(&mut self) -> Result<bool, InputError> {
        self.skip_blanks()?;
        Ok(self.rest.is_empty())
    }

    /// Places `error` on the cursor's line, unless it has a place.
    pub fn locate(&self, error: InputError) -> InputError {
        let last = self.text.content().trim_end().len();
        self.text.at_offset((self.text.content().len() - self.rest.len()).min(last), error)
    }

    /// The error for finding something else than `what` here.
    pub fn expected(&self, what: impl Display) -> InputError {
        self.locate(InputError::new(match self.rest.split_whitespace().next() {
            Some(found) => format!("expected {what}, found `{found:.30}`"),
            None => format!("expected {what}, found the end of the file"),
        }))
    }

    /// The error for a `what` that opens here and never closes.
    pub fn unclosed(&self, what: &str) -> InputError {
        self.locate(InputError::new(format!("this {what} is never closed")))
    }
}
