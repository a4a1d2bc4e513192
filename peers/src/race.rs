//! The method: how the sides are fed, timed and checked.
//!
//! - **Same data.** A race has many short rounds. Each draws a new input and gives it to every
//!   side, so no branch predictor can learn it.
//! - **Same treatment.** A side puts the input into its library's own types just before the clock
//!   starts, so every side finds it in the cache. All that the library does from there is timed,
//!   with whatever it allocates, copies and frees.
//! - **Checked.** In every round, the last answer of each side's timed loop is compared with the
//!   known one. The first round only checks: its times are thrown away.
//! - **Interleaved.** The sides take turns within a round, in a new order each time, so a noisy
//!   machine slows them alike. A side's figure is its median round.
//! - **Peers at their best.** Where a peer has several ways to do the work, they all run, and the
//!   table names the fastest.

use std::hint::black_box;
use std::time::Instant;

use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use crate::table::Row;

const ROUNDS: usize = 101;

/// The name of our own library.
const OURS: &str = "rlnc-sim";

/// One side's turn: it does the work on the stopwatch, and tells whether its answer was right.
type Turn<Input> = dyn Fn(&Input, &mut Stopwatch) -> bool;

/// One library's way of doing the work.
pub struct Side<Input> {
    library: &'static str,
    way: String,
    turn: Box<Turn<Input>>,
}

impl<Input> Side<Input> {
    /// The `way` in which `library` does the work. `turn` tells whether its answer was right.
    pub fn new(
        library: &'static str,
        way: impl Into<String>,
        turn: impl Fn(&Input, &mut Stopwatch) -> bool + 'static,
    ) -> Self {
        Self { library, way: way.into(), turn: Box::new(turn) }
    }

    /// The way in which we do the work.
    pub fn ours(way: &str, turn: impl Fn(&Input, &mut Stopwatch) -> bool + 'static) -> Self {
        Self::new(OURS, way, turn)
    }
}

/// The times of one side, one for each round.
#[derive(Default)]
pub struct Stopwatch {
    seconds_per_item: Vec<f64>,
}

impl Stopwatch {
    /// Times `work` on each of `items`, and returns the last answer. The others are dropped on the
    /// clock.
    pub fn time<Item, Answer>(
        &mut self,
        mut items: impl ExactSizeIterator<Item = Item> + DoubleEndedIterator,
        mut work: impl FnMut(Item) -> Answer,
    ) -> Answer {
        let count = items.len();
        let last = items.next_back().expect("a round has at least one item");
        let start = Instant::now();
        for item in &mut items {
            black_box(&work(item));
        }
        let answer = black_box(work(last));
        self.seconds_per_item.push(start.elapsed().as_secs_f64() / count as f64);
        answer
    }

    /// The median time of an item, without the first round.
    fn median(mut self) -> f64 {
        let times = &mut self.seconds_per_item[1..];
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }
}

/// One piece of work, and the sides that do it.
pub struct Race<Input> {
    /// The name of the work.
    pub work: String,
    /// The bytes of payload in one item, where throughput means something.
    pub bytes: Option<usize>,
    /// Draws the input of one round.
    pub draw: Box<dyn Fn(&mut SmallRng) -> Input>,
    /// Our side.
    pub ours: Side<Input>,
    /// The peers' sides, with those of one library next to each other.
    pub peers: Vec<Side<Input>>,
}

/// A [`Race`] on any type of input.
pub trait AnyRace {
    /// Keeps the peers whose rows contain `filter`, in either case, and tells whether any is left.
    fn narrow(&mut self, filter: &str) -> bool;

    /// Runs every round, and returns a row for each peer. Fails if any answer is wrong.
    fn run(&self) -> Result<Vec<Row>, String>;
}

impl<Input> AnyRace for Race<Input> {
    fn narrow(&mut self, filter: &str) -> bool {
        let matches = |name: &str| name.to_lowercase().contains(&filter.to_lowercase());
        self.peers.retain(|peer| matches(&self.work) || matches(peer.library));
        !self.peers.is_empty()
    }

    fn run(&self) -> Result<Vec<Row>, String> {
        let mut random = SmallRng::seed_from_u64(0);
        let mut ours = Stopwatch::default();
        let mut theirs: Vec<_> = self.peers.iter().map(|_| Stopwatch::default()).collect();
        let mut turns: Vec<_> = self.peers.iter().zip(&mut theirs).collect();
        turns.push((&self.ours, &mut ours));
        for _ in 0..=ROUNDS {
            let input = (self.draw)(&mut random);
            turns.shuffle(&mut random);
            for (Side { library, way, turn }, stopwatch) in &mut turns {
                if !turn(&input, stopwatch) {
                    return Err(format!("{}: {library}'s `{way}` gave a wrong answer", self.work));
                }
            }
        }

        let ours = ours.median();
        let medians: Vec<_> =
            self.peers.iter().zip(theirs.into_iter().map(Stopwatch::median)).collect();
        let fastest = medians
            .chunk_by(|(a, _), (b, _)| a.library == b.library)
            .filter_map(|ways| ways.iter().min_by(|(_, a), (_, b)| a.total_cmp(b)));
        let rows = fastest.map(|&(peer, theirs)| Row {
            work: self.work.clone(),
            peer: format!("{} `{}`", peer.library, peer.way),
            bytes: self.bytes,
            theirs,
            ours,
        });
        Ok(rows.collect())
    }
}

/// Frees one large block, after which glibc keeps the memory that it is given back. Otherwise a
/// side would pay for system calls and page faults that depend on who ran before it.
pub fn settle_allocator() {
    drop(black_box(Vec::<u8>::with_capacity(16 << 20)));
}
