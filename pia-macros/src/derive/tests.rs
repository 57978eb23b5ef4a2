//! Snapshots of the generated code, and a test of the hash.

use insta::assert_snapshot;
use pia_core::Role;

/// The code up to the hidden macro, which is not the derive's own.
fn expanded(input: &str) -> String {
    let code = super::run(input.parse().unwrap());
    let mut file: syn::File = syn::parse2(code).unwrap_or_else(|error| panic!("{error}: {input}"));
    for item in &mut file.items {
        // Only what is outside macros gets a layout.
        if let syn::Item::Macro(call) = item
            && let Ok(inner) = call.mac.parse_body()
        {
            *item = syn::Item::Impl(inner);
        }
    }
    file.items.retain(|item| matches!(item, syn::Item::Impl(_) | syn::Item::Const(_)));
    prettyplease::unparse(&file)
}

#[test]
fn an_enum() {
    assert_snapshot!(expanded(
        "#[pia(crate = library)]
        enum Op<'a, K> {
            Put(#[pia(value)] K, &'a str),
            Get { #[pia(value)] key: Alias<K>, #[pia(strategy = 1..9)] size: u8 },
            #[pia(resets)] Clear,
        }"
    ));
}

#[test]
fn a_struct() {
    assert_snapshot!(expanded(
        "#[pia(crate = library)]
        struct Record { #[pia(letter)] kind: Kind, #[pia(value)] key: Option<u8> }"
    ));
}

#[test]
fn a_mirror_of_a_kind() {
    assert_snapshot!(expanded(
        "#[pia(crate = library, kind, remote = other::Kind)]
        pub enum Kind { Open, #[pia(keyless)] Tick }"
    ));
}

#[test]
fn every_name_spelling_role_and_key_is_part_of_the_identity() {
    let identity = |name, letter: &str, spelling: &str, role| {
        super::identity::identity(
            name,
            [(letter.to_owned(), spelling.to_owned(), role, Vec::new())],
        )
    };
    let with_key = |key: [&str; 2]| {
        let keys = vec![key.map(str::to_owned)];
        super::identity::identity("Op", [("Get".to_owned(), "get".to_owned(), Role::Keyed, keys)])
    };
    let all = std::collections::BTreeSet::from([
        identity("Op", "Get", "get", Role::Keyed),
        identity("Up", "Get", "get", Role::Keyed),
        identity("Op", "Put", "get", Role::Keyed),
        identity("Op", "Get", "put", Role::Keyed),
        identity("Op", "Getg", "et", Role::Keyed),
        identity("Op", "Get", "get", Role::Keyless),
        identity("Op", "Get", "get", Role::Reset),
        with_key(["from", "node"]),
        with_key(["to", "node"]),
        with_key(["from", "from"]),
    ]);
    assert_eq!(all.len(), 10);
}
