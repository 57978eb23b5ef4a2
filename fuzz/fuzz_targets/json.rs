//! Stored JSON of every kind: what is read is written and read back equal.

#![no_main]

use libfuzzer_sys::fuzz_target;
use pia_core::automaton::Run;
use pia_core::{Alphabet, json};
use pia_fuzz::{assert_item_survives, budget};

fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = str::from_utf8(bytes) else { return };
    if let Ok((_, item)) = json::read_item(text) {
        assert_item_survives("ITEM", &item);
        // What passes the checks on loading must be fit for the engines.
        if let Ok(Some((word, _))) = item.automaton().witness(&budget()) {
            assert_ne!(item.automaton().try_accepts(&word, &budget()), Ok(false));
        }
    }
    let alphabet = Alphabet::new("Op", ["Open", "Read", "Close"]).unwrap();
    if let Ok(word) = json::read_word(&alphabet, text) {
        assert_eq!(json::read_word(&alphabet, &json::write_word(&alphabet, &word)), Ok(word));
    }
    if let Ok(word) = json::read_data_word(&alphabet, text) {
        let document = json::write_data_word(&alphabet, &word);
        assert_eq!(json::read_data_word(&alphabet, &document), Ok(word));
    }
    if let Ok(run) = serde_json::from_str::<Run>(text) {
        let document = serde_json::to_string(&run).unwrap();
        assert_eq!(serde_json::from_str::<Run>(&document).unwrap(), run);
    }
});
