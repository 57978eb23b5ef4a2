//! Where a log's events stand in its file.

/// Each event's line, kept only where it does not follow that of the event before.
#[derive(Debug, Default)]
pub(crate) struct LineNumbers {
    /// The position and line of each event that is not on the line after its predecessor's. The
    /// positions rise, and the first is 0.
    jumps: Vec<(usize, u64)>,
    len: usize,
    /// The line after that of the last event. It starts as 0, which is no line, so the first event
    /// is always a jump.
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
