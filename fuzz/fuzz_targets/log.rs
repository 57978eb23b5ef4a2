//! Logs: ranks fit the values, the verdict is the plain definition's, and the way in which the
//! file is saved does not count.
//!
//! The input's first byte picks the options and the formula (`@` for the defaults). The rest is
//! the log.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use pia_core::log::{Log, Options, Order};
use pia_core::syntax::Spec;
use pia_core::{Budget, Formula};

static SPEC: LazyLock<Spec> = LazyLock::new(|| {
    let text = "alphabet Op { Open, Read, Close }
        formula RISING: Op { rule rising: forall|x, y| x < y ==> x.value < y.value; }
        formula DISTINCT: Op { rule distinct: forall|x, y| x.value == y.value ==> x == y; }";
    Spec::parse(text).unwrap()
});

fuzz_target!(|bytes: &[u8]| {
    let [choice, bytes @ ..] = bytes else { return };
    let rising = choice & 0x80 == 0;
    let formula = SPEC.formula(if rising { "RISING" } else { "DISTINCT" }).unwrap();
    let options = options(*choice);
    let log = match Log::read(bytes, formula, &options, &Budget::default()) {
        Ok(log) => log,
        Err(error) => return assert!(!error.to_string().contains('\u{1b}'), "{error:?}"),
    };
    assert!(log.notes().iter().all(|note| !note.contains('\u{1b}')), "{:?}", log.notes());
    let ranks: Vec<u32> = log.to_data_word().values().collect();
    assert_eq!(ranks.len(), log.len());
    let mut holds = true;
    for later in 0..log.len() {
        for earlier in 0..later {
            assert!(log.line(earlier) <= log.line(later));
            assert_ranked(&log, &ranks, [earlier, later]);
            holds &= ranks[earlier] < ranks[later] || !rising && ranks[earlier] != ranks[later];
        }
    }
    assert_eq!(log.verify(1, &Budget::default()).unwrap().holds(), holds);
    // Zero bytes can make UTF-8 look like UTF-16.
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0')) {
        assert_saving_does_not_count(&log, text, formula, &options);
    }
});

fn options(choice: u8) -> Options {
    use Order::{Caseless, DayFirst, Decimal, DecimalComma, Integer, MonthFirst, Text, Timestamp};
    let orders = [Integer, Decimal, DecimalComma, Timestamp, DayFirst, MonthFirst, Text, Caseless];
    let options = match choice >> 4 & 3 {
        0 => Options::default(),
        1 => Options::default().skipping_unknown().skipping_bad_lines(),
        2 => Options::default().with_unknown_as("Read"),
        _ => Options::default().with_value_column("data.value"),
    };
    if choice & 8 == 0 { options } else { options.with_order(orders[usize::from(choice & 7)]) }
}

fn assert_ranked(log: &Log, ranks: &[u32], pair: [usize; 2]) {
    let [Some(one), Some(other)] = pair.map(|position| log.value(position)) else { return };
    let found = ranks[pair[0]].cmp(&ranks[pair[1]]);
    assert!(one != other || found.is_eq(), "`{one}` has two ranks");
    match log.order() {
        Some(Order::Text) => assert_eq!(found, one.cmp(other), "{one:?} and {other:?}"),
        Some(Order::Integer | Order::Decimal) => {
            // Rounding can make two numbers equal, but it never swaps them.
            if let (Ok(a), Ok(b)) = (one.parse::<f64>(), other.parse::<f64>()) {
                assert!(a == b || a.partial_cmp(&b) == Some(found), "{one} and {other}");
            }
            if let (Ok(a), Ok(b)) = (one.parse::<i128>(), other.parse::<i128>()) {
                assert_eq!(found, a.cmp(&b), "{one} and {other}");
            }
        }
        _ => {}
    }
}

fn assert_saving_does_not_count(log: &Log, text: &str, formula: &Formula, options: &Options) {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let text = text.replace("\r\n", "\n").replace(['\r', '\n'], "\r\n");
    let wide: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let again = Log::read(&wide[..], formula, options, &Budget::default()).unwrap();
    let events = |log: &Log| (0..log.len()).map(|at| log.describe(at)).collect::<Vec<_>>();
    assert_eq!(events(&again), events(log));
    assert_eq!(again.to_data_word(), log.to_data_word());
}
