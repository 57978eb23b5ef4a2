//! The tests that the README and the tutorial show. They fail on purpose, or build on each other,
//! so they are no doctests.

#[rustfmt::skip]
mod readme;
#[rustfmt::skip]
mod tutorial;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config { failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Config::default() }
}

#[test]
fn the_pages_show_this_code() {
    for (page, code) in [
        (include_str!("../../README.md"), include_str!("readme.rs")),
        (include_str!("../../docs/tutorial.md"), include_str!("tutorial.rs")),
    ] {
        let shown: Vec<_> = code.lines().filter(|line| !line.ends_with("// Not shown.")).collect();
        let blocks: Vec<_> = page.split("```rust,ignore\n").skip(1).collect();
        assert!(!blocks.is_empty());
        for block in blocks {
            let block = block.split_once("\n```").unwrap().0;
            assert!(shown.join("\n").contains(block), "{block}");
        }
    }
}
