// Operators of other languages.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A, B }

    formula SLIPS: Ab {
        rule arrow: forall|x| A(x) -> exists|y| B(y);
        rule fat_arrow: forall|x| A(x) => B(x);
        rule words: forall|x| A(x) and not B(x) or B(x);
        rule equals: forall|x, y| x.value = y.value;
        rule both_ways: forall|x| A(x) <=> B(x);
        rule chain: forall|x| A(x) <==> B(x) <==> A(x);
        rule between: forall|x, y| x < y < x;
        rule bars: forall x. A(x);
    }

    automaton ARROWS: Ab {
        pebbles p, q;
        start s;
        accept t;
        s => t: p reads A, B;
        t -> t: q reads B in ..=p;
    }
}

fn main() {}
