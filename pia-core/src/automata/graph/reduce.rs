//! Smaller graphs with the same runs.

use rustc_hash::FxHashSet;

use super::{Graph, NodeId};
use crate::base::bisimulation::classes;
use crate::base::budget::{GaveUp, Meter};
use crate::base::components::reachable;

impl Graph {
    /// Drops the nodes that lead to no accepting node, and merges bisimilar nodes. The start always
    /// stays. The accepting paths keep their reads, lifts and labels.
    pub(crate) fn reduced(self, meter: &mut Meter) -> Result<Graph, GaveUp> {
        self.trimmed(meter)?.merged(meter)
    }

    /// Lists, for each node, the sources of the edges that enter it.
    pub(crate) fn entering(&self, meter: &mut Meter) -> Result<Vec<Vec<usize>>, GaveUp> {
        let mut entering = vec![Vec::new(); self.nodes.len()];
        for (from, edges) in self.edges.iter().enumerate() {
            meter.spend(1 + edges.len())?;
            edges.iter().for_each(|edge| entering[edge.target.index()].push(from));
        }
        Ok(entering)
    }

    fn trimmed(mut self, meter: &mut Meter) -> Result<Graph, GaveUp> {
        let accepting = self.nodes.iter().map(|node| node.accepting).collect();
        let useful = reachable(accepting, &self.entering(meter)?);
        self.edges.iter_mut().for_each(|edges| edges.retain(|edge| useful[edge.target.index()]));
        let kept: Vec<usize> =
            (0..useful.len()).filter(|&node| node == 0 || useful[node]).collect();
        let mut renamed = vec![0; useful.len()];
        kept.iter().enumerate().for_each(|(new, &old)| renamed[old] = new);
        Ok(self.renumbered(&kept, &renamed))
    }

    fn merged(self, meter: &mut Meter) -> Result<Graph, GaveUp> {
        let edges = self.edges.iter().enumerate().flat_map(|(from, edges)| {
            edges.iter().map(move |e| (from, (e.read, &e.lifted, e.label), e.target.index()))
        });
        let class = classes(self.nodes.iter(), edges, meter)?;
        let mut first_nodes = Vec::new();
        for (node, &class) in class.iter().enumerate() {
            if class == first_nodes.len() {
                first_nodes.push(node);
            }
        }
        let mut merged = self.renumbered(&first_nodes, &class);
        for edges in &mut merged.edges {
            meter.spend(1 + edges.len())?;
            let mut seen = FxHashSet::default();
            let first: Vec<bool> = edges.iter().map(|edge| seen.insert(edge)).collect();
            let mut first = first.into_iter();
            edges.retain(|_| first.next() == Some(true));
        }
        Ok(merged)
    }

    /// The graph of the `kept` nodes, with the targets of their edges `renamed`.
    fn renumbered(mut self, kept: &[usize], renamed: &[usize]) -> Graph {
        let edges = kept.iter().map(|&old| {
            let mut edges = std::mem::take(&mut self.edges[old]);
            edges
                .iter_mut()
                .for_each(|edge| edge.target = NodeId::at(renamed[edge.target.index()]));
            edges
        });
        Graph { edges: edges.collect(), nodes: kept.iter().map(|&old| self.nodes[old]).collect() }
    }
}
