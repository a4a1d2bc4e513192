//! The `[sweep]` table: a grid of points, each a scenario of its own.

use serde_json::{Map, Value, json};

use super::range::Range;
use super::{Plan, Resolver, Scenario};
use crate::input::{InputError, Origin, Under, from_value, within_limit};

pub(super) const MAX_POINTS: usize = 100_000;
/// The table of keys that move together.
const LOCKSTEP: &str = "lockstep";

/// The product of some axes. The first varies slowest.
#[derive(Debug)]
pub(crate) struct Sweep {
    base: Scenario,
    /// Each axis is one key, or several in lockstep.
    axes: Vec<Vec<Swept>>,
    points: usize,
}

#[derive(Debug)]
struct Swept {
    key: String,
    /// Where the file has it.
    origin: String,
    values: Vec<Value>,
}

impl Sweep {
    /// The grid of `scenario`: one point if it has no `[sweep]`. A key that was overridden on the
    /// command line stays at that value.
    pub fn new(scenario: &Scenario) -> Result<Self, InputError> {
        Self::read(scenario).under("sweep").map_err(|error| scenario.document.locate(error))
    }

    fn read(scenario: &Scenario) -> Result<Self, InputError> {
        let mut axes = Vec::new();
        for (key, value) in
            &from_value::<Map<String, Value>>(scenario.sweep.as_ref().unwrap_or(&json!({})))?
        {
            match (key.as_str(), value) {
                (LOCKSTEP, Value::Array(groups)) => {
                    for (index, group) in groups.iter().enumerate() {
                        axes.push(lockstep(group, &format!("{key}.{index}"))?);
                    }
                }
                (LOCKSTEP, group) => axes.push(lockstep(group, key)?),
                _ => axes.extend(leaves(key, key, value)?.into_iter().map(|swept| vec![swept])),
            }
        }
        let mut paths = Vec::new();
        for axis in &mut axes {
            let together = axis.len() > 1;
            for swept in axis {
                let path = scenario.document.canonical(&swept.key).under(&swept.origin)?;
                if paths.contains(&path) {
                    return Err(InputError::new("this key is swept twice").under(&swept.origin));
                }
                if scenario.overridden.contains(&path) {
                    if together {
                        return Err(InputError::new("a key in lockstep cannot be set alone")
                            .under(&swept.origin));
                    }
                    let value = path.split('.').try_fold(scenario.document.tree(), |node, part| {
                        node.get(part).or_else(|| node.get(part.parse::<usize>().ok()?))
                    });
                    swept.values = value.into_iter().cloned().collect();
                }
                paths.push(path);
            }
        }
        let points =
            axes.iter().fold(1usize, |points, axis| points.saturating_mul(axis[0].values.len()));
        within_limit("the number of sweep points", points, MAX_POINTS)?;
        Ok(Self { base: scenario.clone(), axes, points })
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.points
    }

    /// The swept keys.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.axes.iter().flatten().map(|swept| swept.key.as_str())
    }

    /// The value of each swept key at a point, as text.
    pub fn values(&self, point: usize) -> Vec<String> {
        let text = |value: &Value| match value {
            Value::String(text) => text.clone(),
            Value::Number(number) if number.is_f64() => {
                number.as_f64().unwrap_or_default().to_string()
            }
            _ => value.to_string(),
        };
        self.choices(point).map(|(_, value)| text(value)).collect()
    }

    /// A point as `key = value, …`.
    pub fn describe(&self, point: usize) -> String {
        let pairs =
            self.keys().zip(self.values(point)).map(|(key, value)| format!("{key} = {value}"));
        pairs.collect::<Vec<_>>().join(", ")
    }

    /// The plan of a point.
    pub fn plan(&self, point: usize, resolver: &mut Resolver<'_>) -> Result<Plan, InputError> {
        let mut scenario = self.base.clone();
        for (swept, value) in self.choices(point) {
            scenario.document.set(
                &swept.key,
                value.clone(),
                Origin::Key(format!("sweep.{}", swept.origin)),
            )?;
        }
        resolver.plan(&scenario).map_err(|error| match self.axes.is_empty() {
            true => error,
            false => error.during(format!("at the point {}", self.describe(point))),
        })
    }

    /// An error about the grid as a whole.
    pub fn error(&self, error: InputError) -> InputError {
        self.base.document.locate(error.under("sweep"))
    }

    fn choices(&self, point: usize) -> impl Iterator<Item = (&Swept, &Value)> {
        let mut stride = self.points;
        self.axes.iter().flat_map(move |axis| {
            let len = axis[0].values.len();
            stride /= len;
            let index = point / stride % len;
            axis.iter().map(move |swept| (swept, &swept.values[index]))
        })
    }
}

/// Gives a swept key other values, in the place where the table has it if it does.
pub(super) fn replace(table: &mut Value, key: &str, values: Value) {
    let holds = |group: &&mut Value| group.get(key).is_some();
    let group = match table.get_mut(LOCKSTEP) {
        Some(Value::Array(groups)) => groups.iter_mut().find(holds),
        group => group.filter(holds),
    };
    if let Some(group) = group {
        group[key] = values;
    } else if let Value::Object(table) = table {
        table.insert(key.to_owned(), values);
    }
}

fn lockstep(group: &Value, origin: &str) -> Result<Vec<Swept>, InputError> {
    let mut axis = Vec::new();
    for (key, value) in &from_value::<Map<String, Value>>(group).under(origin)? {
        axis.extend(leaves(key, &format!("{origin}.{key}"), value)?);
    }
    let first = axis.first().ok_or_else(|| InputError::new("it has no keys").under(origin))?;
    if let Some(other) = axis.iter().find(|swept| swept.values.len() != first.values.len()) {
        let cause = format!(
            "it has {} values, but `{}` in lockstep with it has {}",
            other.values.len(),
            first.key,
            first.values.len()
        );
        return Err(InputError::new(cause).under(&other.origin));
    }
    Ok(axis)
}

/// The keys under `value`. A dotted key without quotes arrives as nested tables.
fn leaves(key: &str, origin: &str, value: &Value) -> Result<Vec<Swept>, InputError> {
    let values = match value {
        Value::Array(values) if values.is_empty() => {
            Err(InputError::new("the list of values is empty"))
        }
        Value::Array(values) => Ok(values.clone()),
        Value::Object(table)
            if table.is_empty()
                || ["from", "to"]
                    .iter()
                    .any(|end| table.get(*end).is_some_and(Value::is_number)) =>
        {
            from_value(value).and_then(Range::values)
        }
        Value::Object(table) => {
            let below = table.iter().map(|(part, value)| {
                leaves(&format!("{key}.{part}"), &format!("{origin}.{part}"), value)
            });
            return Ok(below.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect());
        }
        _ => Err(InputError::new(format!("expected a list or a range, found {value}"))
            .hint("write [1, 2] or { from = 1, to = 8 }; a fixed value belongs outside [sweep]")),
    };
    Ok(vec![Swept {
        key: key.to_owned(),
        origin: origin.to_owned(),
        values: values.under(origin)?,
    }])
}
