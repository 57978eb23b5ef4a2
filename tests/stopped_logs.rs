//! A log that is stopped in the middle is judged as far as it goes.

use pebble_intervals::log::{Error, Monitor, Notice, Options};
use pebble_intervals::{Budget, fo2};

fo2! {
    alphabet Op { Open, Close }
    formula FILES: Op { rule paired: each value matches "(Open Close)*"; }
}

#[test]
fn the_events_of_an_open_xes_trace_are_judged() {
    let event = |name| format!("<event><string key='concept:name' value='{name}'/></event>\n");
    let first = format!("<trace>{}{}</trace>", event("Open"), event("Close"));
    let xes = format!("<log>\n{first}<trace>{}", event("Close"));
    let mut monitor = Monitor::new(&FILES, &Options::default(), &Budget::default());
    let mut breaches = 0;
    let count = |notice| {
        breaches += usize::from(matches!(notice, Notice::Breach(_)));
        Ok::<(), Error>(())
    };
    monitor.follow(xes.as_bytes(), || true, count).unwrap();
    assert_eq!((monitor.events(), breaches), (3, 1));
}
