// Every error comes in one pass, and none follows from the code that uses the items.

use pebble_intervals::pia;

pia! {
    alphabet Bracket { Open = '[', Close = ']' }

    automaton DYCK: Bracket {
        pebbles pos;
        start even;
        accept even;
        even -> odd: pos reads Opne;
        odd -> even: post reads Close in other..;
        odd -> odd: pos reads '(';
    }
    automaton TWICE: Bracket = concat(DICK, "[x]", LATER);
    automaton LATER: Brackets = stars(DYCK);
    automaton ELSEWHERE: Colour = DYCK;

    formula PAIRED: Bracket {
        let same(x, y) = x.value == y.value;
        rule closed: forall|x| open(x) ==> exists|y| Close(y) && sane(x, y);
    }

    assert PAIRS satisfiable;
    assert PAIRED accepts "[:1 ]:one";
}

fn main() {
    assert!(DYCK.accepts(&[Bracket::Open]) && TWICE.accepts(&[]) && LATER.accepts(&[Bracket::Close]));
    assert!(PAIRED.holds(&[(Bracket::Open, 1)]) && ELSEWHERE.definition().is_some());
}
