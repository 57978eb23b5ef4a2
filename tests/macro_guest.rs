//! The macros in a crate of their own, which Cargo builds as it would a user's.

use std::fs;
use std::path::Path;
use std::process::Command;

const MAIN: &str = r#"
#![deny(warnings)]
facade::rules::pia! { include "rules.pia"; }
facade::rules::pia! {
    use facade::{Bit, ONES};
    automaton MORE: Bit = concat(ONES, "One");
}

fn main() {
    assert!(MORE.accepts(&[facade::Bit::One]) && !MORE.accepts(&[]));
    println!("{}", serde_json::to_string(WORDS).unwrap());
}
"#;

/// In the edition 2015.
const FACADE: &str = r#"
#![deny(warnings)]
extern crate renamed;
pub mod rules { pub use renamed::pia; }
renamed::pia! { pub alphabet Bit { One } }
renamed::pia! { use Bit; pub automaton ONES: Bit = star("One"); }
"#;

fn write(path: &Path, content: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

/// The user's crate depends neither on this one nor on serde. It gets the macro from a crate that
/// has this one under another name, and its rules from a file.
#[test]
fn renamed_reexported_and_rebuilt_when_the_file_changes() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("guest");
    let library = env!("CARGO_MANIFEST_DIR");
    let package = |name, edition| {
        format!("[package]\nname = '{name}'\nversion = '0.0.0'\nedition = '{edition}'\n")
    };
    let renamed = format!(
        "renamed = {{ package = 'pebble-intervals', path = {library:?}, features = ['serde'] }}"
    );
    write(&root.join("facade/Cargo.toml"), package("facade", 2015) + "[dependencies]\n" + &renamed);
    write(&root.join("facade/src/lib.rs"), FACADE);
    let rest = "[workspace]\n[profile.dev]\ndebug = false\n[dependencies]\nfacade.path = 'facade'\nserde_json = '1'";
    write(&root.join("Cargo.toml"), package("guest", 2021) + rest);
    write(&root.join("Cargo.lock"), include_str!("../Cargo.lock"));
    write(&root.join("src/main.rs"), MAIN);

    let run = |rules: &[u8]| {
        write(&root.join("rules.pia"), rules);
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--offline", "--color=never"]).current_dir(&root);
        let output = cargo.env("CARGO_TARGET_DIR", root.join("target")).output().unwrap();
        String::from_utf8(if output.status.success() { output.stdout } else { output.stderr })
            .unwrap()
    };
    let rules = |word| {
        format!(
            "/// Two letters.\r\nalphabet Ab {{ A = 'a', B = 'é' }}\r\n\
             automaton ONE: Ab = \"{word}\";\r\nfixtures WORDS = words(ONE, count = 1);"
        )
    };
    assert_eq!(run(rules("aé").as_bytes()), "[[\"A\",\"B\"]]\n");
    let wide = format!("\u{feff}{}", rules("éé"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<_>>();
    assert_eq!(run(&wide), "[[\"B\",\"B\"]]\n");
    let failure = run(rules("ax").as_bytes());
    assert!(failure.contains("error: rules.pia:3:21: this is not a word over `Ab`"), "{failure}");
    assert!(failure.contains("due to 1 previous error"), "{failure}");
}
