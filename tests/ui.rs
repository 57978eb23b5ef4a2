//! What users see when a definition is wrong. After a change, `TRYBUILD=overwrite cargo test --test
//! ui` records the messages again; read them before you commit.

use std::fs;
use std::path::Path;

/// Writes what `ui/included.rs` includes: files that are too large, or too broken, to keep.
fn write_included_files() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui");
    fs::create_dir_all(&folder).unwrap();
    let names = |count| (0..count).map(|index| format!("N{index},")).collect::<String>();
    let pebbles = format!("automaton PEBBLES: Ab {{ start s; pebbles {}; }}", names(4097));
    let transitions = format!(
        "alphabet Wide {{ {} }}\nautomaton TRANSITIONS: Wide {{ start s; pebbles p; {} }}",
        names(2048),
        "s -> s: p reads _;".repeat(2049)
    );
    let letters = format!("alphabet Letters {{ {} }}", names(65_536));
    for (name, content) in [
        ("pebbles", pebbles.as_bytes()),
        ("transitions", transitions.as_bytes()),
        ("letters", letters.as_bytes()),
        ("foreign", "#[doc = €]\npub(€) alphabet Foreign { A }".as_bytes()),
        ("spaced", "#[doc\u{a0}=\u{feff}\"No error.\"] alphabet Spaced { A }".as_bytes()),
        ("nested", b"include \"other.pia\";"),
        ("importing", b"use other::FILES;"),
        ("latin", b"alphabet Latin { A = '\xE4' }"),
        ("unclosed", b"alphabet Unclosed {"),
        ("unopened", b"}"),
        ("unmatched", b"alphabet Unmatched { A )"),
        ("quote", b"alphabet Quote { A = \"a }"),
        ("comment", b"/* comment"),
    ] {
        fs::write(folder.join(name).with_extension("pia"), content).unwrap();
    }
    fs::File::create(folder.join("huge.pia")).unwrap().set_len((64 << 20) + 1).unwrap();
}

#[test]
fn messages_are_as_recorded() {
    write_included_files();
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
