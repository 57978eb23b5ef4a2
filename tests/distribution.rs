//! Samples go where bugs are, and keep the controls. Shares are asked for with a wide margin.

use std::collections::{BTreeMap, BTreeSet};

use pebble_intervals::fixtures::{Controls, SampleError};
use pebble_intervals::{Budget, Formula, fo2, pia};

fo2! {
    alphabet Op { Put, Get, Take, #[resets] Clear, #[keyless] Len }
    formula SLAB: Op { rule lifecycle: each value matches "(Put Get* Take)* (Put Get*)?"; }
    #[allow(impossible_letter)]
    formula QUEUE: Op {
        let taken(x) = exists|y| Take(y) && y.value == x.value;
        rule plain: forall|x| Put(x) || Take(x);
        rule puts_rise: forall|x, y| Put(x) && Put(y) && x < y ==> x.value < y.value;
        rule takes_rise: forall|x, y| Take(x) && Take(y) && x < y ==> x.value < y.value;
        rule put_first: forall|x| Take(x) ==> exists|y| Put(y) && y < x && y.value == x.value;
        rule none_skipped: forall|x, y| Take(x) && next_value(y, x) ==> taken(y);
    }
    #[allow(impossible_letter)]
    formula CROWD: Op {
        rule lifecycle: each value matches "Put Take";
        rule together: forall|p, t| Put(p) && Take(t) ==> p < t;
        rule plain: forall|x| Put(x) || Take(x);
    }

    alphabet Order { Create, Add, Pay, Pack, Ship, Cancel }
    formula SHOP: Order {
        rule flow: each value matches "Create Add* (Cancel | Add Pay (Cancel | Pack (Cancel | Ship)))";
        rule numbered: forall|a, b| Create(a) && Create(b) && a < b ==> a.value < b.value;
    }
}

pia! {
    alphabet Key { A = 'a', B = 'b', C = 'c', D = 'd', E = 'e', F = 'f', P = 'p' }
    automaton DEEP: Key = regex("(f{0,5}[a-e]|ffffffp)*");
}

type Trace<L> = Vec<(L, u32)>;

fn samples<L: Copy>(formula: &Formula<L>, controls: &Controls) -> Vec<Trace<L>> {
    let stream = formula.sample_models_with(100, 1, controls, &Budget::default());
    stream.unwrap().unwrap().take(300).map(|model| model.to_vec()).collect()
}

fn percent<T>(samples: &[T], test: impl Fn(&T) -> bool) -> usize {
    100 * samples.iter().filter(|sample| test(sample)).count() / samples.len()
}

fn count<L: PartialEq>(trace: &Trace<L>, letter: L) -> usize {
    trace.iter().filter(|event| event.0 == letter).count()
}

/// How many keys are held after each event.
fn loads(trace: &Trace<Op>) -> Vec<usize> {
    let mut held = BTreeSet::new();
    let load = |&(op, key): &(Op, u32)| {
        match op {
            Op::Put => _ = held.insert(key),
            Op::Take => _ = held.remove(&key),
            Op::Clear => held.clear(),
            Op::Get | Op::Len => {}
        }
        held.len()
    };
    trace.iter().map(load).collect()
}

fn peak(trace: &Trace<Op>) -> usize {
    loads(trace).into_iter().max().unwrap()
}

/// How often the load reaches 4 and then drains.
fn swings(trace: &Trace<Op>) -> usize {
    loads(trace)
        .split_inclusive(|&load| load == 0)
        .filter(|wave| wave.contains(&4) && wave.ends_with(&[0]))
        .count()
}

#[test]
fn the_load_rises_drains_and_stays_level() {
    for formula in [&SLAB, &QUEUE] {
        let traces = samples(formula, &Controls::default());
        assert!(percent(&traces, |trace| swings(trace) >= 2) >= 10);
        assert!(percent(&traces, |trace| peak(trace) >= 12) >= 5);
        assert!(
            percent(&traces, |trace| loads(trace)[40..60].iter().all(|n| (2..=12).contains(n)))
                >= 5
        );
    }
}

#[test]
fn lives_run_their_course_and_some_samples_leave_a_letter_out() {
    let traces = samples(&SHOP, &Controls::default());
    assert!(percent(&traces, |trace| count(trace, Order::Ship) >= 5) >= 25);
    assert!(percent(&traces, |trace| count(trace, Order::Cancel) == 0) >= 3);
    assert!(percent(&traces, |trace| count(trace, Order::Cancel) >= 5) >= 25);

    let words: Vec<_> =
        DEEP.sample_words(50, 1, &Budget::default()).unwrap().unwrap().take(200).collect();
    assert!((50..100).contains(&percent(&words, |word| word.contains(&Key::P))));
}

#[test]
fn a_pattern_is_broken_once_in_every_way_early_and_late() {
    let mut ways = BTreeSet::new();
    let mut late = 0;
    for trace in samples(&SLAB.breaking("lifecycle").unwrap(), &Controls::default()) {
        let mut held = BTreeMap::new();
        let mut slips = Vec::new();
        for (at, &(op, key)) in trace.iter().enumerate() {
            match (op, held.get(&key).copied()) {
                (Op::Clear, _) => held.clear(),
                (Op::Len, _) | (Op::Get, Some(true)) => {}
                (Op::Put, None | Some(false)) | (Op::Take, Some(true)) => {
                    _ = held.insert(key, op == Op::Put)
                }
                way => slips.push((at, way)),
            }
        }
        let [(at, way)] = slips[..] else { panic!("{trace:?}") };
        ways.insert(way);
        late += usize::from(at >= 50);
    }
    // `Put` on a held key; `Get` and `Take` on a new key, and on one that was taken.
    assert_eq!(ways.len(), 5);
    assert!((75..=225).contains(&late), "{late} of 300");
}

#[test]
fn a_pair_rule_is_broken_by_one_arrival() {
    for trace in samples(&SHOP.breaking("numbered").unwrap(), &Controls::default()) {
        let keys: Vec<_> =
            trace.iter().filter(|event| event.0 == Order::Create).map(|event| event.1).collect();
        let too_low =
            (0..keys.len()).filter(|&at| keys[..at].iter().any(|&earlier| earlier > keys[at]));
        assert_eq!(too_low.count(), 1, "{trace:?}");
    }
}

#[test]
fn limits_are_kept_and_reached() {
    for most in [1, 2, 5] {
        for formula in [&SLAB, &QUEUE] {
            let traces = samples(formula, &Controls::default().with_overlap(most));
            assert!(traces.iter().all(|trace| formula.holds(trace) && peak(trace) <= most));
            assert!(percent(&traces, |trace| peak(trace) == most) >= 25);
            if most > 1 {
                assert!(traces.iter().collect::<BTreeSet<_>>().len() >= 290);
            }
        }
        let traces = samples(&SLAB, &Controls::default().with_values(most));
        let values = |trace: &Trace<Op>| trace.iter().map(|event| event.1 as usize).max().unwrap();
        assert!(traces.iter().all(|trace| SLAB.holds(trace) && values(trace) <= most));
        assert!(percent(&traces, |trace| values(trace) == most) >= 25);
    }
}

#[test]
fn a_weight_shifts_a_letter() {
    for letter in [Op::Get, Op::Len, Op::Clear] {
        let total = |weight: f64| {
            let controls =
                Controls::default().with_weight(SLAB.alphabet().name_of(&letter), weight);
            samples(&SLAB, &controls).iter().map(|trace| count(trace, letter)).sum::<usize>()
        };
        let [none, few, plain, many] = [0.0, 0.1, 1.0, 10.0].map(total);
        assert!(
            none == 0 && 0 < few && 2 * few < plain && 3 * plain < 2 * many,
            "{letter:?}: {few} {plain} {many}"
        );
    }
}

#[test]
fn controls_that_cannot_be_met_say_so() {
    let error = |formula: &Formula<Op>, controls: Controls| {
        formula.sample_models_with(10, 1, &controls, &Budget::default()).err().unwrap()
    };
    let none = Controls::default;
    assert_eq!(
        error(&QUEUE, none().with_values(4)),
        SampleError::Unmet("there is no model of length 10 that has at most 4 values".into())
    );
    assert!(matches!(error(&CROWD, none().with_weight("Take", 0)), SampleError::Unmet(_)));
    assert!(matches!(error(&CROWD, none().with_overlap(4)), SampleError::NotFound(_)));
    assert!(CROWD.sample_models_with(10, 1, &none().with_overlap(5), &Budget::default()).is_ok());
    assert!(
        CROWD
            .sample_models_with(9, 1, &none().with_values(1), &Budget::default())
            .unwrap()
            .is_none()
    );
    for controls in [
        none().with_weight("Pop", 1),
        none().with_weight("Put", -1),
        none().with_weight("Put", f64::NAN),
        none().with_values(0),
        none().with_overlap(0),
    ] {
        assert!(matches!(error(&SLAB, controls), SampleError::Invalid(_)));
    }
}
