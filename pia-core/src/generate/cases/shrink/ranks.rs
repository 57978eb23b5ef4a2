//! Ways to line up a word's events, so that those which can only go together are neighbours.

use rustc_hash::FxHashMap;

use crate::generate::language::{Event, Language};
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

/// What a [`Ranks`] ranks the events by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RankBy {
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
pub(super) struct Ranks {
    ranks: Vec<usize>,
    pub(super) count: usize,
}

impl Ranks {
    pub(super) fn new(rank_by: RankBy, word: &[Event], language: &Language) -> Ranks {
        let mut resets = 0;
        let value = |event: &Event| {
            let value = (resets, event.layer);
            resets += usize::from(role(language, event) == Role::Reset);
            value
        };
        let values: Vec<(usize, u32)> = word.iter().map(value).collect();
        let positions = 0..word.len();
        match rank_by {
            RankBy::Resets => Ranks::by(values.iter().map(|value| value.0)),
            RankBy::Letter => Ranks::by(word.iter().map(|event| event.letter)),
            RankBy::Value => {
                let last: FxHashMap<_, usize> = values.iter().zip(positions).collect();
                Ranks::by(values.iter().map(|value| last[value]))
            }
            RankBy::Position => Ranks::by(positions),
            RankBy::Run => match language {
                Language::Models(_) => Ranks::by(values.iter().zip(positions)),
                _ => Ranks::by(word.iter().map(|event| event.turn)),
            },
        }
    }

    fn by<K: Ord>(keys: impl Iterator<Item = K>) -> Ranks {
        let ranked = DataWord::new(keys.map(|key| ((), key)));
        let ranks = ranked.values().map(|rank| rank as usize - 1).collect();
        Ranks { ranks, count: ranked.layers() as usize }
    }

    /// `word` is the one that was lined up.
    pub(super) fn without(&self, word: &[Event], gone: impl Fn(usize) -> bool) -> Vec<Event> {
        let kept = word.iter().zip(&self.ranks).filter(|(_, rank)| !gone(**rank));
        kept.map(|(event, _)| *event).collect()
    }
}

/// The letters of an automaton's word count as keyless.
pub(super) fn role(language: &Language, event: &Event) -> Role {
    language.rules().map_or(Role::Keyless, |rules| rules.roles.of(event.letter))
}
