//! 2-types: everything that a formula without quantifiers can say about two elements.

use std::cmp::Ordering;

use crate::model::regions::Regions;
use crate::words::alphabet::{Alphabet, Letter};

/// A 2-type over the extended alphabet: two letters, and where `y` lies as seen from `x`.
///
/// A 1-type is a letter of [`NormalForm::alphabet`](super::NormalForm::alphabet).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TwoType {
    x: Letter,
    y: Letter,
    side: i8,
    rise: i8,
}

impl TwoType {
    /// The type of an element with this letter and itself.
    pub(super) fn own(letter: Letter) -> TwoType {
        TwoType { x: letter, y: letter, side: 0, rise: 0 }
    }

    /// The type of two elements, each a position, a letter and the rank of a value.
    pub(super) fn of(x: (usize, Letter, u32), y: (usize, Letter, u32)) -> TwoType {
        let rise = (i64::from(y.2) - i64::from(x.2)).clamp(-2, 2) as i8;
        TwoType { x: x.1, y: y.1, side: y.0.cmp(&x.0) as i8, rise }
    }

    /// The types with these letters and `y` in one of the regions.
    pub(super) fn all(x: Letter, y: Letter, regions: Regions) -> impl Iterator<Item = TwoType> {
        let possible = if x == y { regions } else { regions & Regions::OTHERS };
        possible.iter().map(move |(side, rise)| TwoType { x, y, side, rise })
    }

    /// The type of the elements at two positions of a data word, whose values are ranks; `None` if
    /// a position is past the end.
    pub fn between(word: &[(Letter, u32)], x: usize, y: usize) -> Option<TwoType> {
        let element = |at: usize| word.get(at).map(|&(letter, value)| (at, letter, value));
        Some(TwoType::of(element(x)?, element(y)?))
    }

    /// The letter of `x`.
    pub fn x(self) -> Letter {
        self.x
    }

    /// The letter of `y`.
    pub fn y(self) -> Letter {
        self.y
    }

    /// How the position of `y` compares with that of `x`.
    pub fn side(self) -> Ordering {
        self.side.cmp(&0)
    }

    /// How many layers `y` lies above `x`, from -2 to 2. Both ends stand for any greater distance.
    pub fn rise(self) -> i8 {
        self.rise
    }

    /// The same type with `x` and `y` exchanged.
    #[must_use]
    pub fn converse(self) -> TwoType {
        TwoType { x: self.y, y: self.x, side: -self.side, rise: -self.rise }
    }

    pub(super) fn region(self) -> Regions {
        Regions::single(self.side, self.rise)
    }

    /// The type as a conjunction, with the letter names of the extended alphabet.
    pub fn text(self, alphabet: &Alphabet) -> String {
        let x = alphabet.name_of(&self.x);
        let y = alphabet.name_of(&self.y);
        let positions = match self.side() {
            Ordering::Equal => return format!("{x}(x) && x == y"),
            Ordering::Less => "y < x",
            Ordering::Greater => "x < y",
        };
        let values = match self.rise {
            ..=-2 => "y.value < x.value && !next_value(y, x)",
            -1 => "next_value(y, x)",
            0 => "x.value == y.value",
            1 => "next_value(x, y)",
            2.. => "x.value < y.value && !next_value(x, y)",
        };
        format!("{x}(x) && {y}(y) && {positions} && {values}")
    }
}
