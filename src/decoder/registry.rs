//! Decoders by name.

use std::fmt;
use std::sync::Arc;

use serde_json::{Map, Value};

use super::{Decoder, Options};
use crate::code::{Code, Family};
use crate::input::{InputError, suggest};

type Build = dyn Fn(&Code, &mut Options) -> Result<Box<dyn Decoder>, InputError> + Send + Sync;

/// A decoder, and its options in one spelling.
type Built = (Box<dyn Decoder>, Map<String, Value>);

/// A decoding algorithm: its name, the codes that it serves, and how to set it up for one.
#[derive(Clone)]
pub struct DecoderKind {
    pub(crate) name: String,
    pub(crate) families: Vec<Family>,
    pub(crate) version: u32,
    pub(crate) guarantee: String,
    pub(crate) cost: String,
    pub(crate) options: Vec<(String, String)>,
    build: Arc<Build>,
}

impl DecoderKind {
    /// An algorithm for codes of these `families`. `build` is called to check the options, once for
    /// each worker thread, and in a sweep again whenever a thread changes points.
    pub fn new(
        name: &str,
        families: &[Family],
        build: impl Fn(&Code, &mut Options) -> Result<Box<dyn Decoder>, InputError>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self {
            name: name.to_lowercase(),
            families: families.to_vec(),
            version: 1,
            guarantee: String::new(),
            cost: String::new(),
            options: Vec::new(),
            build: Arc::new(build),
        }
    }

    /// Says, for `rlnc-sim decoders`, what the algorithm corrects.
    #[must_use]
    pub fn guarantee(self, guarantee: &str) -> Self {
        Self { guarantee: guarantee.to_owned(), ..self }
    }

    /// Says, for `rlnc-sim decoders`, what a decode costs.
    #[must_use]
    pub fn cost(self, cost: &str) -> Self {
        Self { cost: cost.to_owned(), ..self }
    }

    /// Describes an option for `rlnc-sim decoders`.
    #[must_use]
    pub fn option(mut self, key: &str, meaning: &str) -> Self {
        self.options.push((key.to_owned(), meaning.to_owned()));
        self
    }

    /// Sets the version, at first 1. Raise it whenever an answer may change, so that a sweep never
    /// adds new counts to old ones.
    #[must_use]
    pub fn version(self, version: u32) -> Self {
        Self { version, ..self }
    }

    /// A decoder for `code`.
    pub(crate) fn build(&self, code: &Code, mut options: Options) -> Result<Built, InputError> {
        let decoder = (self.build)(code, &mut options)?;
        Ok((decoder, options.finish()?))
    }
}

impl fmt::Debug for DecoderKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} version {}", self.name, self.version)
    }
}

/// The decoders that scenarios can name. The default holds the built-in ones.
#[derive(Debug, Clone)]
pub struct Registry(Vec<DecoderKind>);

impl Default for Registry {
    fn default() -> Self {
        Self(super::built_in())
    }
}

impl Registry {
    /// Adds an algorithm. It takes the place of any other of its name, so that a built-in decoder
    /// of a later release cannot collide with it.
    pub fn register(&mut self, kind: DecoderKind) {
        self.0.retain(|known| known.name != kind.name);
        self.0.push(kind);
    }

    /// The decoder `name`, set up for `code`.
    pub fn build(
        &self,
        name: &str,
        code: &Code,
        options: Options,
    ) -> Result<Box<dyn Decoder>, InputError> {
        Ok(self.find_for(name, code.spec().family)?.build(code, options)?.0)
    }

    pub(crate) fn kinds(&self) -> &[DecoderKind] {
        &self.0
    }

    /// The algorithm `name`, in any letter case.
    pub(crate) fn find(&self, name: &str) -> Result<&DecoderKind, InputError> {
        self.0.iter().find(|kind| kind.name == name.to_lowercase()).ok_or_else(|| {
            InputError::new(format!("unknown decoder `{name}`"))
                .hint(suggest(name, self.0.iter().map(|kind| &kind.name)))
        })
    }

    /// The algorithm `name`, which must serve `family`.
    pub(crate) fn find_for(&self, name: &str, family: Family) -> Result<&DecoderKind, InputError> {
        let serves = |kind: &&DecoderKind| kind.families.contains(&family);
        Some(self.find(name)?).filter(serves).ok_or_else(|| {
            InputError::new(format!("`{name}` does not decode `{family}` codes"))
                .hint(suggest("", self.0.iter().filter(serves).map(|kind| &kind.name)))
        })
    }
}
