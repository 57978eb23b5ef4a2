//! Copies the manual's pages for rustdoc (see `src/manual.rs`). No code depends on this.
//!
//! A page links to files, which is right in a repository and leads nowhere in rustdoc's output. So
//! in the copy a link to a page names its module, and a picture is embedded.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const DOCS: &str = "docs";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={DOCS}");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    // A copy of the sources without the manual still builds.
    let Ok(entries) = fs::read_dir(DOCS) else { return Ok(()) };
    for entry in entries {
        let entry = entry?;
        if entry.path().extension().is_some_and(|extension| extension == "md") {
            let page = fs::read_to_string(entry.path())?;
            fs::write(out.join(entry.file_name()), relinked(&page))?;
        }
    }
    Ok(())
}

/// The page with each `[text](target)` outside code rewritten.
fn relinked(page: &str) -> String {
    let mut copy = String::new();
    let mut rest = page;
    let mut in_code = false;
    // Where in the copy the latest `[` outside code stands.
    let mut opening = 0;
    while let Some(next) = rest.chars().next() {
        let link = rest.strip_prefix("](").and_then(|after| after.split_once(')'));
        if let Some((target, after)) = link.filter(|_| !in_code) {
            match destination(target) {
                Some(destination) => copy += &format!("]({destination})"),
                None => copy.replace_range(opening..=opening, ""),
            }
            rest = after;
            continue;
        }
        // A fence has three backticks, so it too flips this.
        in_code ^= next == '`';
        if next == '[' && !in_code {
            opening = copy.len();
        }
        copy.push(next);
        rest = &rest[next.len_utf8()..];
    }
    copy
}

/// Where a link leads in rustdoc; `None` for a file that is not there, whose link becomes text.
fn destination(target: &str) -> Option<String> {
    let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
    if file.is_empty() || file.contains("://") {
        Some(target.to_owned())
    } else if file == "../README.md" {
        Some("crate".to_owned())
    } else if file.ends_with(".svg") {
        let picture = fs::read(Path::new(DOCS).join(file)).ok()?;
        let escaped: String = picture.iter().map(|byte| format!("%{byte:02X}")).collect();
        Some(format!("data:image/svg+xml,{escaped}"))
    } else {
        let page = file.strip_suffix(".md").filter(|page| !page.contains('/'))?;
        Some(format!("crate::manual::{page}{anchor}"))
    }
}
