// Faults in automata and expressions.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A = 'a', B = 'b' }
    alphabet Bit { Zero = '0', One = '1' }

    automaton NO_START: Ab {
        pebbles p;
        accept s;
        s -> s: p reads A in p..p;
    }

    automaton WORD: Ab = "ab";
    automaton BITS: Bit = union(WORD, "01");
    automaton HALF: Bit = rename(WORD, A => Zero);
    automaton AGAIN: Bit = rename(WORD, A => Zero, B => One, A => One);
    automaton FEW: Ab = union(star(WORD, WORD));
    automaton PAIRS: Ab = star(WORD, A => B);
    automaton PATTERN: Ab = regex("a(b|c)*");
    automaton UNQUOTED: Ab = regex(WORD);
    automaton OPERATOR: Ab = WORD | WORD;

    assert WORD satisfiable;
    assert WORD accepts "a:1 b:2";
    assert WORD equivalent BITS up to 4;
}

fn main() {}
