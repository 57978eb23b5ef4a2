//! A log's monitor agrees with the verdict on the whole log, and never waits for more than a row.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::io::{self, Read};

use pia_core::log::{Error, Log, Monitor, Notice, Options, Order};
use pia_core::{Budget, Formula};

const RULES: &str = r#"
    alphabet Op { Put, Take, #[keyless] Len }
    formula EQUAL: Op {
        rule paired: each value matches "(Put Take)* Put?";
        rule once: forall|x, y| Put(x) && Put(y) && x < y ==> x.value != y.value;
    }
    formula ORDERED: Op {
        rule rising: forall|x, y| Put(x) && Put(y) && x < y ==> x.value < y.value;
        rule covered: forall|x| Take(x) ==> exists|y| Put(y) && x < y && x.value <= y.value;
    }
"#;

fn formula(name: &str) -> Formula {
    pia_core::syntax::Spec::parse(RULES).unwrap().formula(name).unwrap().clone()
}

/// The rules that the monitor reports.
fn monitored(
    log: impl Read,
    formula: &Formula,
    options: &Options,
) -> Result<BTreeSet<String>, Error> {
    let mut broken = BTreeSet::new();
    let mut notify = |notice| {
        if let Notice::Breach(breach) = notice {
            broken.insert(breach.rule().to_owned());
        }
        Ok::<(), Error>(())
    };
    let mut monitor = Monitor::new(formula, options, &Budget::default());
    monitor.read(log, &mut notify)?;
    monitor.finish(&mut notify)?;
    Ok(broken)
}

fn verified(log: &[u8], formula: &Formula, options: &Options) -> Result<BTreeSet<String>, Error> {
    let budget = Budget::default();
    let report = Log::read(log, formula, options, &budget)?.verify(0, &budget)?;
    Ok(report.broken().map(|verdict| verdict.rule().to_owned()).collect())
}

const FORMATS: usize = 7;

fn written(rows: &[(&str, &str)], format: usize) -> Vec<u8> {
    let table = |separator: char, end: &str| -> String {
        let rows = [("letter", "value")].iter().chain(rows);
        rows.map(|(letter, value)| format!("{letter}{separator}\"{value}\"{end}")).collect()
    };
    let object = |(letter, value): &(&str, &str)| {
        format!("{{\"letter\":\"{letter}\",\"value\":\"{value}\"}}\n")
    };
    match format {
        0 => table(',', "\n").into(),
        1 => table(';', "\r").into(),
        2 => format!("\u{feff}Title\n{}", table('\t', "\n")).into(),
        3 => rows.iter().map(object).collect::<String>().into(),
        4 => table(',', "\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        5 => rows
            .iter()
            .map(object)
            .collect::<String>()
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect(),
        _ => table('|', "\r\n").into(),
    }
}

/// Gives one byte at a time, and counts them.
struct Trickle<'a>(&'a [u8], &'a Cell<usize>);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (&self.0[self.1.get()..]).read(&mut buffer[..1])?;
        self.1.set(self.1.get() + count);
        Ok(count)
    }
}

#[test]
fn it_finds_the_rules_that_the_whole_log_breaks() {
    // Each with whether the values alone always settle their order.
    let columns = [
        ("-3|0|9|10|010|18446744073709551616", true, Order::Integer),
        ("7|7.0|-1.5|1.10|1.1|12e3|12000", true, Order::Decimal),
        ("7|7,0|1,5|-1,25", true, Order::DecimalComma),
        ("2|1,234|1.234|1.5|1,5|1.000|1", false, Order::Text),
        ("2024-01-01T10:00+02:00|2024-01-01T08:00Z|2024-01-01T09:00Z", true, Order::Timestamp),
        ("01/02/2024|02/01/2024|13/01/2024|2024-02-01", false, Order::DayFirst),
        ("ann|ANN|Bob|Zoë| Zoe\u{308}", true, Order::Caseless),
        ("a|b|7|7.0|10|9 ms|10:00|10:00Z", false, Order::Text),
    ];
    let mut rng = fastrand::Rng::with_seed(17);
    let formulas = [(formula("EQUAL"), false), (formula("ORDERED"), true)];
    let mut verdicts = BTreeSet::new();
    for round in 0..400 {
        let (values, is_clear, order) = columns[round % columns.len()];
        let values: Vec<&str> = values.split('|').collect();
        let rows: Vec<_> = (0..rng.usize(..7))
            .map(|_| {
                (["Put", "Put", "Take", "Len"][rng.usize(..4)], values[rng.usize(..values.len())])
            })
            .collect();
        let log = written(&rows, rng.usize(..FORMATS));
        let is_given = rng.usize(..4) == 0;
        let options =
            if is_given { Options::default().with_order(order) } else { Options::default() };
        for (formula, needs_order) in &formulas {
            let whole = verified(&log, formula, &options);
            match monitored(Trickle(&log, &Cell::new(0)), formula, &options) {
                Ok(broken) => {
                    assert_eq!(Ok(&broken), whole.as_ref(), "{rows:?} {options:?}");
                    verdicts.insert(broken);
                }
                Err(error) => {
                    assert!(*needs_order && !is_clear && !is_given, "{rows:?}: {error}");
                    assert!(error.line().is_some() && !error.orders().is_empty(), "{error}");
                }
            }
        }
    }
    assert!(verdicts.len() >= 6, "{verdicts:?}");
}

#[test]
fn a_breach_is_reported_before_a_byte_of_the_next_row_is_read() {
    let rows = [("Take", "1"), ("Put", "2"), ("Take", "3"), ("Len", "")];
    for format in 0..FORMATS {
        let log = written(&rows, format);
        let taken = Cell::new(0);
        let mut reported = Vec::new();
        let mut monitor = Monitor::new(&formula("EQUAL"), &Options::default(), &Budget::default());
        let notify = |notice| {
            if let Notice::Breach(breach) = notice {
                let position = breach.position().unwrap() as usize;
                assert!(taken.get() <= written(&rows[..=position], format).len(), "{format}");
                reported.push(position);
            }
            Ok::<(), Error>(())
        };
        monitor.read(Trickle(&log, &taken), notify).unwrap();
        assert_eq!(reported, [0, 2]);
    }
}

#[test]
fn spellings_are_different_keys_unless_they_are_one_whole_number_or_instant() {
    for (one, other, are_equal) in [
        ("0010", "10", false),
        ("12e3", "12000", false),
        ("1.10", "1.1", false),
        ("1,000", "1", false),
        ("10:00", "10:00Z", false),
        ("7", "7.0", true),
        ("-123456789012345678901.00", "-123456789012345678901", true),
        ("2024-01-01T10:00+02:00", "2024-01-01T08:00Z", true),
    ] {
        for third in ["5", "name"] {
            let log = written(&[("Put", one), ("Put", third), ("Put", other)], 0);
            let options = Options::default();
            for broken in [
                verified(&log, &formula("EQUAL"), &options),
                monitored(&log[..], &formula("EQUAL"), &options),
            ] {
                assert_eq!(broken.unwrap().contains("once"), are_equal, "{one} {other}");
            }
        }
    }
}
