//! Smaller graphs with the same runs.

use super::{Graph, NodeId};
use crate::GaveUp;
use crate::budget::Meter;

impl Graph {
    /// Without the nodes that lead to no accepting node. The start always stays.
    pub(crate) fn reduced(self, meter: &mut Meter) -> Result<Graph, GaveUp> {
        let mut entering = vec![Vec::new(); self.nodes.len()];
        for (from, edges) in self.edges.iter().enumerate() {
            meter.spend(1 + edges.len())?;
            edges.iter().for_each(|edge| entering[edge.target.index()].push(from));
        }
        let mut useful: Vec<bool> = self.nodes.iter().map(|node| node.accepting).collect();
        let mut todo: Vec<usize> = (0..useful.len()).filter(|&node| useful[node]).collect();
        while let Some(node) = todo.pop() {
            todo.extend(
                entering[node].iter().filter(|&&from| !std::mem::replace(&mut useful[from], true)),
            );
        }
        let kept: Vec<usize> =
            (0..useful.len()).filter(|&node| node == 0 || useful[node]).collect();
        let mut renamed = vec![NodeId::START; useful.len()];
        kept.iter().enumerate().for_each(|(new, &old)| renamed[old] = NodeId::at(new));
        let mut old_edges = self.edges;
        let edges = kept.iter().map(|&old| {
            let mut edges = std::mem::take(&mut old_edges[old]);
            edges.retain(|edge| useful[edge.target.index()]);
            edges.iter_mut().for_each(|edge| edge.target = renamed[edge.target.index()]);
            edges
        });
        Ok(Graph {
            edges: edges.collect(),
            nodes: kept.iter().map(|&old| self.nodes[old]).collect(),
        })
    }
}
