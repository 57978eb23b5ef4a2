//! Reachability in graphs whose nodes are numbers.

/// The strongly connected component of each node, by Tarjan's algorithm on a stack of its own.
/// They are numbered from 0, and no edge leads to a higher one.
pub(crate) fn components<I: Iterator<Item = usize>>(
    nodes: usize,
    successors: impl Fn(usize) -> I,
) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let mut component = vec![NONE; nodes];
    let mut low = vec![NONE; nodes];
    let mut open = Vec::new();
    let mut found = 0;
    let mut path = Vec::new();
    for root in 0..nodes {
        let mut entered = (low[root] == NONE).then_some(root);
        loop {
            if let Some(node) = entered.take() {
                low[node] = open.len();
                path.push((node, open.len(), successors(node)));
                open.push(node);
            }
            let Some((node, place, rest)) = path.last_mut() else { break };
            match rest.next() {
                Some(next) if low[next] == NONE => entered = Some(next),
                Some(next) if component[next] == NONE => low[*node] = low[*node].min(low[next]),
                Some(_) => {}
                None => {
                    let lowest = low[*node];
                    let place = *place;
                    path.pop();
                    if lowest == place {
                        open.drain(place..).for_each(|member| component[member] = found);
                        found += 1;
                    } else if let Some(&(parent, ..)) = path.last() {
                        low[parent] = low[parent].min(lowest);
                    }
                }
            }
        }
    }
    component
}

/// Marks everything that can be reached from a marked node.
pub(crate) fn reachable(mut marked: Vec<bool>, neighbours: &[Vec<usize>]) -> Vec<bool> {
    let mut todo: Vec<usize> = (0..marked.len()).filter(|&node| marked[node]).collect();
    while let Some(node) = todo.pop() {
        let unmarked = |next: &&usize| !std::mem::replace(&mut marked[**next], true);
        todo.extend(neighbours[node].iter().filter(unmarked));
    }
    marked
}
