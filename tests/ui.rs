//! What users see when a definition is wrong. After a change, `TRYBUILD=overwrite cargo test --test
//! ui` records the messages again; read them before you commit.

#[test]
fn messages_are_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
