//! `.pia` text: each item survives printing, and each refusal has a message with a place in the text.

#![no_main]

use libfuzzer_sys::fuzz_target;
use pia_core::syntax::{Report, Source};
use pia_fuzz::{assert_item_survives, budget};

fuzz_target!(|bytes: &[u8]| {
    let source = Source::new("fuzz.pia", bytes);
    match source.parse(&budget()) {
        Ok(spec) => spec.items().for_each(|(name, item)| assert_item_survives(name, item)),
        Err(report) => {
            assert!(!report.messages().is_empty(), "refused without a message");
            return assert_readable(&report, source.text());
        }
    }
    // An attribute can raise the budget, and a long run is then no fault.
    if !source.text().contains("budget") {
        assert_readable(&source.check(&budget()), source.text());
    }
});

fn assert_readable(report: &Report, text: &str) {
    let rendered = report.to_string();
    assert!(!rendered.contains('\u{1b}'), "an escape reaches the terminal: {rendered:?}");
    for (line, column) in report.messages().iter().filter_map(|message| message.position()) {
        let line = text.split('\n').nth(line - 1).expect("the text has no such line");
        assert!((1..=line.chars().count() + 1).contains(&column), "no such column:\n{rendered}");
    }
}
