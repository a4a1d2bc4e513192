//! The shards of a sweep, added up to the result of one machine.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::results::{self, Results};
use super::{Point, Shard, Status};
use crate::input::InputError;

/// The most missing shards that an error lists.
const LISTED: usize = 20;

/// The whole sweep, if the files at `paths` hold each of its shards once, finished.
pub(crate) fn merge(paths: &[PathBuf]) -> Result<Results, InputError> {
    let mut shards = BTreeMap::<u64, (&Path, Results)>::new();
    for path in paths {
        let Some(part) = results::read(path)? else { continue };
        let shard = part.points[0].shard;
        if let Some((other, first)) = shards.values().next() {
            check_alike(&part, first, other).map_err(|error| error.at(path.display()))?;
        }
        if let Some((other, _)) = shards.insert(shard.index(), (path, part)) {
            return Err(InputError::new(format!(
                "shard {shard} is given twice, also as {}",
                other.display()
            ))
            .hint("name each shard once")
            .at(path.display()));
        }
    }
    let (_, first) = shards
        .values()
        .next()
        .ok_or_else(|| InputError::new("no point has run in any of these files"))?;
    let (grid, count, any_goal) =
        (first.grid.clone(), first.points[0].shard.count(), first.points[0].goal);

    let mut parts = BTreeMap::<usize, Vec<Point>>::new();
    let given: BTreeMap<_, _> = shards.iter().map(|(&index, (path, _))| (index, *path)).collect();
    for point in shards.into_values().flat_map(|(_, part)| part.points) {
        parts.entry(point.index).or_default().push(point);
    }
    let mut points = Vec::new();
    for index in 0..grid.points {
        let mut parts = parts.remove(&index).unwrap_or_default();
        let goal = parts.first().map_or(any_goal, |point| point.goal);
        parts.retain(|part| part.status() != Status::Unfinished);
        let owed: Vec<u64> = match goal.min_failures {
            // After points were added, a finished one may lie with the shard that had it before.
            Some(_) if !parts.is_empty() => {
                parts.truncate(1);
                Vec::new()
            }
            Some(_) => vec![index as u64 % count],
            None => (0..count.min(goal.trials))
                .filter(|shard| {
                    parts.binary_search_by_key(shard, |part| part.shard.index()).is_err()
                })
                .collect(),
        };
        let whole = parts.into_iter().reduce(|mut whole, part| {
            whole.absorb(part.trials, part.series.into_iter().map(|series| series.tally));
            whole
        });
        match whole.filter(|_| owed.is_empty()) {
            Some(whole) => points.push(Point { shard: Shard::WHOLE, ..whole }),
            None => return Err(incomplete(&owed, count, &given)),
        }
    }
    Ok(Results { grid, points })
}

fn check_alike(part: &Results, first: &Results, first_path: &Path) -> Result<(), InputError> {
    let (ours, theirs) = (&part.points[0], &first.points[0]);
    let difference = if ours.shard.count() != theirs.shard.count() {
        format!("this is shard {}, and that is shard {}", ours.shard, theirs.shard)
    } else if part.grid == first.grid {
        return Ok(());
    } else if ours.goal != theirs.goal {
        "their `trials` or `min_failures` differ".to_owned()
    } else {
        Some(part.difference_from(theirs))
            .filter(|text| !text.is_empty())
            .unwrap_or("their points differ".to_owned())
    };
    Err(InputError::new(format!(
        "this is not of the same sweep as {}: {difference}",
        first_path.display()
    )))
}

fn incomplete(owed: &[u64], count: u64, given: &BTreeMap<u64, &Path>) -> InputError {
    let describe = |shard: &u64| match given.get(shard) {
        Some(path) => format!("shard {shard}/{count} is unfinished ({})", path.display()),
        None => format!("shard {shard}/{count} is missing"),
    };
    let more = if owed.len() > LISTED {
        format!(", and {} more", owed.len() - LISTED)
    } else {
        String::new()
    };
    let listed: Vec<_> = owed.iter().take(LISTED).map(describe).collect();
    InputError::new(format!("{}{more}", listed.join(", ")))
        .hint("run the same `sweep` command again: it does only what is left")
}
