//! Files of each shape, and the faults that must not pass for rows.

use std::io::Write;

use encoding_rs::{BIG5, GBK, SHIFT_JIS, WINDOWS_1252};
use flate2::write::GzEncoder;

use super::*;

/// Gives one byte at a time, as a slow pipe does.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

/// The events and then the notes, or the error. A monitor must find as many events in a trickle.
fn told(bytes: impl AsRef<[u8]>, options: &Options) -> String {
    let formula = formula(Some(Comparison::Equal));
    let log = Log::read(bytes.as_ref(), &formula, options, &Budget::default());
    if options.sort_columns.is_empty() {
        let mut monitor = Monitor::new(&formula, options, &Budget::default());
        let events = monitor.read(Trickle(bytes.as_ref()), |_| Ok(())).map(|()| monitor.events());
        assert_eq!(events, log.as_ref().map(|log| log.len() as u64).map_err(Clone::clone));
    }
    let story = |log: Log| {
        let events: Vec<String> = (0..log.len()).map(|at| log.describe(at)).collect();
        [&[events.join(", ").replace("line ", "")], log.notes()].concat().join(" | ")
    };
    log.map_or_else(|error| format!("error: {error}"), story)
}

/// An expected text that ends in `…` is a start.
#[track_caller]
fn assert_told(options: &Options, cases: &[(&str, &str)]) {
    for (log, expected) in cases {
        let told = told(log, options);
        match expected.strip_suffix('…') {
            Some(start) => assert!(told.starts_with(start), "{log:?}: {told}"),
            None => assert_eq!(told, *expected, "{log:?}"),
        }
    }
}

fn usual() -> Options {
    Options::default()
}

fn gzip(text: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_unpacked_whole_or_not_at_all() {
    let first = gzip("letter,value\nOpen,1\nClo");
    let both = [first.clone(), gzip("se,2\n")].concat();
    assert_eq!(told(&both, &usual()), "2 (Open 1), 3 (Close 2)");
    let lenient = usual().skipping_bad_lines();
    for len in (2..both.len()).filter(|&len| len != first.len()) {
        let error = read_with(&both[..len], &lenient).unwrap_err().to_string();
        assert!(error.starts_with("the gzip file is cut off"), "{len}: {error}");
    }
    let mut damaged = both.clone();
    damaged[both.len() - 6] ^= 1;
    assert!(outcome(read(damaged)).starts_with("the gzip file is damaged"));
    assert!(outcome(read(gzip(&both))).contains("compressed twice"));
    let wide: Vec<u8> = "letter,value\nOpen,1".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(told(gzip(wide), &usual()), "2 (Open 1)");
}

#[test]
fn a_small_file_may_not_unpack_past_the_budget() {
    let budget = Budget::default().with_memory(1 << 20);
    let blank = gzip("\n".repeat(1 << 16)).repeat(10_000);
    let bomb = [gzip("letter\n"), blank].concat();
    let error = Log::read(&bomb[..], &formula(None), &usual(), &budget).unwrap_err();
    assert_eq!(error.gave_up(), Some(GaveUp::Memory(1 << 20)));
    // An ordinary log may be larger, as only its events are kept.
    let mut rng = fastrand::Rng::with_seed(1);
    let rows = (0..9000).map(|_| format!("Open,{}{:100}\n", rng.u128(..), ""));
    let log = gzip(format!("letter,n\n{}", rows.collect::<String>()));
    assert_eq!(Log::read(&log[..], &formula(None), &usual(), &budget).unwrap().len(), 9000);
}

#[test]
fn quotes_neither_swallow_rows_nor_merge_text() {
    let swallowed = "error: line 2: a field opens with a quote that is not closed…";
    let lone = "letter\tvalue\tn\nOpen\t1\t\"half\nClose\t2\tok\nOpen\t3\tend\"\n";
    let escaped = "letter,n,value\nOpen,\"say \\\"hi\\\", go\",1\nClose,a\\,b,\"C:\\d\\\\\"\n";
    assert_told(
        &usual(),
        &[
            (lone, swallowed),
            ("n,letter,value\n\"a,Open,1\nb\",Close,2\n", swallowed),
            (
                "letter,value\nOpen,\"1\"2\n",
                "error: line 2: field 2 goes on after its closing quote",
            ),
            (
                escaped,
                "error: line 2: field 2 goes on after its closing quote; a backslash stands…",
            ),
            ("letter,n,value\nOpen,\"a\" b,1\n", "2 (Open 1)"),
            (
                "letter,value,n\nOpen,1,\"a\nb, c\"\n",
                "2 (Open 1) | read 1 row with a line break within quotes, first on line 2",
            ),
        ],
    );
    let lost = "letter,value,n\nPing,1,\"a\nClose,2,b\"\n";
    assert_told(&usual().skipping_unknown().skipping_bad_lines(), &[(lost, swallowed)]);
    assert_told(
        &usual().with_quotes(Quotes::None),
        &[(lone, "2 (Open 1), 3 (Close 2), 4 (Open 3)")],
    );
    assert_told(&usual().with_quotes(Quotes::Double), &[(lone, "2 (Open 1) | read 1 row with…")]);
    assert_told(
        &usual().with_quotes(Quotes::Backslash),
        &[(escaped, "2 (Open 1), 3 (Close C:\\d\\) |…")],
    );
}

#[test]
fn half_a_character_is_no_separator() {
    for (page, label) in [(SHIFT_JIS, "shift_jis"), (GBK, "gbk"), (BIG5, "big5")] {
        let ends_in_bar = |c: &char| page.encode(&c.to_string()).0.ends_with(b"|");
        let characters: Vec<char> = ('\u{3041}'..'\u{9fa0}').filter(ends_in_bar).collect();
        assert!(characters.len() > 20);
        for c in characters {
            for text in [
                format!("letter|value|n\nOpen|a{c}b|\n"),
                format!("n{c}|letter|value|m\n|Open|a|b\n"),
            ] {
                let bytes = page.encode(&text).0;
                assert_eq!(read(&bytes).unwrap_err().remedy(), Some(Remedy::Encoding), "{text}");
                assert_eq!(read_with(&bytes, &usual().with_encoding(label)).unwrap().len(), 1);
            }
        }
    }
    let western = WINDOWS_1252.encode("letter|value\nTerminé|1\n").0;
    assert_eq!(told(western, &usual()), "2 (Done 1)");
}

#[test]
fn a_similar_key_is_taken_only_if_it_is_no_other_field() {
    let log =
        |rows: [&str; 2]| rows.map(|keys| format!("{{\"letter\":\"Open\",{keys}}}\n")).concat();
    let lacks = |line| format!("error: line {line}: there is no key `id`…");
    assert_told(
        &usual().with_value_column("id"),
        &[
            (&log([r#""id":1,"_id":5"#, r#""_id":1"#]), &lacks(2)),
            (&log([r#""id":1"#, r#""_id":1"#]), &lacks(2)),
            (&log([r#""id":1,"ID":5"#, r#""ID":1"#]), &lacks(2)),
            (&log([r#""_id":1"#, r#""id":1"#]), &lacks(1)),
            (&log([r#""ID":1"#, r#""ID":5,"id":1"#]), &lacks(1)),
            (
                &log([r#""id":1"#, r#""ID":2"#]),
                "1 (Open 1), 2 (Open 2) | took the key `ID` for `id`…",
            ),
            ("letter=Open id=1 _id=2\nletter=Open _id=1\n", &lacks(2)),
        ],
    );
}

#[test]
fn json_may_be_an_array_or_spread_over_lines() {
    let open = r#"{"letter":"Open","value":"}\"]"}"#;
    let close = "{\r\n \"letter\": \"Close\",\r\n \"value\": 2, \"n\": [NaN, -Infinity]\r\n}";
    assert_told(
        &usual(),
        &[
            (&format!("[\r\n{open},\r\n{close}\r\n]\r\n"), "2 (Open }\"]), 3 (Close 2) |…"),
            (&format!("{close}\n{close}"), "1 (Close 2), 5 (Close 2)"),
            (&format!("[{open},{open}]"), "1, event 1 (Open }\"]), 1, event 2 (Open }\"])"),
            ("[]", " | the log has no events"),
            (&format!("[{open},\n"), "error: line 2: the array that starts on line 1 is cut off"),
            (&format!("[{open},\n7]"), "error: line 2: not a JSON object…"),
            ("[{\n\"letter\": Open}]", "error: line 2: not one whole JSON object…"),
            (r#"{"letter":"Open","value":"NaN","n":NaN}"#, "1 (Open NaN)"),
            (r#"{"letter":"Open","value":NaN}"#, "error: line 1: the value is empty"),
        ],
    );
    let unclosed = format!("[{open},\n{{\"letter\":\"Open\",\n{open}");
    assert_told(&usual().skipping_bad_lines(), &[(&unclosed, "error: line 2: the object that…")]);
    let long = format!("[{}]", format!("{open}{:9999},", "").repeat(2000));
    assert!(long.len() > MAX_ROW_BYTES);
    assert_eq!(read(long).unwrap().len(), 2000);
}

#[test]
fn a_path_leads_into_arrays() {
    let log = r#"{"letter":"Open","s":[{"fd":3},{"fd":[4,5]}]}"#;
    for (path, expected) in [
        ("s.0.fd", "1 (Open 3) | line 1: `s.0.fd` reads one item of an array…"),
        ("s[1].fd[0]", "1 (Open 4) | line 1: `s[1].fd[0]` reads one item…"),
        ("s.-1.fd.-1", "1 (Open 5) | line 1: `s.-1.fd.-1` reads one item…"),
        ("s.2.fd", "error: line 1: there is no key `s.2.fd`…"),
        ("s.-3.fd", "error: line 1: there is no key…"),
        ("s.1.fd", "error: line 1: `s.1.fd` is not a text or a number"),
    ] {
        assert_told(&usual().with_value_column(path), &[(log, expected)]);
    }
}

#[test]
fn logfmt_is_read_by_its_keys() {
    assert_told(
        &usual(),
        &[
            (
                "INFO letter=Open msg=\"x value=2\" value=\"a \\\"b\"\nvalue=a=b letter=Close",
                "1 (Open a \"b), 2 (Close a=b)",
            ),
            ("letter=Open value=\"1", "error: line 1: there is no column…"),
            (
                "letter=Open value=1\nletter=Open value=\"1\"2",
                "error: line 2: a value goes on after…",
            ),
            ("letter=Open value=1\npanic", "error: line 2: there is no `key=value`…"),
            ("op=Open value=1", "error: line 1: there is no key `letter` among `op`, `value`"),
            ("version=2\nletter,value\nOpen,1", "3 (Open 1) | skipped 1 line above…"),
        ],
    );
    let late = format!("{}letter=Open value=1", "msg=wait\n".repeat(200));
    assert_told(&usual().skipping_unknown(), &[(&late, "201 (Open 1) | skipped 200 rows…")]);
}

#[test]
fn a_regex_finds_rows_in_plain_text() {
    assert_told(
        &usual().with_regex(r"(?<letter>open|close) of (?<value>\S+)"),
        &[
            (
                "open of b-1 ok\ngc ran\n\nclose of b1, open of b2",
                "1 (Open b-1), 4 (Close b1,) | skipped 1 line that the regex does not match, first line 2 | \
             took only the first match in 1 line with several, first on line 4",
            ),
            ("gc ran", "error: no row is left to check: skipped 1 line that the regex…"),
        ],
    );
    assert_told(
        &usual().with_regex("(?<letter>.*)"),
        &[("", "error: the regex has no group `value`…")],
    );
    assert_told(&usual().with_regex("("), &[("", "error: the regex is not valid…")]);
    let named = usual().with_regex(r"(?<op>\w+) (?<value>\S+)").with_letter_column("op");
    assert!(
        told(b"Open Zo\xebs", &named).starts_with("1 (Open Zoës) | read 1 line in the encoding")
    );
}

#[test]
fn a_table_may_lack_a_header() {
    assert_told(
        &usual().without_header(),
        &[
            ("Open,1,read\nClose,2", "1 (Open 1), 2 (Close 2)"),
            ("Open;1;a, b, c, d\nClose;2", "1 (Open 1), 2 (Close 2)"),
            ("  Open   1\n Close  22", "1 (Open 1), 2 (Close 22)"),
            ("ER Triage\t1", "1 (Triage 1)"),
        ],
    );
    let swapped = usual().without_header().with_letter_column("2").with_value_column("1");
    assert_told(&swapped.skipping_unknown(), &[("a,b,c\n1|Open", "2 (Open 1) | skipped 1 row…")]);
    let named = usual().without_header().with_value_column("0");
    assert_told(&named, &[("", "error: without a header, columns are numbers from 1…")]);
}

#[test]
fn several_columns_make_one_letter_or_value() {
    let pair = usual().with_value_columns(["a", "b"]);
    let ranks = |log: &str| ranks(&read_with(format!("letter,a,b\n{log}"), &pair).unwrap());
    assert_eq!(ranks("x,10,1\nx,9,10\nx,9,9\nx,9.0,9"), "3211");
    assert_eq!(ranks("x,p+q,r\nx,p,q+r\nx,p\\,q+r\nx,p,q+r"), "2131");
    assert_told(
        &pair,
        &[
            ("letter,a,b\nx,1,3", "2 (Small 1+3)"),
            ("letter,a,b\nx,1,", "error: line 2: `b` is empty"),
        ],
    );
    let joined = usual().with_letter_columns(["a", "b"]);
    assert_told(&joined, &[("a,b,value\nOpen , x,1", "error: line 2: `Open+x` is not a letter…")]);
    assert_told(&usual(), &[("case:concept:name,concept:name\n7,Open", "2 (Open 7)")]);
}

#[test]
fn what_is_skipped_is_counted() {
    assert_told(
        &usual().skipping_bad_lines(),
        &[
            (
                "letter,value\nOpen,1\npanicked\nOpen,1,2\nOpen,\nOpen,\"1\"2\nClose,1",
                "2 (Open 1), 7 (Close 1) | skipped 4 bad lines: line 3: `panicked` is not…",
            ),
            ("letter,value\nOpen,1\nPing,2", "error: line 3: `Ping` is not a letter…"),
            (
                "letter,value,n\nOpen,12,a\nClose,1",
                "2 (Open 12) | skipped 1 bad line: line 3: the file ends…",
            ),
            (
                "boot\n{\"letter\":\"x\",\"value\":1}\n{\"letter\":\"op",
                "2 (Small 1) | skipped 2 bad lines…",
            ),
            ("letter,value\nOpen,", "error: no row is left to check: skipped 1 bad line…"),
        ],
    );
    assert_told(
        &usual().skipping_unknown(),
        &[(
            "letter,value\nseek,1\nsync,1\nsync,2\nclosed,1",
            "error: no row is left to check: skipped 4 rows with an unknown letter, first `seek` on line 2: \
         `closed` (1, like `Close`), `sync` (2), `seek` (1)",
        )],
    );
    let unused = usual().with_value_column("case");
    let log = Log::read(&b"letter,case\nOpen,1"[..], &formula(None), &unused, &Budget::default());
    assert!(log.unwrap().notes()[0].starts_with("no rule looks at values, so `case` is not read"));
}

#[test]
fn an_unknown_row_without_a_value_gets_its_own() {
    let options = usual().with_unknown_as("x");
    let log = read_with("letter,value\ntick,\nOpen,-5\ntick\nping,-5", &options).unwrap();
    assert_eq!((ranks(&log), log.describe(0)), ("1323".into(), "line 2 (Small)".into()));
    assert_told(
        &options,
        &[
            (
                "{\"letter\":\"tick\"}\n{\"letter\":\"tick\",\"value\":null}",
                "1 (Small), 2 (Small) | read 2…",
            ),
            ("letter,value\nx,", "error: line 2: the value is empty"),
        ],
    );
}

#[test]
fn rows_are_sorted_stably_by_any_kind_of_column() {
    let log = |times: &str| {
        let rows = times.split('|').zip(1..).map(|(time, value)| format!("x,{value},{time}\n"));
        format!("letter,value,t,u\n{}", rows.collect::<String>())
    };
    let by_time = usual().with_sort_columns(["t"]);
    for (times, options, expected) in [
        ("10|9|10|9", by_time.clone(), "2413"),
        ("2024-01-01T10:00Z|2024-01-01T11:00+02:00", by_time.clone(), "21"),
        ("Jan  1 00:00:01|Dec 31 23:59:59", by_time.clone(), "21"),
        ("01/02/2024|02/01/2024", by_time.clone().with_sort_order(Order::MonthFirst), "12"),
        ("01/02/2024|02/01/2024", by_time.clone().with_order(Order::DayFirst), "21"),
        ("2@24|3@23", by_time.clone().with_time_format("%m@%y"), "21"),
        ("2,1|1,10|1,9", usual().with_sort_columns(["t", "u"]), "321"),
    ] {
        let sorted = read_with(log(times), &options).unwrap();
        assert_eq!(ranks(&sorted), expected, "{times}");
        assert!(
            (0..sorted.len())
                .all(|at| sorted.value(at) == Some(&(sorted.line(at) - 1).to_string()))
        );
    }
    let doubt = read_with(log("01/02/2024|02/01/2024"), &by_time).unwrap_err();
    assert_eq!(doubt.remedy(), Some(Remedy::SortOrder));
    assert_told(
        &by_time,
        &[(&log("1|"), "error: line 3: `t` is empty"), ("letter,value,t", " | the log…")],
    );
    let mut monitor = Monitor::new(&formula(None), &by_time, &Budget::default());
    assert!(monitor.read(&b""[..], |_| Ok::<(), Error>(())).is_err());
}

#[test]
fn time_that_runs_backwards_gets_a_hint() {
    for (name, times, goes_back) in [
        ("at", ["2024-03-01 10:05", "2024-03-01 10:00"], true),
        ("at", ["2024-03-01T10:00+01:00", "2024-03-01T10:30+02:00"], true),
        ("at", ["2024-03-01T10:30+02:00", "2024-03-01T10:00+01:00"], false),
        ("at", ["01/03/2024 9:00", "28/02/2024 9:00"], true),
        ("at", ["02/01/2024 9:00", "01/02/2024 9:00"], false),
        ("at", ["Dec 31 23:59:59", "Jan  1 00:00:01"], false),
        ("ts", ["1700000001.5", "1700000001.25"], true),
        ("size", ["2", "1"], false),
    ] {
        let table = format!("letter,value,{name}\nx,1,{}\nx,1,{}\n", times[0], times[1]);
        let json =
            times.map(|time| format!("{{\"letter\":\"x\",\"value\":1,\"{name}\":\"{time}\"}}\n"));
        for log in [table, json.concat()] {
            assert_eq!(told(&log, &usual()).contains("--sort-by"), goes_back, "{log}");
        }
    }
}
