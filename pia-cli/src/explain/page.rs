//! Prints the lists and tables of an explanation.

use std::io::{self, Write};

/// Where the explanation goes, and in which form.
pub(super) struct Page<'a> {
    pub(super) out: &'a mut dyn Write,
    pub(super) json: bool,
    pub(super) all: bool,
}

impl Page<'_> {
    /// The number of lines of a list that are shown without `--all`.
    const LONGEST_LIST: usize = 64;

    /// Prints the start of a list of `count` lines, indented.
    pub(super) fn list(
        &mut self,
        count: usize,
        lines: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        let shown = if self.all { count } else { count.min(Self::LONGEST_LIST) };
        for line in lines.take(shown) {
            writeln!(self.out, "  {}", line.trim_end())?;
        }
        if shown < count {
            writeln!(self.out, "  … and {} more; --all shows them", count - shown)?;
        }
        Ok(())
    }

    /// Prints rows of equal length, indented and with their cells aligned.
    pub(super) fn table(&mut self, rows: &[Vec<String>]) -> io::Result<()> {
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
        for row in rows {
            let cells = row.iter().zip(&widths).map(|(cell, &width)| pad(cell, width));
            writeln!(self.out, "  {}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        Ok(())
    }
}

/// Pads the text with spaces. A format string cannot do this, since its widths have 16 bits and a
/// name may be longer.
pub(super) fn pad(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(text.chars().count()))
}
