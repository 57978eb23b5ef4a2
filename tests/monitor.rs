//! A user's tests of monitors.

#![deny(warnings)]

use rules::SLAB;
use rules::ops::Op::{Get, Insert, Remove};

pebble_intervals::fo2! {
    alphabet Job { Start, Finish }
    formula JOBS: Job {
        rule finished: forall|s| Start(s) ==> exists|f| Finish(f) && f.value == s.value && s < f;
    }
}

#[test]
fn a_breach_is_reported_by_the_event_that_makes_it_certain() {
    let mut monitor = SLAB.monitor();
    monitor.push(&Insert(7, "a".into())).unwrap();
    monitor.push(&Remove(7)).unwrap();
    let message = monitor.push(&Get { key: 7 }).unwrap_err().to_string();
    assert!(message.contains("lifecycle") && message.contains("Get"), "{message}");
}

#[test]
fn what_is_still_owed_is_a_breach_only_at_the_end() {
    let mut monitor = JOBS.monitor();
    monitor.push((Job::Start, "backup")).unwrap();
    monitor.push((Job::Start, "report")).unwrap();
    monitor.push((Job::Finish, "backup")).unwrap();
    let message = monitor.finish().unwrap_err().to_string();
    assert!(message.contains("finished"), "{message}");
}

#[test]
fn a_monitor_moves_to_another_thread() {
    let mut monitor = JOBS.monitor();
    monitor.push((Job::Start, 1)).unwrap();
    let worker = std::thread::spawn(move || monitor.push((Job::Finish, 1)).and(monitor.finish()));
    worker.join().unwrap().unwrap();
}

#[test]
fn operations_are_owned_or_borrowed_and_a_breach_does_not_end_it() {
    let mut monitor = SLAB.monitor();
    let insert = Insert(7, "a".into());
    monitor.push(&insert).unwrap();
    monitor.push(Get { key: 7 }).unwrap();
    let error = monitor.push(insert).unwrap_err();
    let breach = &error.breaches()[0];
    assert_eq!(
        (breach.rule(), breach.position(), breach.earlier()),
        ("lifecycle", Some(2), Some(1))
    );
    monitor.push(Insert(8, "b".into())).unwrap();
    assert!(monitor.push(Remove(9)).is_err());
}

#[test]
fn a_borrowed_key_is_the_same_as_an_owned_one() {
    for mut monitor in [JOBS.monitor::<String>(), JOBS.monitor().hashed()] {
        monitor.push_borrowed(&Job::Start, "backup").unwrap();
        monitor.push((Job::Start, "report".to_owned())).unwrap();
        assert_eq!(monitor.keys(), 2);
        monitor.push((Job::Finish, "backup".to_owned())).unwrap();
        monitor.push_borrowed(&Job::Finish, "report").unwrap();
        assert_eq!(monitor.keys(), 0);
        monitor.finish().unwrap();
    }
}

#[test]
fn keys_are_shown_on_request() {
    for (mut monitor, is_shown) in [(JOBS.monitor(), false), (JOBS.monitor().showing_keys(), true)]
    {
        monitor.push((Job::Start, "backup")).unwrap();
        let message = monitor.finish().unwrap_err().to_string();
        assert_eq!(message.contains("backup"), is_shown, "{message}");
    }
}

#[test]
fn what_is_owed_can_still_be_mended() {
    let mut monitor = JOBS.monitor();
    monitor.push((Job::Start, 1)).unwrap();
    assert_eq!(monitor.owed().unwrap_err().breaches()[0].earlier(), Some(0));
    monitor.push((Job::Finish, 1)).unwrap();
    monitor.owed().unwrap();
}
