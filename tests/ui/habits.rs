// What people write out of habit, from Rust or from logic. Each slip is one error.

use pebble_intervals::pia;

mod ops {
    pub enum Op { Open, Close }
}
use ops::Op;

pia! {
    extern alphabet ops::Op { Open, Close }

    formula PATHS: crate::Op {
        rule path: exists|x| Op::Open(x);
    }
    automaton READS: Op { pebbles p; start s; accept s; s -> s: p reads Op::Open; }
    automaton RENAMED: Op = rename(READS, Op::Open => Close);

    formula SLIPS: Op {
        rule braces: exists|x| { Open(x) };
        rule parentheses: forall(x) Open(x);
        rule letter: forall|x| x == Open;
        rule prolog: forall|x, y| x =< y;
        rule four: forall|a, b, c, d| a < b && c < d;
        #[budget(steps = 1000)]
        rule budgeted: true;
    }

    #[budget(seconds = 5)]
    #[]
    assert SLIPS satisfiable;
}

fn main() {}
