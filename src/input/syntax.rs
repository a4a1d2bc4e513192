//! TOML as a plain tree, and advice on the usual slips in writing it.

use serde_json::{Map, Number, Value};
use toml::de::DeValue;

use super::{InputError, Text};

/// The tree of a value. Dates, NaN and infinities are refused, since no key takes them.
pub(super) fn convert(value: &DeValue<'_>) -> Result<Value, InputError> {
    Ok(match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix())
            .ok()
            .and_then(Number::from_i128)
            .ok_or_else(|| InputError::new(format!("{number} is over the limit of 64 bits")))?
            .into(),
        DeValue::Float(number) => {
            let parsed: f64 = number.as_str().parse().unwrap_or(f64::NAN);
            let kind = if parsed.is_nan() { "NaN" } else { "infinite" };
            Number::from_f64(parsed)
                .ok_or_else(|| {
                    InputError::new(format!("{number} is {kind}; give a finite number"))
                })?
                .into()
        }
        DeValue::Datetime(date) => {
            return Err(InputError::new(format!("{date} is a date")).hint("put a name in quotes"));
        }
        DeValue::Array(items) => items
            .iter()
            .enumerate()
            .map(|(index, item)| convert(item.get_ref()).map_err(|error| error.under(index)))
            .collect::<Result<_, _>>()?,
        DeValue::Table(table) => table
            .iter()
            .map(|(key, item)| match convert(item.get_ref()) {
                Ok(item) => Ok((key.get_ref().to_string(), item)),
                Err(error) => Err(error.under(key.get_ref())),
            })
            .collect::<Result<Map<_, _>, _>>()?
            .into(),
    })
}

pub(super) fn syntax_error(text: &Text, error: &toml::de::Error) -> InputError {
    let (message, offset) = (error.message(), error.span().map(|span| span.start));
    let rest = offset.and_then(|offset| text.content().get(offset..)).unwrap_or_default();
    let problem = match advice(message, rest) {
        _ if message.contains("recurs") => {
            InputError::new("the nesting is over the limit of 80 levels")
        }
        Some(hint) => InputError::new(format!("invalid TOML: {message}")).hint(hint),
        None => InputError::new(format!("invalid TOML: {message}")),
    };
    match offset {
        Some(offset) => text.at_offset(offset, problem),
        None => problem.at(text.name()),
    }
}

/// What to do about the parser's `message`; `rest` is the text from the fault on.
fn advice(message: &str, rest: &str) -> Option<&'static str> {
    Some(match rest.as_bytes() {
        _ if message.contains("escape") || message.contains("unicode") => {
            r"write a path with / or in single quotes: '..\maps\net.gml'"
        }
        _ if message.contains("duplicate") => {
            "keep one of the two; a table that repeats has double brackets, as in [[scheme]]"
        }
        _ if rest.lines().next().is_some_and(|line| line.contains('\u{a0}')) => {
            "the line has a no-break space; type an ordinary one"
        }
        _ if rest.starts_with(['“', '”', '„', '‘', '’']) => r#"use straight quotes: "…""#,
        [b',', b'0'..=b'9', ..] => "write a number with a decimal point and no commas, as in 0.05",
        [b'0'..=b'9' | b'.', ..] => "write a number as in 0.05, 1e6 or 10000, without a unit",
        _ if message.contains("must be quoted") => "put a word or a path in quotes",
        _ => return None,
    })
}
