//! Removes the escape sequences with which programs colour their output for a terminal.
//!
//! Only a whole sequence within one line goes, so a stray escape character takes no text with it.

const ESCAPE: u8 = 0x1b;
const BELL: u8 = 0x07;

/// The most bytes of a sequence. Only a link, which holds an address, comes near that.
const LONGEST: usize = 4096;

#[derive(Default)]
pub(super) struct Colours {
    /// The start of a sequence whose end has not arrived.
    held: Vec<u8>,
}

impl Colours {
    /// Removes the sequences from the bytes that have been added to `text` from `start` on.
    pub(super) fn strip(&mut self, text: &mut Vec<u8>, start: usize, is_last: bool) {
        text.splice(start..start, self.held.drain(..));
        let Some(first) = memchr::memchr(ESCAPE, &text[start..]) else { return };
        let added = text.split_off(start + first);
        let mut rest = &added[..];
        while let Some(at) = memchr::memchr(ESCAPE, rest) {
            text.extend_from_slice(&rest[..at]);
            rest = &rest[at..];
            match sequence(&rest[..rest.len().min(LONGEST)]) {
                Sequence::Whole(len) => rest = &rest[len..],
                Sequence::Unfinished if !is_last && rest.len() < LONGEST => {
                    return self.held.extend_from_slice(rest);
                }
                Sequence::Unfinished | Sequence::None => {
                    text.push(ESCAPE);
                    rest = &rest[1..];
                }
            }
        }
        text.extend_from_slice(rest);
    }
}

enum Sequence {
    /// A sequence of this many bytes.
    Whole(usize),
    Unfinished,
    None,
}

/// What the escape character at the start of `bytes` begins.
fn sequence(bytes: &[u8]) -> Sequence {
    let after = |is_inner: fn(&u8) -> bool| {
        let len = 2 + bytes[2..].iter().take_while(|byte| is_inner(byte)).count();
        (len, &bytes[len..])
    };
    match bytes[1..] {
        [] | [b'('] => Sequence::Unfinished,
        // `tput sgr0` writes this before it resets the colours.
        [b'(', b'B', ..] => Sequence::Whole(3),
        // A control sequence sets a colour, erases or moves the cursor.
        [b'[', ..] => match after(|byte| (b'0'..=b'?').contains(byte)) {
            (len, [b'@'..=b'~', ..]) => Sequence::Whole(len + 1),
            (_, []) => Sequence::Unfinished,
            _ => Sequence::None,
        },
        // An operating system command makes a link, or sets the window's title.
        [b']', ..] => match after(|byte| !byte.is_ascii_control()) {
            (len, [BELL, ..]) => Sequence::Whole(len + 1),
            (len, [ESCAPE, b'\\', ..]) => Sequence::Whole(len + 2),
            (_, [] | [ESCAPE]) => Sequence::Unfinished,
            _ => Sequence::None,
        },
        _ => Sequence::None,
    }
}

#[cfg(test)]
mod tests {
    use super::Colours;

    #[test]
    fn whole_sequences_go_wherever_the_input_is_cut() {
        let plain = r"\x1b(\(B|\[[0-?]*[@-~]|\][^\x00-\x1f\x7f]*(\x07|\x1b\\))";
        let plain = regex::bytes::Regex::new(plain).unwrap();
        let pieces = ["\x1b", "\x1b[", "\x1b]", "(", "B", "1;3", "m", "\\", "\x07", "\n", " ", "é"];
        let mut rng = fastrand::Rng::with_seed(24);
        for _ in 0..5000 {
            let input: String =
                (0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let mut colours = Colours::default();
            let mut text = Vec::new();
            for chunk in input.as_bytes().chunks(rng.usize(1..9)).chain([&[][..]]) {
                let start = text.len();
                text.extend_from_slice(chunk);
                colours.strip(&mut text, start, chunk.is_empty());
            }
            assert_eq!(text, *plain.replace_all(input.as_bytes(), b""), "{input:?}");
        }
    }
}
