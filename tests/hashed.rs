//! Hashing the values changes no verdict and no report.

use std::hash::{Hash, Hasher};

use pebble_intervals::verify::Hashed;
use pebble_intervals::{Alphabet, fo2};

/// Its hashes often collide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u8);

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u8(self.0 % 2);
    }
}

#[derive(Clone, Copy, Debug, Alphabet)]
enum Op {
    Put(#[pia(value)] Key),
    Take(#[pia(value)] Key),
    Len,
    #[pia(resets)]
    Clear,
}

fo2! {
    use Op;

    formula ONE: Op { rule paired: each value matches "(Put Take)* Put?"; }
    formula TWO: Op {
        rule taken: each value matches "(Put+ Take)*";
        rule counted: each value matches "(Len Len)*";
    }
    formula SAME: Op {
        rule known: forall|t| Take(t) ==> exists|p| Put(p) && p.value == t.value && p < t;
    }
    formula RISING: Op {
        rule rising: forall|x, y| Put(x) && Put(y) && x < y ==> x.value < y.value;
    }
}

#[test]
fn hashed_events_are_judged_as_plain_ones() {
    let mut rng = fastrand::Rng::with_seed(1);
    for formula in [&ONE, &TWO, &SAME, &RISING] {
        let mut answers = [0; 2];
        for _ in 0..1000 {
            let len = rng.usize(..8);
            let op = |_| {
                let key = Key(rng.u8(..4));
                [Op::Put(key), Op::Put(key), Op::Take(key), Op::Len, Op::Clear][rng.usize(..5)]
            };
            let trace: Vec<Op> = (0..len).map(op).collect();
            let plain = formula.verify(&trace);
            let hashed = formula.verify(trace.iter().map(Hashed));
            assert_eq!(hashed.to_string(), plain.to_string(), "{trace:?}");
            assert_eq!(formula.holds_for(trace.iter().map(Hashed)), plain.holds(), "{trace:?}");
            answers[usize::from(plain.holds())] += 1;
        }
        assert!(answers.iter().all(|&count| count > 50), "{answers:?}");
    }
}
