//! Binary heaps from which any entry can be removed.

/// One heap for each group. An entry is a number, and is in at most one of them.
#[derive(Clone, Default)]
pub(super) struct Heaps {
    by_group: Vec<Vec<u32>>,
    /// Where each entry stands in its heap.
    places: Vec<u32>,
}

impl Heaps {
    /// A heap has room for twice its entries, and for at least four.
    pub(super) fn bytes(&self) -> usize {
        (size_of::<Vec<u32>>() + 32) * self.by_group.capacity() + 12 * self.places.capacity()
    }

    /// The group must have an entry.
    #[inline]
    pub(super) fn top(&self, group: u32) -> u32 {
        self.by_group[group as usize][0]
    }

    /// `is_above` says whether the first entry belongs nearer to the top than the second.
    pub(super) fn insert(&mut self, group: u32, entry: u32, is_above: impl Fn(u32, u32) -> bool) {
        self.by_group.resize(self.by_group.len().max(group as usize + 1), Vec::new());
        self.places.resize(self.places.len().max(entry as usize + 1), 0);
        let heap = &mut self.by_group[group as usize];
        heap.push(entry);
        let place = heap.len() - 1;
        self.settle(group, place, is_above);
    }

    pub(super) fn remove(&mut self, group: u32, entry: u32, is_above: impl Fn(u32, u32) -> bool) {
        let place = self.places[entry as usize] as usize;
        let heap = &mut self.by_group[group as usize];
        heap.swap_remove(place);
        if heap.capacity() > 16 + 4 * heap.len() {
            heap.shrink_to(2 * heap.len());
        }
        if place < heap.len() {
            self.settle(group, place, is_above);
        }
    }

    /// Moves the entry at this place up or down to where it belongs.
    fn settle(&mut self, group: u32, mut place: usize, is_above: impl Fn(u32, u32) -> bool) {
        let heap = &mut self.by_group[group as usize];
        let entry = heap[place];
        loop {
            let mut child = 2 * place + 1;
            child += usize::from(child + 1 < heap.len() && is_above(heap[child + 1], heap[child]));
            let next = match place.checked_sub(1).map(|before| before / 2) {
                Some(parent) if is_above(entry, heap[parent]) => parent,
                _ if child < heap.len() && is_above(heap[child], entry) => child,
                _ => break,
            };
            heap.swap(place, next);
            self.places[heap[place] as usize] = place as u32;
            place = next;
        }
        self.places[entry as usize] = place as u32;
    }
}
