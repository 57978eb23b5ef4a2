// Mistakes with `use`. Each is one error.

use pebble_intervals::{Alphabet, fo2};

mod old {
    pebble_intervals::fo2! {
        pub alphabet Op { Open, Close }
        pub formula OLD: Op { rule opened: exists|x| Open(x); }
    }
}

mod new {
    #[derive(pebble_intervals::Alphabet)]
    pub enum Op {
        Open(#[pia(value)] u8),
        Len,
    }
    pebble_intervals::fo2! {
        use Op;
        pub formula NEW: Op { rule counted: exists|x| Len(x); }
    }
}

fo2! {
    use new::Op;
    use old::OLD;
    formula MIXED: Op { use OLD; }
}

fo2! {
    use old::OLD;
    formula NO_PATH: Op { use OLD; }
    fixtures NO_PATH_EITHER = violations(NO_PATH);
}

fo2! {
    use new::NEW;
    fixtures NO_ENUM = violations(NEW);
    assert NEW accepts "Open:1";
}

fo2! {
    use old::{OLD, Op};
    use new::Op;
    formula CLASH: Op { rule opened: true; use OLD; }
}

fo2! {
    pub use old::OLD;
    #[cfg(test)]
    use old::Op;
    use new::*;
    use "rules.pia";
    #[derived = 7u64]
    alphabet Forged { A }
}

#[derive(Alphabet)]
enum Generic<K> {
    Put(#[pia(value)] K),
}

fo2! {
    use Generic;
    formula PUT: Generic { rule put: exists|x| Put(x); }
    fixtures NO_ARGUMENTS = violations(PUT);
}

struct Handle;

#[derive(Alphabet)]
enum Opaque {
    Put(#[pia(value)] u8, Handle),
}

fo2! {
    use Opaque;
    formula HELD: Opaque { rule put: exists|x| Put(x); }
    fixtures NO_DEFAULT = violations(HELD);
}

fn main() {}
