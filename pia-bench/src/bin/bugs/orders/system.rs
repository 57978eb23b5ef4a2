//! The code under test.

use std::collections::HashMap;

use crate::planted::{Bug, planted};

/// The parcels on one manifest.
const MANIFEST: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Created,
    Paid,
    Shipped,
    Delivered,
    Cancelled,
    Recalled,
    Closed,
}

#[derive(Default)]
pub(crate) struct Shop {
    orders: HashMap<u8, Stage>,
    last_payment: Option<u8>,
    parcels: usize,
}

impl Shop {
    pub(crate) fn create(&mut self, order: u8) -> bool {
        !self.orders.contains_key(&order) && self.orders.insert(order, Stage::Created).is_none()
    }

    pub(crate) fn pay(&mut self, order: u8) -> bool {
        let accepted = self.advance(order, Stage::Created, Stage::Paid);
        if accepted {
            self.last_payment = Some(order);
        }
        accepted
    }

    pub(crate) fn cancel(&mut self, order: u8) -> bool {
        self.advance(order, Stage::Created, Stage::Closed)
            || self.advance(order, Stage::Paid, Stage::Cancelled)
            || planted(Bug::AcceptsCancelAfterShip)
                && self.advance(order, Stage::Shipped, Stage::Cancelled)
    }

    pub(crate) fn ship(&mut self, order: u8) -> bool {
        let is_lost = planted(Bug::FullManifestLosesOrder) && self.parcels + 1 == MANIFEST;
        let accepted =
            self.advance(order, Stage::Paid, if is_lost { Stage::Closed } else { Stage::Shipped });
        self.parcels = (self.parcels + usize::from(accepted)) % MANIFEST;
        accepted
    }

    pub(crate) fn deliver(&mut self, order: u8) -> bool {
        self.advance(order, Stage::Shipped, Stage::Delivered)
    }

    /// The customer returns the goods.
    pub(crate) fn recall(&mut self, order: u8) -> bool {
        self.advance(order, Stage::Delivered, Stage::Recalled)
    }

    pub(crate) fn refund(&mut self, order: u8) -> bool {
        if planted(Bug::RefundNeedsLastPayment) && self.last_payment != Some(order) {
            return false;
        }
        let settled =
            if planted(Bug::AcceptsSecondRefundOfReturn) { Stage::Recalled } else { Stage::Closed };
        self.advance(order, Stage::Cancelled, Stage::Closed)
            || self.advance(order, Stage::Recalled, settled)
    }

    fn advance(&mut self, order: u8, from: Stage, to: Stage) -> bool {
        let Some(stage) = self.orders.get_mut(&order).filter(|stage| **stage == from) else {
            return false;
        };
        *stage = to;
        true
    }
}
