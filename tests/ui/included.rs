// Errors in included files, which `ui.rs` writes. The paths start at the crate that trybuild makes.

use pebble_intervals::pia;

pia! {
    alphabet Ab { A, B }
    include "../../../tmp/ui/pebbles.pia";
    // `cfg` spares rustc the enums.
    #[cfg(any())]
    include "../../../tmp/ui/transitions.pia";
    #[cfg(any())]
    include "../../../tmp/ui/letters.pia";
    include "../../../tmp/ui/huge.pia";
    include "../../../tmp/ui/foreign.pia";
    include "../../../tmp/ui/spaced.pia";
    include "../../../tmp/ui/nested.pia";
    include "../../../tmp/ui/importing.pia";
    include "../../../tmp/ui/latin.pia";
    include "../../../tmp/ui/unclosed.pia";
    include "../../../tmp/ui/unopened.pia";
    include "../../../tmp/ui/unmatched.pia";
    include "../../../tmp/ui/quote.pia";
    include "../../../tmp/ui/comment.pia";
    include rules;
}

fn main() {}
