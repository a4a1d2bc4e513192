//! The JSON lines that `rlnc-sim decode` and external decoders speak.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Failure;
use crate::code::{Code, CodeSpec};
use crate::field::{Field, Symbol};
use crate::input::{InputError, Under, Whole, from_value, within_limit};
use crate::subspace::{Ambient, Subspace};

/// The longest line, in bytes.
pub(crate) const MAX_LINE_BYTES: u64 = 32 << 20;
/// The most rows in a line.
const MAX_ROWS: usize = 1 << 16;
/// The most values in a line, and the most lists and keys. In memory each takes far more than its text.
const MAX_PARTS: (usize, usize) = (8_000_000, 200_000);

/// The keys that name a code, in a case as in a scenario's scheme.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct CodeKeys {
    pub code: String,
    pub q: Whole,
    pub k: Whole,
    pub n: Whole,
    pub dimension: Option<Whole>,
    pub interleave: Option<Whole>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modulus: Option<Vec<Whole>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base_modulus: Option<Vec<Whole>>,
}

impl CodeKeys {
    /// The keys of `code`, with its moduli spelt out.
    pub fn of(code: &Code) -> Self {
        let (spec, field) = (code.spec(), code.ambient().field());
        let list = |symbols: &[Symbol]| symbols.iter().map(|&c| Whole(c.into())).collect();
        Self {
            code: spec.family.to_string(),
            q: Whole(field.order().into()),
            k: Whole(spec.k as u64),
            n: Whole(spec.n as u64),
            dimension: Some(Whole(spec.dimension as u64)),
            interleave: Some(Whole(spec.interleave as u64)),
            modulus: code.modulus().map(list),
            base_modulus: (field.order() != field.characteristic()).then(|| list(field.modulus())),
        }
    }

    /// The code that the keys name.
    pub fn build(&self) -> Result<Code, InputError> {
        let family = self.code.parse().map_err(|error: InputError| error.under("code"))?;
        let mut field = Field::new(self.q.0).under("q")?;
        if let Some(modulus) = &self.base_modulus {
            field = symbols(field, modulus)
                .and_then(|modulus| Field::with_modulus(self.q.0, &modulus))
                .under("base_modulus")?;
        }
        let mut spec = CodeSpec::new(family, self.k.size(), self.n.size());
        spec.dimension = self.dimension.map_or(1, Whole::size);
        spec.interleave = self.interleave.map_or(1, Whole::size);
        let modulus = self.modulus.as_ref().map(|modulus| symbols(field, modulus));
        spec.modulus = modulus.transpose().under("modulus")?;
        Code::new(field, &spec)
    }
}

fn symbols(field: Field, values: &[Whole]) -> Result<Vec<Symbol>, InputError> {
    values.iter().map(|value| field.symbol(value.0)).collect()
}

/// The span of rows as a line gives them.
fn span(ambient: Ambient, rows: &[Vec<Whole>]) -> Result<Subspace, InputError> {
    within_limit("the number of rows", rows.len(), MAX_ROWS)?;
    let read = |(index, row): (usize, &Vec<Whole>)| symbols(ambient.field(), row).under(index);
    Subspace::from_rows(ambient, &rows.iter().enumerate().map(read).collect::<Result<Vec<_>, _>>()?)
}

fn parse(line: &str) -> Result<Value, InputError> {
    let count = |marks: &[u8]| line.bytes().filter(|byte| marks.contains(byte)).count();
    within_limit("the number of values in the line", count(b","), MAX_PARTS.0)?;
    within_limit("the number of lists and keys in the line", count(b"[{:"), MAX_PARTS.1)?;
    serde_json::from_str(line).map_err(|error| {
        let cause = error.to_string().replace("at line 1 column", "at column");
        InputError::new(format!("invalid JSON: {cause}"))
            .hint("write one whole object on each line")
    })
}

/// A question: which codeword did these rows come from?
#[derive(Debug, Deserialize)]
pub(crate) struct Case {
    pub code: CodeKeys,
    received: Vec<Vec<Whole>>,
    /// The seed of a randomised decoder. A key of that name with another meaning is ignored.
    #[serde(default)]
    seed: Value,
}

impl Case {
    pub fn parse(line: &str) -> Result<Self, InputError> {
        let tree = parse(line)?;
        // Other keys are ignored, but a misspelt one here would silently name another code.
        const KEYS: [&str; 10] = [
            "code",
            "q",
            "k",
            "n",
            "dimension",
            "interleave",
            "modulus",
            "base_modulus",
            "name",
            "decoders",
        ];
        let keys = tree["code"].as_object().into_iter().flat_map(|code| code.keys());
        if let Some((key, known)) =
            keys.filter_map(|key| Some((key, crate::input::slip_for(key, &KEYS)?))).next()
        {
            return Err(InputError::unknown_key(key)
                .hint(format!("did you mean `{known}`?"))
                .under("code"));
        }
        from_value(&tree)
    }

    /// The line that asks about `received`.
    pub fn line(code: &CodeKeys, received: &Subspace, seed: u64) -> Value {
        json!({ "code": code, "received": received.to_rows(), "seed": seed })
    }

    pub fn received(&self, ambient: Ambient) -> Result<Subspace, InputError> {
        span(ambient, &self.received).under("received")
    }

    pub fn seed(&self) -> Option<u64> {
        self.seed.as_u64()
    }
}

/// The line that gives a decoder's answer.
pub(crate) fn answer_line(answer: &Result<Subspace, Failure>) -> Value {
    match answer {
        Ok(codeword) => json!({ "status": "decoded", "codeword": codeword.to_rows() }),
        Err(failure) => json!({ "status": "failed", "reason": failure.to_string() }),
    }
}

/// The answer in a line. A reason other than `tie` or `budget` counts as no candidate.
pub(super) fn parse_answer(
    ambient: Ambient,
    line: &str,
) -> Result<Result<Subspace, Failure>, InputError> {
    #[derive(Deserialize)]
    #[serde(tag = "status", rename_all = "lowercase")]
    enum Answer {
        Decoded { codeword: Vec<Vec<Whole>> },
        Failed { reason: Option<String> },
    }
    Ok(match from_value(&parse(line)?)? {
        Answer::Decoded { codeword } => Ok(span(ambient, &codeword).under("codeword")?),
        Answer::Failed { reason } => Err(match reason.as_deref() {
            Some("tie") => Failure::Tie,
            Some("budget") => Failure::Budget,
            _ => Failure::NoCandidate,
        }),
    })
}
