// A failed assertion shows its evidence.

use pebble_intervals::pia;

pia! {
    alphabet Bracket { Open = '[', Close = ']' }
    automaton DYCK: Bracket = shuffle_star("[]");
    automaton FLAT: Bracket = star("[]");
    automaton NOTHING: Bracket { start s; }

    assert DYCK accepts "[]][";
    assert DYCK rejects "[[]]";
    assert FLAT empty;
    assert NOTHING nonempty;
    assert FLAT equivalent DYCK up to 6;
    assert DYCK implies FLAT up to 6;

    alphabet FileOp { Open, Read, Close }
    formula FILES: FileOp {
        rule opened_first: forall|e| !Open(e) ==> exists|o| Open(o) && o.value == e.value && o < e;
        rule used: exists|r| Read(r);
    }
    formula CLOSED: FileOp {
        rule closed: forall|o| Open(o) ==> exists|c| Close(c) && o.value == c.value;
    }
    formula ENDLESS: FileOp {
        rule some: exists|x| true;
        rule more: forall|x| exists|y| x < y;
    }

    assert FILES accepts "Open:1 Read:2";
    assert FILES rejects "Open:1 Read:1";
    assert FILES accepts "Read Open";
    assert FILES unsatisfiable;
    assert ENDLESS satisfiable;
    assert FILES implies forall|c, r| Close(c) && Read(r) && c < r ==> c.value != r.value;
    assert FILES implies CLOSED;
    assert CLOSED equivalent FILES;
}

fn main() {
    assert!(DYCK.accepts(&[Bracket::Open, Bracket::Close]));
}
