//! Logs as people save them, each with what must be read from it.

mod input;
mod keys;
mod rows;
mod text;
mod values;

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use super::*;
use crate::model::term::{Comparison, Relation, Var};
use crate::words::alphabet::Alphabet;

/// A formula that makes this comparison of values.
fn formula(comparison: Option<Comparison>) -> Formula {
    let letters = [
        ("Open", "Open"),
        ("Close", "Close"),
        ("Triage", "ER Triage"),
        ("Done", "Terminé"),
        ("Stop", "Стоп"),
        ("Table", "表示"),
        ("Small", "x"),
        ("Big", "X"),
    ];
    let mut f = Formula::builder(&Alphabet::with_spellings("Op", letters).unwrap());
    let relation = comparison.map_or(Relation::Position(Comparison::Less), Relation::Value);
    let body = f.related(Var::X, relation, Var::Y);
    let inner = f.exists(Var::Y, body);
    let rule = f.forall(Var::X, inner);
    f.rule("r", rule);
    f.build().unwrap()
}

fn read_with(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Log, Error> {
    Log::read(bytes.as_ref(), &formula(Some(Comparison::Less)), options, &Budget::default())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Log, Error> {
    read_with(bytes, &Options::default())
}

/// Each event as `line:letter:rank`, or the error.
fn outcome(log: Result<Log, Error>) -> String {
    let events = |log: Log| {
        let event = |(position, (letter, rank))| {
            format!("{}:{}:{rank}", log.line(position), log.formula.alphabet().name_at(letter))
        };
        log.to_data_word().into_iter().enumerate().map(event).collect::<Vec<_>>().join(" ")
    };
    log.map_or_else(|error| error.to_string(), events)
}

#[track_caller]
fn assert_outcomes(cases: &[(&str, &str)]) {
    for (log, expected) in cases {
        assert_eq!(outcome(read(log)), *expected, "{log:?}");
    }
}

/// A log with these values, which are separated by `|`.
fn column(separator: char, values: &str) -> String {
    let rows = values.split('|').map(|value| format!("Open{separator}\"{value}\"\n"));
    format!("letter{separator}value\n{}", rows.collect::<String>())
}

fn ranks(log: &Log) -> String {
    log.to_data_word().values().map(|rank| rank.to_string()).collect()
}

#[test]
fn tables_as_people_save_them_give_the_clean_answer() {
    let logs = [
        "letter,value\nOpen,10\nClose,9",
        "\u{feff}letter,value\r\nOpen,10\r\nClose,9\r\n\r\n",
        "letter,value\rOpen,10\rClose,9\r",
        "letter\tvalue\tnote\nOpen\t10\ta, b; c\nClose\t9\t\"quoted\" start\n",
        "letter;value\nOpen;9,5\nClose;9,25\n;\n;\n",
        "value|n|letter|\n10||Open|\n9|1|Close|\n",
        "\"letter\",\"value\"\n\"Open\",\"10\"\n\"Close\",\"9\"\n",
        "note, Letter , VALUE \n\"a, \"\"b\"\"\", open , 10\n, \"CLOSE\" , \"9\"\n   \n",
        "letter,value\nＯｐｅｎ,1.0E+01\nClose\0,\u{a0}9.0\n",
        "letter,value,note\nOpen,10,5\" disk\nClose,9\n",
    ];
    assert_outcomes(&logs.map(|log| (log, "2:Open:2 3:Close:1")));
}

#[test]
fn rows_are_reported_by_their_line_in_the_file() {
    assert_outcomes(&[
        ("Report, May\n\n# value\nletter,value\n\nOpen,1\n , \nClose,1\n", "6:Open:1 8:Close:1"),
        ("sep=:\r\nletter:value\r\nOpen:1\r\n", "3:Open:1"),
        ("\"a\nb\",letter,value\n\"c\r\n\r\nd\",Open,1\ne,Close,2\n", "3:Open:1 6:Close:2"),
        (
            "// export\n{\"letter\":\"Open\",\"value\":1}\n\n{\"letter\":\"x\",\"value\":1}",
            "2:Open:1 4:Small:1",
        ),
        ("letter,value\n", ""),
    ]);
    let titled = read("Report\nletter,value\nOpen,1").unwrap();
    assert_eq!(titled.notes(), ["skipped 1 line above the header on line 2"]);
    assert_eq!(read("").unwrap().notes(), ["the log has no events"]);
}

#[test]
fn line_ends_and_characters_may_straddle_the_pieces_that_are_read() {
    for padding in 0..20 {
        let rows = "Terminé,\u{1f600}\r\n".repeat(4000);
        let text = format!("letter,value{}\r\n{rows}", " ".repeat(padding));
        let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for log in [read(&text).unwrap(), read(&wide).unwrap()] {
            assert_eq!((log.len(), log.line(3999), log.to_data_word().layers()), (4000, 4001, 1));
        }
    }
}

#[test]
fn encodings_give_the_clean_answer() {
    let text = "letter\tvalue\r\nTerminé\tZoë\r\nOpen\tZoe\r\n";
    for (mark, bytes) in [
        ("\u{feff}", u16::to_le_bytes as fn(_) -> _),
        ("\u{feff}", u16::to_be_bytes),
        ("", u16::to_le_bytes),
    ] {
        let wide: Vec<u8> = format!("{mark}{text}").encode_utf16().flat_map(bytes).collect();
        assert_eq!(outcome(read(&wide)), "2:Done:2 3:Open:1");
        assert_eq!(
            outcome(read(&wide[..wide.len() - 5])).get(..24),
            Some("line 3: this is not UTF-")
        );
    }
    let legacy = read(WINDOWS_1252.encode(text).0).unwrap();
    assert_eq!(legacy.describe(0), "line 2 (Done Zoë)");
    assert!(legacy.notes()[0].starts_with("line 2: the value is not UTF-8"));
    let pages: [(&Encoding, _, _); 3] =
        [(WINDOWS_1251, "стоп", "Stop"), (SHIFT_JIS, "表示", "Table"), (GBK, "表示", "Table")];
    for (page, spelling, name) in pages {
        let table = format!("letter,value,note\n{spelling},1,{spelling}");
        assert_eq!(outcome(read(page.encode(&table).0)), format!("2:{name}:1"));
    }
    let json = |text| format!("{{\"letter\":\"{text}\",\"value\":\"{text}\"}}");
    assert_eq!(outcome(read(WINDOWS_1251.encode(&json("Стоп")).0)), "1:Stop:1");
    let japanese = SHIFT_JIS.encode(&json("表示")).0.into_owned();
    assert_eq!(read(&japanese).unwrap_err().remedy(), Some(Remedy::Encoding));
    let named = read_with(&japanese, &Options::default().with_encoding("cp932")).unwrap();
    assert_eq!(named.describe(0), "line 1 (Table 表示)");
}

#[test]
fn letters_match_by_spelling_or_name() {
    let log =
        "letter,value\nER Triage,1\nTriage,1\ner\u{a0} triage,1\nTermine\u{301},1\nx,1\n X ,1";
    assert_eq!(outcome(read(log)), "2:Triage:1 3:Triage:1 4:Triage:1 5:Done:1 6:Small:1 7:Big:1");
    assert_outcomes(&[
        (
            "letter,value\nOpen,1\nClsoe,1",
            "line 3: `Clsoe` is not a letter of `Op`; did you mean `Close`?",
        ),
        ("letter,value\nｘ,1", "line 2: `ｘ` could be `Small` or `Big`"),
        ("letter,value\n,1", "line 2: the letter is empty"),
    ]);
}

#[test]
fn unknown_letters_are_skipped_or_replaced_on_request() {
    let log = "letter,value\nPing,5\nOpen,1\nPong,2";
    let skipping = Options::default().skipping_unknown();
    let skipped = read_with(format!("{log}\nTotal"), &skipping).unwrap();
    assert!(
        skipped.notes()[0]
            .starts_with("skipped 3 rows with an unknown letter, first `Ping` on line 2: ")
    );
    assert_eq!(outcome(Ok(skipped)), "3:Open:1");
    let replace = |letter| outcome(read_with(log, &Options::default().with_unknown_as(letter)));
    assert_eq!(replace("Close"), "2:Close:3 3:Open:1 4:Close:2");
    assert_eq!(replace("Closed"), "`Closed` is not a letter of `Op`; did you mean `Close`?");
    // A misnamed key must not pass for a log whose rows are all to be skipped.
    let keyless = "{\"op\":\"Open\",\"value\":1}\n";
    assert_eq!(
        outcome(read_with(keyless, &skipping)),
        "line 1: there is no key `letter` among `op`, `value`"
    );
    let mixed = format!("{keyless}{{\"letter\":\"Open\",\"value\":1}}");
    assert_eq!(outcome(read_with(mixed, &skipping)), "2:Open:1");
}

#[test]
fn each_kind_of_value_has_its_own_order() {
    let cases = [
        (',', "10|+9|-3|011", Order::Integer, "3214"),
        (
            ',',
            "18446744073709551615|-1|18446744073709551616|18446744073709551614",
            Order::Integer,
            "3142",
        ),
        (',', "1,234,567|999|1,000", Order::Integer, "312"),
        (',', "0.10|0.10000000000000000000001|1e-2|−1.5", Order::Decimal, "3421"),
        (',', "1.234|2|1,000.5", Order::Decimal, "123"),
        (',', "1,5|1,25", Order::DecimalComma, "21"),
        (';', "1,234|2", Order::DecimalComma, "12"),
        (';', "1.234,5|2|1\u{a0}000", Order::DecimalComma, "312"),
        (';', "1.5|1.25", Order::Decimal, "21"),
        (
            ',',
            "2024-01-01T10:00+02:00|2024-01-01T09:00Z|2024-01-01 03:00-05:00",
            Order::Timestamp,
            "121",
        ),
        (',', "10:00|9:30|1:00 PM", Order::Timestamp, "213"),
        (',', "02.01.2024|01.02.2024", Order::Timestamp, "12"),
        (',', "02/01/2024|01/02/2024|13/01/2024", Order::DayFirst, "132"),
        (',', "2/1/2024|1/2/2024|1/13/2024", Order::MonthFirst, "312"),
        (',', "NA|null|NA|EU|None", Order::Text, "24213"),
        (',', "Zoë Li|Zoe\u{308}\u{a0}Li| Zoë Li ", Order::Text, "111"),
    ];
    for (separator, values, order, expected) in cases {
        let log = read(column(separator, values)).unwrap();
        assert_eq!(
            (log.order(), &*ranks(&log), log.notes()),
            (Some(order), expected, &[][..]),
            "{values}"
        );
    }
}

#[test]
fn a_doubtful_column_is_an_error_that_a_given_order_settles() {
    let cases = [
        (
            "1|NA|2|x|3",
            "line 3: the value `NA` is not a number, unlike 3 of the 5 values; nor is `x` on line 5",
            Order::Text,
            "14253",
        ),
        (
            "1|-|-|-|2",
            "line 3: the value `-` is not a number, unlike 2 of the 5 values",
            Order::Text,
            "21113",
        ),
        ("9 ms|10 ms", "line 2: the value `9 ms` is a number with a unit", Order::Text, "21"),
        ("2|1,234", "line 3: the value `1,234` is ambiguous", Order::Integer, "12"),
        ("1.5|2,5", "line 3: the value `2,5` does not fit a column of decimals", Order::Text, "12"),
        (
            "01/02/2024|02/01/2024",
            "line 2: the value `01/02/2024` is ambiguous",
            Order::DayFirst,
            "21",
        ),
        (
            "1/2/24|1/13/23",
            "line 2: the value `1/2/24` does not show which part",
            Order::MonthFirst,
            "21",
        ),
        (
            "2024-01-01|2024-02-30",
            "line 3: the value `2024-02-30` does not fit a column of timestamps",
            Order::Text,
            "12",
        ),
        (
            "2024-01-01|soon|2024-01-02",
            "line 3: the value `soon` is not a timestamp",
            Order::Text,
            "132",
        ),
        (
            "10:00Z|11:00",
            "line 3: the value `11:00` cannot be compared with `10:00Z` on line 2: only one has a time zone",
            Order::Text,
            "12",
        ),
        (
            "10:00 CET|11:00 EST",
            "line 3: the value `11:00 EST` cannot be compared",
            Order::Text,
            "12",
        ),
    ];
    for (values, message, order, expected) in cases {
        let log = column(',', values);
        let error = read(&log).unwrap_err();
        assert!(error.to_string().starts_with(message), "{error}");
        assert_eq!(error.remedy(), Some(Remedy::Order));
        assert_eq!(
            ranks(&read_with(&log, &Options::default().with_order(order)).unwrap()),
            expected
        );
    }
    assert!(outcome(read(column(';', "1.234|2"))).contains("is ambiguous"));
    let whole = Options::default().with_order(Order::Integer);
    assert_eq!(
        outcome(read_with(column(',', "1.0|1.5"), &whole)),
        "line 3: the value `1.5` does not fit a column of integers"
    );
}

#[test]
fn text_that_may_surprise_gets_a_note() {
    let notes = |values| read(column(',', values)).unwrap().notes().join("; ");
    assert_eq!(notes("job9|job10"), "`job9` on line 2 has digits, and in text 10 comes before 9");
    assert!(notes("a|b|7").starts_with("`7` on line 4 is a number, but most values are not"));
    assert!(notes("ann|bob|ANN").starts_with("`ann` on line 2 and `ANN` on line 4 differ only in"));
    let caseless = Options::default().with_order(Order::Caseless);
    assert_eq!(ranks(&read_with(column(',', "ann|Bob|ANN"), &caseless).unwrap()), "121");
}

#[test]
fn a_formula_is_only_asked_for_what_it_uses() {
    let read = |log: &str, comparison| {
        outcome(Log::read(
            log.as_bytes(),
            &formula(comparison),
            &Options::default(),
            &Budget::default(),
        ))
    };
    assert_eq!(read("letter\nOpen\n\nClose\n", None), "2:Open:1 4:Close:1");
    assert_eq!(read("value;letter\n;Open\nNA;Close\n", None), "2:Open:1 3:Close:1");
    assert_eq!(read("{\"letter\":\"Open\"}", None), "1:Open:1");
    for values in ["01/02/2024|02/01/2024", "9 ms|10 ms"] {
        assert_eq!(read(&column(',', values), Some(Comparison::Equal)), "2:Open:2 3:Open:1");
    }
}

#[test]
fn json_numbers_are_exact_and_keys_may_nest() {
    let log = r#"{"letter": "Open", "value": 9007199254740993, "more": [{"value": 0}]}
        {"VALUE": 9007199254740992, "Letter": "\u0043lose"}
        {"l\u0065tter": "Open", "value": "10"}"#;
    assert_eq!(outcome(read(log)), "1:Open:3 2:Close:2 3:Open:1");
    let nested = Options::default().with_letter_column("event.kind").with_value_column("case_id");
    let log = r#"{"event": {"kind": "Open"}, "caseId": "b"}
        {"event.kind": "Close", "Case ID": "a"}"#;
    assert_eq!(outcome(read_with(log, &nested)), "1:Open:2 2:Close:1");
    let deep = format!(
        r#"{{"letter":"Open","value":1,"x":{}{}}}"#,
        "[".repeat(100_000),
        "]".repeat(100_000)
    );
    assert_eq!(outcome(read(deep)), "1:Open:1");
}

#[test]
fn malformed_logs_name_the_line_and_the_cause() {
    let unclosed = "line 2: a field opens with a quote that is not closed";
    assert_outcomes(&[
        ("letter,value\nOpen,1\nOpen, ", "line 3: the value is empty"),
        ("letter,value\nOpen", "line 2: the value is empty"),
        (
            "letter,value\nOpen,1,5",
            "line 2: 3 fields, but the header has 2; a field with `,` needs quotes",
        ),
        ("letter,value\nOpen,\"1\n", unclosed),
        ("letter,value,n\nOpen,1,\"a\nClose,1,\"b\"\n", unclosed),
        (
            "Title\nletter;valeu\nOpen;1",
            "line 2: there is no column `value` among `letter`, `valeu`; did you mean `valeu`?",
        ),
        ("Open,1\nClose,1", "line 1: there is no column `letter` among `Open`, `1`"),
        ("letter,value,value\n", "line 1: columns 2 and 3 are both `value`"),
        ("PK\x03\x04", "the log is a workbook or a zip archive; save the sheet as CSV"),
        (r#"{"letter":"Open","value":null}"#, "line 1: the value is empty"),
        (r#"{"letter":"Open","value":[1]}"#, "line 1: `value` is not a text or a number"),
        (r#"{"letter":"Open"}"#, "line 1: there is no key `value` among `letter`"),
        (
            r#"{"letter":"Open","#,
            "line 1: not one whole JSON object: EOF while parsing a value at column 17",
        ),
        (
            "pen\",\"value\":1}\n{\"letter\":\"Open\"}",
            "line 1: not a JSON object, unlike the lines below it",
        ),
    ]);
}

#[test]
fn endless_input_ends_at_a_limit() {
    let formula = formula(None);
    let options = Options::default();
    let endless = b"letter\n".chain(std::io::repeat(b'a'));
    let error = Log::read(endless, &formula, &options, &Budget::default()).unwrap_err();
    assert_eq!(error.to_string(), "line 2: longer than the limit of 16 MiB");
    let rows = format!("letter\n{}", "Open\n".repeat(1000));
    let error = Log::read(rows.as_bytes(), &formula, &options, &Budget::default().with_memory(999));
    assert_eq!(error.unwrap_err().gave_up(), Some(GaveUp::Memory(999)));
}

#[test]
fn any_fields_that_a_writer_quotes_are_read_back() {
    let mut rng = fastrand::Rng::with_seed(4);
    let pieces = ["a", "bcdefgh", ",", ";", "\"", "\n", " ", "é"];
    let options = Options::default().with_order(Order::Text);
    for _ in 0..300 {
        let mut text = || (0..rng.usize(..14)).map(|_| pieces[rng.usize(..8)]).collect::<String>();
        let rows: Vec<_> = (0..4).map(|_| (text(), format!("<{}>", text()))).collect();
        let field = |text: &str| match text.contains([',', '"', '\n']) {
            true => format!("\"{}\"", text.replace('"', "\"\"")),
            false => text.to_owned(),
        };
        let lines =
            rows.iter().map(|(note, value)| format!("{},{},Open\n", field(note), field(value)));
        let log = read_with(format!("note,value,letter\n{}", lines.collect::<String>()), &options)
            .unwrap();
        assert!((0..log.len()).map(|at| log.value(at).unwrap()).eq(rows.iter().map(|row| &row.1)));
    }
}

#[test]
fn damaged_logs_are_read_or_refused_on_one_of_their_lines() {
    let mut rng = fastrand::Rng::with_seed(5);
    let samples = [
        column(';', "1.234,5|−2e3|7").into_bytes(),
        column(',', "2024-01-01T10:00:00.5+02:00|1 Feb 2024 1:00 PM GMT").into_bytes(),
        br#"{"letter":"Open","value":"\u00e9"}"#.to_vec(),
        br#"[{"letter":"Open","value":1,"n":NaN}, {"letter":"x","value":2}]"#.to_vec(),
        br#"t=10:00 letter=Open value="a\"b" done"#.to_vec(),
    ];
    let formula = formula(Some(Comparison::Less));
    let options = Options::default();
    for round in 0..1500 {
        let mut bytes = samples[round % samples.len()].clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..bytes.len());
            let likely = b"\"\n\r,;.:-9e\\{\0"[rng.usize(..13)];
            bytes.splice(at..at + rng.usize(..2), [if rng.bool() { likely } else { rng.u8(..) }]);
        }
        let lines = 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count() as u64;
        let line = match Log::read(&bytes[..], &formula, &options, &Budget::default()) {
            Ok(log) => log.len().checked_sub(1).map(|last| log.line(last)),
            Err(error) => error.line(),
        };
        assert!(line.is_none_or(|line| (1..=lines).contains(&line)), "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_path_yields_to_its_own_key_and_to_no_other() {
    let options = Options::default().with_value_column("file.id");
    for (keys, expected) in [
        (r#""file_id":1,"file":{"id":2}"#, "2"),
        (r#""file.id":1,"file":{"id":2}"#, "1"),
        (r#""file_id":1,"file":{"name":2}"#, "1"),
    ] {
        let log = read_with(format!(r#"{{"letter":"Open",{keys}}}"#), &options).unwrap();
        assert_eq!(log.value(0), Some(expected), "{keys}");
    }
}

#[test]
fn times_and_numbers_in_forms_that_are_not_read_are_not_ordered_as_text() {
    for (values, cause) in [
        ("31-Jan-24|01-Feb-24", "does not show which part"),
        ("2024-W05-3 9:30|2024-W05-3 10:30", "looks like a date or time"),
        ("'9|'10", "is a number with a unit or another mark"),
    ] {
        let log = column(',', values);
        assert!(outcome(read(&log)).contains(cause), "{values}");
        assert!(read_with(&log, &Options::default().with_order(Order::Text)).is_ok());
        let equality = formula(Some(Comparison::Equal));
        let options = Options::default();
        assert!(Log::read(log.as_bytes(), &equality, &options, &Budget::default()).is_ok());
    }
    assert_eq!(ranks(&read(column(',', "mar7|host:8080|jan")).unwrap()), "312");
}

#[test]
fn an_event_without_a_value_takes_no_part_in_the_order() {
    use crate::words::{alphabet::Letter, roles::Role};
    let alphabet = Alphabet::new("Map", ["Put", "Len", "Clear"]).unwrap();
    let alphabet =
        alphabet.with_role([Letter(1)], Role::Keyless).with_role([Letter(2)], Role::Reset);
    let mut f = Formula::builder(&alphabet);
    let lower = f.related(Var::X, Relation::Value(Comparison::Less), Var::Y);
    let below_some = f.exists(Var::Y, lower);
    let rule = f.forall(Var::X, below_some);
    f.rule("r", rule);
    let formula = f.build().unwrap();
    let read =
        |log: &str| Log::read(log.as_bytes(), &formula, &Options::default(), &Budget::default());
    let table = "letter,value\nLen,\nPut,10\nLen\nPut,9\nClear,n/a\nPut,9\n";
    let lines = r#"
        {"letter": "Len", "value": null}
        {"letter": "Put", "value": 10}
        {"letter": "Len"}
        {"letter": "Put", "value": 9}
        {"letter": "Clear", "value": {"freed": 2}}
        {"letter": "Put", "value": 9}"#;
    for text in [table, lines] {
        let log = read(text).unwrap();
        assert_eq!((log.order(), log.notes()), (Some(Order::Integer), &[][..]));
        assert_eq!((ranks(&log), log.describe(4)), ("020101".into(), "line 6 (Clear)".into()));
        // Only the last event has no higher one.
        let report = log.verify(9, &Budget::default()).unwrap();
        assert!(report.verdicts()[0].offences().iter().map(|o| o.position()).eq([5]));
    }
    assert_eq!(outcome(read("letter,value\nLen,\nClear,\n")), "2:Len:0 3:Clear:0");
    assert_eq!(outcome(read("letter,value\nLen,\nPut,\n")), "line 3: the value is empty");
    assert_eq!(
        outcome(read("letter,value\nLen,x\nPut,1\nPut,2\nPut,x\n")),
        "line 5: the value `x` is not a number, unlike 2 of the 3 values"
    );
}
