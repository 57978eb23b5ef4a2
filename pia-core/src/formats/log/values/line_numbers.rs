//! Where a log's events stand in its file.

/// Each event's line, kept only where it does not follow that of the event before.
#[derive(Debug, Default)]
pub(crate) struct LineNumbers {
    /// Positions, with their lines.
    jumps: Vec<(usize, u64)>,
    len: usize,
    /// The line that needs no jump; none is 0.
    next: u64,
}

impl LineNumbers {
    /// Adds the next event, and returns the bytes that this takes.
    #[inline]
    pub(crate) fn push(&mut self, line: u64) -> usize {
        let jumps = line != self.next;
        if jumps {
            self.jumps.push((self.len, line));
        }
        self.len += 1;
        self.next = line + 1;
        usize::from(jumps) * size_of::<(usize, u64)>()
    }

    pub(crate) fn of(&self, position: usize) -> u64 {
        let (start, line) = self.jumps[self.jumps.partition_point(|jump| jump.0 <= position) - 1];
        line + (position - start) as u64
    }
}
