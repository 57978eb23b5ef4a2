//! The manual's `pia` blocks check, its `console` blocks show what the commands print, and its
//! links lead somewhere. Its Rust blocks are doctests of the root crate.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.is_file()).chain([root().join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The fenced blocks with this language, each with its page.
fn blocks(language: &str) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for (path, text) in pages() {
        for block in text.split("\n```").skip(1).step_by(2) {
            let (fence, body) = block.split_once('\n').unwrap();
            found.extend((fence == language).then(|| (path.clone(), format!("{body}\n"))));
        }
    }
    assert!(!found.is_empty(), "no `{language}` block");
    found
}

#[test]
fn definitions_pass_or_fail_their_check() {
    for (language, passes) in [("pia", true), ("pia,fails", false)] {
        for (page, text) in blocks(language) {
            let (status, _, errors) = support::pia(&["check", "-"], &text);
            assert_eq!(status == 0, passes, "{page:?}:\n{text}{errors}");
        }
    }
}

#[test]
fn commands_print_what_is_shown() {
    for (page, text) in blocks("console") {
        for session in format!("\n{text}").split("\n$ pia ").skip(1) {
            let (arguments, shown) = session.split_once('\n').unwrap_or((session, ""));
            let mut command = Command::new(env!("CARGO_BIN_EXE_pia"));
            let output = command.args(arguments.split(' ')).current_dir(root()).output().unwrap();
            let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert_eq!(printed.trim_end(), shown.trim_end(), "{page:?}: pia {arguments}");
        }
    }
}

#[test]
fn links_lead_to_files_and_every_page_is_a_doctest() {
    let included = fs::read_to_string(root().join("src/manual.rs")).unwrap();
    let included: Vec<_> = included.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    for (page, text) in pages() {
        assert!(included.contains(&page.file_stem().unwrap().to_str().unwrap()), "{page:?}");
        let prose = text.split('`').step_by(2).collect::<Vec<_>>().join(" ");
        for link in prose.split("](").skip(1).filter(|link| !link.starts_with("https:")) {
            let file = link.split([')', '#']).next().unwrap();
            assert!(page.parent().unwrap().join(file).exists(), "{page:?} links to {file}");
        }
    }
}
