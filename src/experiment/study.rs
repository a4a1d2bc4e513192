//! A sweep's points, checked, and joined with what an earlier run stored.

use std::collections::HashMap;
use std::sync::Arc;

use super::results::{Grid, Results};
use super::{Control, Error, Point, Shard, Supervisor, engine};
use crate::input::InputError;
use crate::scenario::{Resolver, Sweep, digest};

/// The most rows in the results of one sweep.
const MAX_ROWS: usize = 250_000;

/// One shard of a sweep.
pub(crate) struct Study {
    pub results: Results,
    /// What was assumed in reading the scenario.
    pub notes: Vec<String>,
}

impl Study {
    /// Checks every point of `sweep`. None has run yet.
    pub fn new(
        sweep: &Sweep,
        resolver: &mut Resolver<'_>,
        shard: Shard,
    ) -> Result<Self, InputError> {
        // The results have a `trials` column anyway.
        let shown = |key: &&str| *key != "trials";
        let (mut points, mut notes, mut seen, mut identity) =
            (Vec::new(), Vec::new(), HashMap::new(), String::new());
        for index in 0..sweep.len() {
            let plan = sweep.plan(index, resolver)?;
            let decoders: usize = plan.schemes.iter().map(|scheme| scheme.decoders.len()).sum();
            let rows = sweep.len().saturating_mul(
                decoders * (1 + plan.map.as_ref().map_or(0, |map| map.sinks.len())),
            );
            crate::input::within_limit("the number of rows in the results", rows, MAX_ROWS)
                .map_err(|error| sweep.error(error))?;

            let fingerprint = plan.settings.fingerprint();
            identity += &format!(
                "{fingerprint} {} {};",
                plan.goal.trials,
                plan.goal.min_failures.unwrap_or(0)
            );
            if let Some(twin) = seen.insert(fingerprint, index) {
                let cause = format!(
                    "two points are the same experiment: ({}) and ({})",
                    sweep.describe(twin),
                    sweep.describe(index)
                );
                return Err(sweep.error(InputError::new(cause).hint("remove the repeated value")));
            }
            let values = sweep.keys().zip(sweep.values(index)).filter(|(key, _)| shown(key));
            points.push(Point::new(index, values.map(|(_, value)| value).collect(), &plan, shard));
            let new: Vec<_> = plan.notes.into_iter().filter(|note| !notes.contains(note)).collect();
            notes.extend(new);
        }
        let keys = sweep.keys().filter(shown).map(str::to_owned).collect();
        let grid = Grid { keys, points: points.len(), fingerprint: digest(identity.as_bytes()) };
        Ok(Self { results: Results { grid, points }, notes })
    }

    /// Runs what is left to do.
    pub fn run(
        &mut self,
        sweep: &Sweep,
        resolver: &mut Resolver<'_>,
        control: &Control,
        supervisor: &mut dyn Supervisor,
    ) -> Result<(), Error> {
        let plan_of = |point: &Point| match sweep.plan(point.index, resolver)? {
            plan if plan.settings == point.settings => Ok(Arc::new(plan)),
            _ => Err(sweep.error(InputError::new("a topology file changed while the sweep ran"))),
        };
        engine::run(&mut self.results.points, plan_of, control, supervisor)
    }
}
