//! Writes a data word as XES, with a trace for each value. A named key is also an attribute.

use std::io::{self, Write};

use jiff::Timestamp;
use pia_core::print::escape;
use pia_core::{Alphabet, DataWord, Letter, Role};

/// The time of the first event: the start of 2000. Each further one comes a second later.
const START: i64 = 946_684_800;

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<log xes.version="1849-2016" xmlns="http://www.xes-standard.org/">
  <extension name="Concept" prefix="concept" uri="http://www.xes-standard.org/concept.xesext"/>
  <extension name="Time" prefix="time" uri="http://www.xes-standard.org/time.xesext"/>
  <classifier name="Activity" keys="concept:name"/>"#;

/// Each event's position and letter, with its trace in front, in the order of the file. Values after a
/// reset are new, so the resets so far are part of a trace's name.
fn grouped(alphabet: &Alphabet, word: &DataWord) -> Vec<((usize, u32), i64, Letter)> {
    let mut resets = 0;
    let mut events = Vec::new();
    for (&(letter, value), position) in word.iter().zip(0..) {
        resets += usize::from(alphabet.role_of(&letter) == Role::Reset);
        events.push(((resets, value), position, letter));
    }
    events.sort_by_key(|event| event.0);
    events
}

/// The word as a reader finds it, with one trace after the other.
pub(super) fn as_read(alphabet: &Alphabet, word: &DataWord) -> Vec<(Letter, u32)> {
    grouped(alphabet, word).into_iter().map(|((_, value), _, letter)| (letter, value)).collect()
}

/// A spelling with a character that XML 1.0 cannot hold, even as a reference.
pub(super) fn unwritable(alphabet: &Alphabet) -> Option<&str> {
    let is_foreign =
        |c: char| c < ' ' && !"\t\n\r".contains(c) || matches!(c, '\u{fffe}' | '\u{ffff}');
    alphabet
        .letters()
        .map(|letter| alphabet.spelling_of(&letter))
        .find(|text| text.contains(is_foreign))
}

pub(super) fn write(out: &mut dyn Write, alphabet: &Alphabet, word: &DataWord) -> io::Result<()> {
    writeln!(out, "{HEAD}")?;
    for (trace, number) in grouped(alphabet, word).chunk_by(|a, b| a.0 == b.0).zip(1_u64..) {
        writeln!(out, "  <trace>\n    <string key=\"concept:name\" value=\"{number}\"/>")?;
        for ((_, value), position, letter) in trace {
            let name = escape::xml(alphabet.spelling_of(letter));
            let time = Timestamp::from_second(START + position).map_err(io::Error::other)?;
            let time = time.strftime("%FT%T.000+00:00");
            writeln!(out, "    <event>")?;
            writeln!(out, "      <string key=\"concept:name\" value=\"{name}\"/>")?;
            writeln!(out, "      <date key=\"time:timestamp\" value=\"{time}\"/>")?;
            if let Some(key) = alphabet.named_keys().next()
                && alphabet.role_of(letter) == Role::Keyed
            {
                writeln!(out, "      <int key=\"{key}\" value=\"{value}\"/>")?;
            }
            writeln!(out, "    </event>")?;
        }
        writeln!(out, "  </trace>")?;
    }
    writeln!(out, "</log>")
}
