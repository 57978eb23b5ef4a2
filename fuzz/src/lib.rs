//! What the fuzz targets share.

use pia_core::syntax::Spec;
use pia_core::{Budget, Item, json, print};

/// Small, so that the time goes to the parsers and not to the engines.
pub fn budget() -> Budget {
    Budget::default().with_steps(2_000).with_memory(16 << 20)
}

/// Panics unless the item comes back equal, and under its name, from `.pia` text and from JSON.
/// An automaton that is too large to write out within the budget is not checked.
pub fn assert_item_survives(name: &str, item: &Item) {
    let (expected, text, document) = match item.formula() {
        Some(formula) => {
            (item.clone(), print::formula(name, formula), json::write_formula(name, formula))
        }
        None => {
            let Ok(written) = item.automaton().written_out(&budget()) else { return };
            let text = print::automaton(name, &written, &Budget::default()).unwrap();
            let document = json::write_automaton(name, &written, &Budget::default()).unwrap();
            (Item::Automaton(written), text, document)
        }
    };
    let spec = Spec::parse(&text).unwrap_or_else(|report| panic!("{report}\n{text}"));
    assert!(spec.item(name) == Some(&expected), "the text reads as another item:\n{text}");
    let read = json::read_item(&document).unwrap_or_else(|error| panic!("{error}\n{document}"));
    assert!(read == (Some(name.to_owned()), expected), "the JSON reads as another:\n{document}");
}
