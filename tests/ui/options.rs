pebble_intervals::pia! {
    #[pia(debug)]
    alphabet Unknown { A }
    #[pia(display = "name")]
    alphabet Valued { A }
    #[pia]
    alphabet Bare { #[pia(from_str)] A }
    #[pia(display)]
    automaton MISPLACED: Bare = "A";
}

fn main() {}
