//! Ways to line up a word's events, so that those which can only go together are neighbours.

use rustc_hash::FxHashMap;

use crate::generate::subject::{Event, Subject};
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

/// What a [`Lineup`] ranks the events by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ranking {
    /// The number of resets before it.
    Resets,
    Letter,
    /// Its value, and values by their last event. So finished lives are neighbours.
    Value,
    Position,
    /// One value's events after another's, or else the order in which the run read them. A life is
    /// a stretch of this, as is a cycle of an automaton.
    Run,
}

/// Each event's rank from 0, and the number of ranks.
pub(super) struct Lineup {
    ranks: Vec<usize>,
    pub(super) count: usize,
}

impl Lineup {
    pub(super) fn new(ranking: Ranking, word: &[Event], subject: &Subject) -> Lineup {
        let mut resets = 0;
        let value = |event: &Event| {
            let value = (resets, event.layer);
            resets += usize::from(role(subject, event) == Role::Reset);
            value
        };
        let values: Vec<(usize, u32)> = word.iter().map(value).collect();
        let positions = 0..word.len();
        match ranking {
            Ranking::Resets => Lineup::by(values.iter().map(|value| value.0)),
            Ranking::Letter => Lineup::by(word.iter().map(|event| event.letter)),
            Ranking::Value => {
                let last: FxHashMap<_, usize> = values.iter().zip(positions).collect();
                Lineup::by(values.iter().map(|value| last[value]))
            }
            Ranking::Position => Lineup::by(positions),
            Ranking::Run => match subject {
                Subject::Models(_) => Lineup::by(values.iter().zip(positions)),
                _ => Lineup::by(word.iter().map(|event| event.turn)),
            },
        }
    }

    fn by<K: Ord>(keys: impl Iterator<Item = K>) -> Lineup {
        let ranked = DataWord::new(keys.map(|key| ((), key)));
        let ranks = ranked.values().map(|rank| rank as usize - 1).collect();
        Lineup { ranks, count: ranked.layers() as usize }
    }

    /// `word` is the one that was lined up.
    pub(super) fn without(&self, word: &[Event], gone: impl Fn(usize) -> bool) -> Vec<Event> {
        let kept = word.iter().zip(&self.ranks).filter(|(_, rank)| !gone(**rank));
        kept.map(|(event, _)| *event).collect()
    }
}

/// The letters of an automaton's word count as keyless.
pub(super) fn role(subject: &Subject, event: &Event) -> Role {
    subject.rules().map_or(Role::Keyless, |rules| rules.roles.of(event.letter))
}
