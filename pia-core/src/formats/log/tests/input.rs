//! Padded, coloured and stopped inputs.

use std::io::{self, Read, Write};

use flate2::write::GzEncoder;

use super::{formula, outcome, read, read_with};
use crate::base::budget::Budget;
use crate::formats::log::{Error, Monitor, Notice, Options};
use crate::model::term::Comparison;

const TABLE: &str = "letter,value\nOpen,1\nClose,2\n";

fn gzip(text: &str) -> GzEncoder<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn monitor() -> Monitor {
    Monitor::new(&formula(Some(Comparison::Equal)), &Options::default(), &Budget::default())
}

/// The number of events and the notes, if the input is stopped after these bytes.
fn stopped(bytes: impl AsRef<[u8]>) -> Result<(u64, String), Error> {
    let mut monitor = monitor();
    let mut notes = String::new();
    let notify = |notice| {
        if let Notice::Note(note) = notice {
            notes += &note;
        }
        Ok::<(), Error>(())
    };
    monitor.follow(bytes.as_ref(), || true, notify)?;
    Ok((monitor.events(), notes))
}

#[test]
fn zero_bytes_may_follow_each_member_of_gzip() {
    let [first, second] = [&TABLE[..16], &TABLE[16..]].map(|part| gzip(part).finish().unwrap());
    for len in [1, 9, 512, 100_000] {
        let padded = [&first[..], &vec![0; len], &second, &vec![0; len]].concat();
        assert_eq!(outcome(read(&padded)), outcome(read(TABLE)));
        let error = outcome(read([&padded[..], b"Open,3\nOpen,4\n"].concat()));
        assert!(error.starts_with("the gzip file is damaged"), "{error}");
    }
}

#[test]
fn colours_change_no_format() {
    let regex = Options::default().with_regex(r"^(?<letter>\w+) (?<value>\d+)$");
    for (log, options) in [
        ("<letter>,<value>\n<Open>,<1>\nClose,1\n<>", Options::default()),
        ("<letter><=>Open <value><=>1\nletter=Close value=1\n", Options::default()),
        ("<{>\"letter\":<\"Open\">,\"value\":<1>}\n", Options::default()),
        ("<[>\n<{>\"letter\":<\"Open\">,\n\"value\":<1>}<]>", Options::default()),
        ("<Open> <1>\n", regex),
    ] {
        let clean = outcome(Ok(read_with(log.replace(['<', '>'], ""), &options).unwrap()));
        let coloured = log.replace('<', "\x1b[1;38;5;12m").replace('>', "\x1b(B\x1b[m\x1b[K");
        assert_eq!(outcome(read_with(&coloured, &options)), clean);
        assert_eq!(outcome(read_with(utf16(&coloured), &options)), clean);
    }
}

#[test]
fn a_stop_at_any_byte_takes_the_whole_lines_and_names_the_rest() {
    let object = "{\"letter\":\"Open\",\"value\":12}\n".repeat(3);
    for (log, headers) in [(TABLE, 1), (&object, 0), (&"letter=Open value=12\n".repeat(3), 0)] {
        for start in (2..=log.len()).map(|len| &log[..len]) {
            let lines = start.matches('\n').count() as u64;
            let note =
                format!("line {}: this line has not ended, so its row is left out", lines + 1);
            let note = if start.ends_with('\n') { String::new() } else { note };
            let mut packed = gzip(start);
            packed.flush().unwrap();
            for bytes in [start.as_bytes(), &utf16(start), packed.get_ref()] {
                let expected = (lines.saturating_sub(headers), note.clone());
                assert_eq!(stopped(bytes), Ok(expected), "{start:?}");
            }
        }
    }
    assert_eq!(stopped(""), Ok((0, String::new())));
    assert_eq!(stopped("[{\"letter\":\"Open\",\"value\":1},{\"let").unwrap().0, 1);
}

#[test]
fn a_stop_gives_no_verdict_on_a_log_that_could_not_be_read() {
    for log in ["op,fd\nClose,1\n", "op,fd\nClose,1\nClo", "letter,value\nOpen,\"1\n"] {
        assert!(stopped(log).is_err(), "{log:?}");
    }
}

#[test]
fn a_lone_line_is_judged_before_more_is_read() {
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("this read would wait"))
        }
    }
    let line = "letter=Open value=café\n";
    let marked = utf16(&format!("\u{feff}{line}"));
    for bytes in [&b"letter=Open value=caf\xe9\n"[..], &utf16(line), &marked] {
        let mut monitor = monitor();
        assert!(monitor.read(bytes.chain(Silent), |_| Ok::<(), Error>(())).is_err());
        assert_eq!(monitor.events(), 1);
    }
}
