//! The event queue.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::Time;

/// Something due to happen to the generation in a `slot` of the simulator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Event {
    /// The next generation starts.
    Start,
    /// A `packet` reaches the head of a link.
    Arrive { slot: u32, link: u32, packet: u32 },
    /// A link has its turn number `tick` to send.
    Send { slot: u32, link: u32, tick: u32 },
}

/// Events in order of time. At one instant sends come last, and other ties break first in, first
/// out.
#[derive(Default)]
pub(super) struct Queue {
    now: Time,
    pushed: u64,
    /// The events other than sends, and the sends.
    lanes: [Lane; 2],
}

impl Queue {
    /// Empties the queue and sets the clock back to zero.
    pub fn reset(&mut self) {
        self.now = Time::ZERO;
        for lane in &mut self.lanes {
            lane.ordered.clear();
            lane.stragglers.clear();
        }
    }

    #[inline(always)]
    pub fn push(&mut self, time: Time, event: Event) {
        assert!(time >= self.now, "time never runs back");
        self.pushed += 1;
        self.lanes[usize::from(matches!(event, Event::Send { .. }))].push((
            time,
            self.pushed,
            event,
        ));
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<(Time, Event)> {
        let lane = usize::from(self.lanes[1].next_time() < self.lanes[0].next_time());
        let (time, _, event) = self.lanes[lane].pop()?;
        self.now = time;
        Some((time, event))
    }
}

type Entry = (Time, u64, Event);

/// A priority queue that costs constant time while entries come in order, as they all do when the
/// links are alike.
#[derive(Default)]
struct Lane {
    ordered: VecDeque<Entry>,
    /// Entries that came after a later one. The last of `ordered` is later than all of them.
    stragglers: BinaryHeap<Reverse<Entry>>,
}

impl Lane {
    #[inline(always)]
    fn push(&mut self, entry: Entry) {
        if self.ordered.back().is_none_or(|last| last.0 <= entry.0) {
            self.ordered.push_back(entry);
        } else {
            self.stragglers.push(Reverse(entry));
        }
    }

    #[inline(always)]
    fn next_time(&self) -> Time {
        let ordered = self.ordered.front().map_or(Time::NEVER, |entry| entry.0);
        self.stragglers.peek().map_or(ordered, |straggler| ordered.min(straggler.0.0))
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Entry> {
        match self.stragglers.peek() {
            Some(Reverse(straggler)) if Some(straggler) < self.ordered.front() => {
                self.stragglers.pop().map(|straggler| straggler.0)
            }
            _ => self.ordered.pop_front(),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::field::testing::config;

    proptest! {
        #![proptest_config(config(200))]

        #[test]
        fn the_queue_is_a_stable_sort_with_sends_last(steps: Vec<(u8, bool, bool)>) {
            let (mut queue, mut expected, mut now) = (Queue::default(), Vec::new(), Time::ZERO);
            for (index, (wait, send, pop)) in steps.into_iter().enumerate() {
                let (time, link) = (now + Time::slots((wait % 4).into()), 1000 - index as u32);
                let event = if send { Event::Send { slot: 0, link, tick: 0 } } else { Event::Arrive { slot: 0, link, packet: 0 } };
                queue.push(time, event);
                expected.push((time, event));
                expected.sort_by_key(|&(time, event)| (time, matches!(event, Event::Send { .. })));
                if pop {
                    now = expected[0].0;
                    prop_assert_eq!(queue.pop(), Some(expected.remove(0)));
                }
            }
            prop_assert_eq!(std::iter::from_fn(|| queue.pop()).collect::<Vec<_>>(), expected);
        }
    }
}
