// Faults in patterns, machines and letters without a value.

use pebble_intervals::pia;

pia! {
    alphabet Slot { Insert, Get, Remove, #[keyless] Len, #[resets] Clear }
    #[keyless]
    alphabet Both { #[keyless] #[resets] Tick }

    formula TEXTS: Slot {
        rule misspelled: each value matches "(Insert Get* Remvoe)*";
        rule unclosed: each value matches "Insert (Get Remove";
        rule bars: each value matches "[Insert | Get]";
        rule counted: each value matches "Insert{99999999}";
        rule unquoted: each value matches Insert;
        rule verb: forall|x| x.history == "Insert";
    }

    formula LETTERS: Slot {
        rule mixed: forall|x| x.history matches "Insert Len";
        rule reset: forall|x| x.history matches "Insert [^Clear]";
        rule large: each value matches ".* Insert .{20}";
    }

    machine MIXED: Slot { start s; accept s; s -> s: Insert | Len; } // This is no fault.
    machine STARTS: Slot { start s, t; s -> t: Inert; }
    machine HABITS: Slot { pebbles p; start s; s -> s; }

    machine STATES: Slot {
        start free;
        accept free;
        free -> held: Insert;
        held -> fre: Remove;
        hold -> free: Get;
    }

    formula MISPLACED: Slot {
        rule sentence: STATES;
        rule pattern: each value matches TEXTS;
    }
    assert STATES accepts "Insert";

    formula NEVER: Slot { rule lifecycle: each value matches "(Insert Remove)* Get{0}"; }

    formula ADVICE: Slot {
        rule inserted: forall|g| Get(g) ==> exists|i| Insert(i) ==> i < g;
    }

    alphabet Price { Dollar = '$', One = '1' }
    automaton ANCHORED: Price = regex(r"\$\d+$");
}

fn main() {}
