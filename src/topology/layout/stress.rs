//! A layout in which the distance between two nodes is close to the hops between them.

use super::{Point, centre, hops};
use crate::random::Random;

/// How often each pair of nodes is adjusted.
const ROUNDS: u32 = 30;
/// The share of its error that the last round takes off an edge's length.
const LAST_STEP: f64 = 0.05;

/// Minimises Σ (distance − hops)² / hops² over all pairs by stochastic gradient descent: each pair
/// in turn moves towards its right distance, by steps that shrink from round to round.
pub(super) fn arrange(neighbours: &[Vec<usize>]) -> Vec<Point> {
    let mut pairs = Vec::new();
    for a in 0..neighbours.len() {
        pairs.extend(hops(neighbours, a).into_iter().take(a).enumerate().map(|(b, d)| (a, b, d)));
    }
    let diameter = pairs.iter().filter_map(|pair| pair.2).max().unwrap_or(1) as f64;
    // Separate components keep this far apart, and are otherwise free.
    let gap = 1.0 + diameter / 5.0;

    let mut random = Random::new(0);
    let mut points: Vec<_> =
        neighbours.iter().map(|_| Point { x: random.unit(), y: random.unit() }).collect();
    let first_step = diameter * diameter;
    for round in 0..ROUNDS {
        let progress = f64::from(round) / f64::from(ROUNDS - 1);
        let step = first_step * libm::pow(LAST_STEP / first_step, progress);
        for last in (1..pairs.len()).rev() {
            pairs.swap(last, random.below(last + 1));
        }
        for &(a, b, hops) in &pairs {
            let (p, q) = (points[a], points[b]);
            let distance = p.distance(q).max(f64::EPSILON);
            let wanted = hops.map_or(distance.max(gap), |hops| hops as f64);
            let share = (step / (wanted * wanted)).min(1.0) * (1.0 - wanted / distance) / 2.0;
            (points[a], points[b]) = (p.towards(q, share), q.towards(p, share));
        }
    }
    level(&points)
}

/// Turns `points` so that their longest axis is horizontal.
fn level(points: &[Point]) -> Vec<Point> {
    let middle = centre(points.iter().copied());
    let offsets = || points.iter().map(|point| (point.x - middle.x, point.y - middle.y));
    let skew: f64 = offsets().map(|(x, y)| 2.0 * x * y).sum();
    let stretch: f64 = offsets().map(|(x, y)| x * x - y * y).sum();
    let (sin, cos) = libm::sincos(libm::atan2(skew, stretch) / 2.0);
    offsets().map(|(x, y)| Point { x: x * cos + y * sin, y: y * cos - x * sin }).collect()
}
