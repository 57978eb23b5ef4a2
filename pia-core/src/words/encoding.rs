//! Telling UTF-16 from other text by its first bytes.

/// The order of the two bytes of each unit of UTF-16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Utf16 {
    LittleEndian,
    BigEndian,
}

impl Utf16 {
    /// The order of a text that starts with a byte-order mark, or in which most of the first
    /// `sample` units have one zero byte, on the same side. ASCII has that shape in UTF-16, and
    /// text in UTF-8 or a code page has no zero bytes.
    pub(crate) fn sniff(start: &[u8], sample: usize) -> Option<Utf16> {
        let units = || start.chunks_exact(2).take(sample);
        let mostly = |zero: usize| {
            let ascii = units().filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0);
            2 * ascii.count() > units().len()
        };
        match start {
            [0xFF, 0xFE, ..] => Some(Utf16::LittleEndian),
            [0xFE, 0xFF, ..] => Some(Utf16::BigEndian),
            _ if mostly(1) => Some(Utf16::LittleEndian),
            _ if mostly(0) => Some(Utf16::BigEndian),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Utf16::{self, BigEndian, LittleEndian};

    #[test]
    fn a_sample_of_one_goes_by_the_first_unit() {
        for [first, second] in (0..=u16::MAX).map(u16::to_be_bytes) {
            let expected = match [first, second] {
                [0xFF, 0xFE] | [1..=0xFF, 0] => Some(LittleEndian),
                [0xFE, 0xFF] | [0, 1..=0xFF] => Some(BigEndian),
                _ => None,
            };
            assert_eq!(Utf16::sniff(&[first, second, 0, b'a', 0, b'b'], 1), expected);
        }
    }

    #[test]
    fn a_larger_sample_needs_more_than_half_of_its_units() {
        assert_eq!(Utf16::sniff(b"\x16\x04a\0b\0", 256), Some(LittleEndian));
        assert_eq!(Utf16::sniff(b"\x04\x16\0a\0b", 256), Some(BigEndian));
        for other in [&b""[..], b"a", b"a\0bc", b"\0\0\0\0"] {
            assert_eq!(Utf16::sniff(other, 256), None);
        }
    }
}
