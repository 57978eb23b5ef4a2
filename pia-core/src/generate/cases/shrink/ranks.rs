//! Ways to order a word's events, so that those which can only be removed together are neighbours.

use rustc_hash::FxHashMap;

use crate::generate::language::{Event, Language};
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

/// The key by which [`Ranks`] orders the events. Events with equal keys share a rank.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RankBy {
    /// The key is the number of resets before the event.
    Resets,
    /// The key is the event's letter.
    Letter,
    /// The key is the last position of the event's value, so values that end at about the same time
    /// are neighbours.
    Value,
    /// The key is the event's position.
    Position,
    /// The key is the order in which a run reads the events, which for a graph with layers is value
    /// by value. A cycle of the automaton is a stretch in this order.
    Run,
}

/// The ranks of one word's events.
pub(super) struct Ranks {
    /// For each position of the word, its rank.
    ranks: Vec<usize>,
    /// The number of ranks. Each rank in `0..count` has an event.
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

    /// Removes the events whose rank is `gone`. `word` must be the word that was ranked.
    pub(super) fn without(&self, word: &[Event], gone: impl Fn(usize) -> bool) -> Vec<Event> {
        let kept = word.iter().zip(&self.ranks).filter(|(_, rank)| !gone(**rank));
        kept.map(|(event, _)| *event).collect()
    }
}

/// The role of the event's letter. The letters of an automaton's word count as keyless.
pub(super) fn role(language: &Language, event: &Event) -> Role {
    language.rules().map_or(Role::Keyless, |rules| rules.roles.of(event.letter))
}
