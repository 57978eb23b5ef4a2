//! The code under test.

use std::collections::HashMap;

use crate::planted::{Bug, planted};

pub(crate) const SIZE: usize = 4;

/// A connection that comes back with so many queries is closed.
const WORN: u32 = 5;

#[derive(Default)]
struct Connection {
    queries: u32,
    closed: bool,
}

#[derive(Default)]
pub(crate) struct Pool {
    idle: Vec<Connection>,
    lent: HashMap<u8, Connection>,
    open: usize,
    exhausted: bool,
}

impl Pool {
    pub(crate) fn take(&mut self, client: u8) {
        assert!(!self.exhausted, "all connections are lent");
        let connection = self.idle.pop().unwrap_or_else(|| {
            self.open += 1;
            Connection::default()
        });
        assert!(self.open <= SIZE, "there is no place for a connection");
        self.lent.insert(client, connection);
        self.exhausted = self.lent.len() == SIZE;
    }

    pub(crate) fn query(&mut self, client: u8) {
        let connection = self.lent.get_mut(&client).expect("the client has a connection");
        assert!(!connection.closed, "the connection is closed");
        connection.queries += 1;
    }

    pub(crate) fn give(&mut self, client: u8) {
        let mut connection = self.lent.remove(&client).expect("the client has a connection");
        connection.closed = connection.queries >= WORN;
        if connection.closed && !planted(Bug::WornConnectionIsLent) {
            self.open -= 1;
        } else {
            self.idle.push(connection);
        }
        self.exhausted = false;
    }

    /// The client reports that its connection broke.
    pub(crate) fn fail(&mut self, client: u8) {
        self.lent.remove(&client).expect("the client has a connection");
        if !planted(Bug::FailureLeaksPlace) {
            self.open -= 1;
        }
        if !planted(Bug::FailureKeepsExhausted) {
            self.exhausted = false;
        }
    }
}
