//! Random edits, for a word from which no stretch can be removed.
//!
//! Often a removal works only along with another change: a later operation needs a key of its own,
//! or two events must change places. Such combinations are too many to list, so they are drawn at
//! random. Most leave the language, and are discarded without running the user's test.

use fastrand::Rng;

use super::ranks::{RankBy, Ranks, role};
use crate::generate::language::Event;
use crate::generate::sampling::{Sampler, below};
use crate::words::alphabet::Letter;
use crate::words::roles::Role;

/// Edits words that have at least one event. Edits leave each event's `turn` as it is, since that
/// identifies the event.
pub(super) struct Editor<'a> {
    pub(super) sampler: &'a Sampler,
    /// The highest layer that an edit may use.
    pub(super) top_layer: u32,
    pub(super) rng: &'a mut Rng,
}

impl Editor<'_> {
    /// Makes one or two random changes that keep the length.
    pub(super) fn same_length(&mut self, word: &[Event]) -> Vec<Event> {
        let mut word = word.to_vec();
        for _ in 0..self.rng.u8(1..=2) {
            self.change(&mut word);
        }
        word
    }

    /// Returns a random variant of `word` that is usually shorter. The sampler must have a length
    /// below that of `word`.
    pub(super) fn shorter(&mut self, word: &[Event]) -> Vec<Event> {
        if self.rng.u8(..16) == 0 {
            // A fresh sample helps where no edit stays in the language.
            let lengths = &self.sampler.lengths;
            let shorter = lengths.partition_point(|&len| len < word.len());
            let choices = if self.rng.bool() { shorter } else { shorter.min(6) };
            return self.sampler.draw(lengths[below(self.rng, choices)], self.rng);
        }
        let mut word = word.to_vec();
        for _ in 0..self.rng.u8(..3) {
            self.change(&mut word);
        }
        self.cut(&mut word);
        while !word.is_empty() && self.rng.u8(..3) == 0 {
            self.cut(&mut word);
        }
        word
    }

    fn change(&mut self, word: &mut Vec<Event>) {
        let at = below(self.rng, word.len());
        let other = below(self.rng, word.len());
        let old = word[at].layer;
        match self.rng.u8(..6) {
            0 => {
                let event = word.remove(at);
                word.insert(other, event);
            }
            1 => self.change_letter(&mut word[at]),
            _ if role(&self.sampler.language, &word[at]) != Role::Keyed => word.swap(at, other),
            2 => {
                let new = self.layer(word);
                for event in word.iter_mut().filter(|event| [old, new].contains(&event.layer)) {
                    event.layer = if event.layer == old { new } else { old };
                }
            }
            3 => *word = merged(word, old, self.layer(word)),
            _ => {
                let new = self.layer(word);
                let end = [at, at.max(other), word.len() - 1][below(self.rng, 3)];
                rename(&mut word[at..=end], old, new);
            }
        }
    }

    fn cut(&mut self, word: &mut Vec<Event>) {
        let at = below(self.rng, word.len());
        match self.rng.u8(..10) {
            0 => _ = word.remove(at),
            1..=3 => {
                // One event does the work of several on its value.
                let layer = word[at].layer;
                for _ in 0..self.rng.u8(1..=3) {
                    let next = (at + 1..word.len()).find(|&next| word[next].layer == layer);
                    let Some(next) = next else { break };
                    word.remove(next);
                }
                self.change_letter(&mut word[at]);
            }
            4 => {
                // The removed event may have freed a value, so later events move to another one.
                let gone = word.remove(at);
                let old = if gone.layer > 0 { gone.layer } else { self.layer(word) };
                let new = self.layer(word);
                rename(&mut word[at..], old, new);
            }
            5 | 6 => {
                // Remove two events, such as a `Close` and a later `Open`. The first one's value
                // may then take over the later events of the second one's value.
                let gone = word.remove(at);
                if at < word.len() {
                    let later = at + below(self.rng, word.len() - at);
                    let old = word.remove(later).layer;
                    if self.rng.bool() {
                        rename(&mut word[later..], old, gone.layer);
                    }
                }
            }
            way => {
                let rank_by = [RankBy::Value, RankBy::Position, RankBy::Run][way as usize - 7];
                let ranks = Ranks::new(rank_by, word, &self.sampler.language);
                let first = below(self.rng, ranks.count);
                let size = 1 + below(self.rng, ranks.count - first);
                *word = ranks.without(word, |rank| (first..first + size).contains(&rank));
            }
        }
    }

    fn change_letter(&mut self, event: &mut Event) {
        event.letter = Letter::at(below(self.rng, self.sampler.letters()));
        if role(&self.sampler.language, event) != Role::Keyed {
            event.layer = 0;
        } else if event.layer == 0 {
            event.layer = self.rng.u32(1..=self.top_layer);
        }
    }

    /// Picks a layer: half the time one that the word uses, and otherwise any.
    fn layer(&mut self, word: &[Event]) -> u32 {
        let used = word.get(below(self.rng, 2 * word.len() + 1)).map(|event| event.layer);
        used.filter(|&layer| layer > 0).unwrap_or_else(|| self.rng.u32(1..=self.top_layer))
    }
}

pub(super) fn rename(events: &mut [Event], old: u32, new: u32) {
    events.iter_mut().filter(|event| event.layer == old).for_each(|event| event.layer = new);
}

/// Moves the events of layer `old` to layer `new`, and delays them until after the last event that
/// `new` already has.
pub(super) fn merged(word: &[Event], old: u32, new: u32) -> Vec<Event> {
    let over = word.iter().rposition(|event| event.layer == new).map_or(0, |last| last + 1);
    let mut merged = word.to_vec();
    merged[..over].sort_by_key(|event| event.layer == old);
    rename(&mut merged, old, new);
    merged
}
