//! A formula's projection, which is built when it is first asked for.
//!
//! Only `Formula::projection` names the translation and the solver. So a program that just checks
//! traces links neither.

use std::sync::{Arc, OnceLock};

use crate::automata::acceptor::{Acceptor, Body};
use crate::automata::graph::Graph;
use crate::automata::membership::Recognizer;
use crate::check::verify::Rulebook;
use crate::prove::projection::Projection;

/// What the clones of a formula share of its projection.
pub(crate) struct SharedProjection {
    /// The graph of the translation, if a macro has worked it out at build time.
    graph: Option<Arc<Graph>>,
    recognizer: OnceLock<Arc<Recognizer>>,
}

impl SharedProjection {
    pub(crate) fn new(graph: Option<Graph>) -> SharedProjection {
        SharedProjection { graph: graph.map(Arc::new), recognizer: OnceLock::new() }
    }

    /// Every call must pass the same rules.
    pub(super) fn recognizer(&self, rules: &Arc<Rulebook>) -> &Arc<Recognizer> {
        self.recognizer.get_or_init(|| {
            let body = Body::Generated(Box::new(Projection::new(Arc::clone(rules))));
            let acceptor = Acceptor::new(rules.letters, body);
            Arc::new(Recognizer::new(match &self.graph {
                Some(graph) => acceptor.with_graph(Arc::clone(graph)),
                None => acceptor,
            }))
        })
    }
}
