//! The bugs, and the switch that turns one on. It is global so that the tests need not know of it.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bug {
    ClearKeepsLen,
    ClearKeepsFreeList,
    TrimKeepsFreeList,
    GrowthLosesEntry,
    UpdateEvicts,
    GetDoesNotRefresh,
    UpdateDoesNotRefresh,
    RemoveKeepsRank,
    FullLooksEmpty,
    ContentsStopAtWrap,
    HeadDoesNotWrap,
    FailureLeaksPlace,
    FailureKeepsExhausted,
    WornConnectionIsLent,
    StripesCollide,
    UnlockSpoilsOrder,
    AcceptsSecondUnlock,
    AcceptsWriteAfterDowngrade,
    RefundNeedsLastPayment,
    FullManifestLosesOrder,
    AcceptsCancelAfterShip,
    AcceptsSecondRefundOfReturn,
}

thread_local! {
    static PLANTED: Cell<Option<Bug>> = const { Cell::new(None) };
}

/// With `None`, every system is correct.
pub(crate) fn plant(bug: Option<Bug>) {
    PLANTED.set(bug);
}

pub(crate) fn planted(bug: Bug) -> bool {
    PLANTED.get() == Some(bug)
}
