//! The number that tells a term's kind in the tables.

/// The writer in `pack` and the reader both match on all of these, so neither can forget one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    Constant,
    Letter,
    Position,
    Value,
    NextValue,
    Not,
    And,
    Or,
    Implies,
    Iff,
    Exists,
    Forall,
    History,
    EachValue,
    Keys,
    EachSlice,
    SetLen,
    SetContains,
    SetKey,
}

impl Tag {
    /// Every tag. A tag's number is its place in this list.
    const ALL: &[Tag] = &[
        Tag::Constant,
        Tag::Letter,
        Tag::Position,
        Tag::Value,
        Tag::NextValue,
        Tag::Not,
        Tag::And,
        Tag::Or,
        Tag::Implies,
        Tag::Iff,
        Tag::Exists,
        Tag::Forall,
        Tag::History,
        Tag::EachValue,
        Tag::Keys,
        Tag::EachSlice,
        Tag::SetLen,
        Tag::SetContains,
        Tag::SetKey,
    ];

    pub(super) fn number(self) -> u16 {
        Tag::ALL.iter().position(|&tag| tag == self).expect("every tag is listed") as u16
    }

    pub(super) fn of_number(number: u16) -> Tag {
        Tag::ALL[usize::from(number)]
    }
}
