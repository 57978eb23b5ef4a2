//! What values mean, in a whole log and in a monitored one.

use crate::api::logic::Formula;
use crate::base::budget::Budget;
use crate::formats::log::{Error, Log, Monitor, Notice, Options, Order};
use crate::model::term::{Comparison, Relation, Var};
use crate::words::alphabet::Alphabet;

/// Whether each value stands in this relation to each later one, and the notes; or the error.
/// A monitor must give the same verdict, or refuse too.
fn judge(
    values: &str,
    comparison: Comparison,
    options: &Options,
) -> Result<(bool, String), String> {
    let mut f = Formula::builder(&Alphabet::new("Op", ["A"]).unwrap());
    let before = f.related(Var::X, Relation::Position(Comparison::Less), Var::Y);
    let related = f.related(Var::X, Relation::Value(comparison), Var::Y);
    let body = f.implies(before, related);
    let inner = f.forall(Var::Y, body);
    let rule = f.forall(Var::X, inner);
    f.rule("r", rule);
    let formula = f.build().unwrap();
    let csv = format!("letter,value\nA,{}\n", values.replace('|', "\nA,"));
    let budget = Budget::default();
    let mut holds = true;
    let mut notify = |notice| {
        holds &= !matches!(notice, Notice::Breach(_));
        Ok::<(), Error>(())
    };
    let mut monitor = Monitor::new(&formula, options, &budget);
    let monitored =
        monitor.read(csv.as_bytes(), &mut notify).and_then(|()| monitor.finish(&mut notify));
    let log = Log::read(csv.as_bytes(), &formula, options, &budget);
    assert_eq!(log.is_ok(), monitored.is_ok(), "{values}: {monitored:?}");
    let log = log.map_err(|error| error.to_string())?;
    assert_eq!(log.verify(0, &budget).unwrap().holds(), holds, "{values}");
    Ok((holds, log.notes().join("; ")))
}

fn format(format: &str) -> Options {
    Options::default().with_time_format(format)
}

#[test]
fn spellings_are_different_names_but_one_number() {
    let plain = Options::default();
    for values in ["0010|10", "12e3|12000", "1.10|1.1", "0x10|16", "+7|7"] {
        assert!(!judge(values, Comparison::Equal, &plain).unwrap().0, "{values}");
        let (rises, notes) = judge(values, Comparison::Less, &plain).unwrap();
        assert!(!rises && notes.contains("are one number"), "{values}: {notes}");
        let decimal = plain.clone().with_order(Order::Decimal);
        assert_eq!(judge(values, Comparison::Equal, &decimal), Ok((true, String::new())));
    }
    for values in ["7|7.0", "2024-03-01T10:00+01:00|2024-03-01T09:00Z"] {
        assert_eq!(judge(values, Comparison::Equal, &plain), Ok((true, String::new())));
    }
}

#[test]
fn these_rise() {
    let plain = Options::default;
    let day_first = || plain().with_order(Order::DayFirst);
    for (values, options, note) in [
        (
            "-0x1|0x9|0xe|15|0X10|0x100000000000000000000000000000000|340282366920938463463374607431768211457",
            plain(),
            "",
        ),
        ("31.12.23|13.01.24|9.3.24 8:05|22-3-24 10:05", day_first(), "two digits"),
        ("31-Dec-99|31-Jan-24|01 Feb 24", day_first(), "two digits"),
        ("01.02.2024|02.01.2024", plain().with_order(Order::MonthFirst), ""),
        ("Feb 29 23:59:01|Jul  1 00:00:02", plain(), "no year"),
        ("Dec 31 23:59:59|Jan  1 00:00:00|Feb  1 00:00:00", plain(), "no year"),
        ("Jan  1 00:00:00|Sep  1 00:00:00", plain(), "no year"),
        (
            "17/12/31_23:59:59|17/12/31_23:59:60|18/01/01_00:00:00",
            format("%y/%m/%d_%T"),
            "two digits",
        ),
        ("1231 23:00|0101 01:00", format("%m%d %R"), "no year"),
        ("999.5|999.75|1000", format("%s%.f"), ""),
        ("11.00 AM|01.00 PM", format("%I.%M %p"), ""),
        ("12/2023|01/2024", format("%m/%Y"), ""),
    ] {
        let (rises, notes) = judge(values, Comparison::Less, &options).unwrap();
        assert!(
            rises && notes.contains(note) && notes.is_empty() == note.is_empty(),
            "{values}: {notes}"
        );
    }
    assert!(!judge("Jan  1 00:00:01|Dec 31 23:59:59", Comparison::Less, &plain()).unwrap().0);
}

#[test]
fn these_are_refused() {
    let plain = Options::default;
    for (values, options, cause) in [
        ("31.12.23|13.01.24", plain(), "does not show which part"),
        ("Jan 1 0:00|Jun 1 0:00|Nov 1 0:00|Dec 20 0:00", plain(), "eleven months"),
        ("Jan 1 0:00|2024-01-02 0:00", plain(), "only one has a year"),
        ("2024-01-01|2024-01-02 x", format("%F"), "does not fit the time format"),
        ("2024-02-30", format("%F"), "names no date"),
        ("a", format("a"), "names no date"),
        ("10:00 CET", format("%R %Z"), "does not fit the time format"),
        ("1", format("%-"), "does not fit the time format"),
    ] {
        let error = judge(values, Comparison::Less, &options).unwrap_err();
        assert!(error.contains(cause), "{values}: {error}");
    }
}
