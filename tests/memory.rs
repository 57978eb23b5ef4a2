//! The heap stays within the memory budget. One test does it all, since they share the allocator.

use peak_alloc::PeakAlloc;
use pebble_intervals::log::{self, Notice, Options};
use pebble_intervals::syntax::Source;
use pebble_intervals::{Budget, Formula, GaveUp};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn formula(letters: &str, rules: &str) -> Formula {
    let text = format!("alphabet L {{ {letters} }} formula F: L {{ {rules} }}");
    let item = Source::new("rules.pia", text).item("F", &Budget::default()).unwrap();
    item.formula().unwrap().clone()
}

fn peak<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    (work(), HEAP.peak_usage() - before)
}

fn solving() {
    let mut counters = String::from("rule some: exists|x| A0(x);");
    for (at, prime) in [7, 11, 13, 17, 19, 23, 29, 31].into_iter().enumerate() {
        let step = format!("[A{at} A{} A{}]", (at + 1) % 8, (at + 3) % 8);
        let pattern = format!("({step}{{{prime}}})* {step}{{{}}}", prime - 2);
        counters += &format!("rule p{at}: each value matches {pattern:?};");
    }
    counters +=
        r#"rule even: each value matches "(. .)*"; rule odd: each value matches ". (. .)*";"#;
    let ordered = "rule above: forall|x| A0(x) ==> exists|y| A1(y) && x.value < y.value && y < x;";
    for rules in [counters.clone(), counters + ordered] {
        let formula = formula("A0, A1, A2, A3, A4, A5, A6, A7", &rules);
        // These budgets end before a SAT solver joins. Each of those reserves 4 MiB, which count as
        // heap here, though they are not resident until they are used.
        for bytes in [600 << 10, 800 << 10, 1000 << 10, 1200 << 10] {
            let (outcome, used) = peak(|| formula.solve(&Budget::default().with_memory(bytes)));
            assert_eq!(outcome, Err(GaveUp::Memory(bytes)));
            assert!(used <= bytes, "{used} of {bytes}");
        }
    }
}

fn owing() {
    const BYTES: usize = 2 << 20;
    let rule = |number| format!(r#"rule r{number}: each value matches "(Open Close)*";"#);
    let formula = formula("Open, Close, #[resets] Clear", &(0..20).map(rule).collect::<String>());
    let [open, clear] = ["Open", "Clear"].map(|name| formula.alphabet().letter(name).unwrap());
    let budget = Budget::default().with_memory(BYTES);
    for resets in [false, true] {
        let (error, used) = peak(|| {
            let mut monitor = formula.monitor().with_budget(&budget);
            (0..3000).for_each(|key| monitor.push((open, key)).unwrap());
            if resets { monitor.push((clear, 0)) } else { monitor.finish() }.unwrap_err()
        });
        assert!(used <= BYTES, "{used}");
        assert_eq!(error.breaches().len() as u64 + error.omitted(), 60_000);
        assert_eq!(error.breaches().chunk_by(|a, b| a.rule() == b.rule()).count(), 20);
    }
    let csv: String = (0..3000).map(|key| format!("Open,{key}\n")).collect();
    let csv = format!("letter,value\n{csv}");
    let mut breaches = 0;
    let mut count = |notice| {
        breaches += usize::from(matches!(notice, Notice::Breach(_)));
        Ok::<(), log::Error>(())
    };
    let ((), used) = peak(|| {
        let mut monitor = log::Monitor::new(&formula, &Options::default(), &budget);
        monitor.read(csv.as_bytes(), &mut count).unwrap();
        monitor.finish(&mut count).unwrap();
    });
    assert!(used <= BYTES, "{used}");
    assert_eq!(breaches, 60_000);
}

#[test]
fn the_heap_stays_within_the_budget() {
    solving();
    owing();
}
