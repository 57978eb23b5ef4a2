//! Imports go one way. This reads every `crate::` and `super::` path of the source, outside tests.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const LAYERS: [&str; 11] = [
    "base", "words", "model", "check", "automata", "prove", "api", "generate", "paper", "formats",
    "syntax",
];

type Module = Vec<String>;

/// Each module that has a file, with its code.
fn read(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        if ["tests", "testing", "lib"].contains(&name.as_str()) {
            continue;
        }
        let inner = module.iter().cloned().chain((name != "mod").then_some(name)).collect();
        if path.is_dir() {
            read(&path, &inner, found);
        } else {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code = lines.filter(|line| !line.trim_start().starts_with("//"));
            found.insert(inner, code.collect::<Vec<_>>().join("\n"));
        }
    }
}

/// The paths in the code that start with `crate` or `super`, from the crate's root on.
fn imports(module: &Module, code: &str) -> Vec<Module> {
    let paths = code.split(|c: char| !c.is_alphanumeric() && !"_:$".contains(c));
    let absolute = |path: &str| {
        let mut result = module.clone();
        for part in path.split("::").filter(|part| !part.is_empty()) {
            match part {
                "crate" => result.clear(),
                "super" => drop(result.pop()),
                _ => result.push(part.to_owned()),
            }
        }
        result
    };
    let ours = |path: &&str| path.starts_with("crate::") || path.starts_with("super::");
    let mut found: Vec<Module> = paths.filter(ours).map(absolute).collect();
    // The split above takes `super::{a, b::C}` apart, so its members are read here.
    for rest in code.split("use super::{").skip(1) {
        let members = rest.split(['{', '}']).next().unwrap().split(',');
        found.extend(members.map(|member| absolute(&format!("super::{}", member.trim()))));
    }
    found
}

fn modules() -> BTreeMap<Module, String> {
    let mut found = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut found);
    assert!(found.len() > 100);
    found
}

#[test]
fn a_layer_imports_only_lower_ones_and_by_their_own_paths() {
    let height = |path: &Module| {
        LAYERS.iter().position(|layer| path.first().is_some_and(|first| first == layer))
    };
    for (module, code) in modules() {
        assert!(height(&module).is_some(), "{module:?} is in no layer");
        // An exported macro has no path but the one through the root.
        for import in imports(&module, &code.replace("crate::proptest_strategies!", "")) {
            assert!(height(&import).is_some(), "{module:?} imports {import:?} through the root");
            assert!(height(&import) <= height(&module), "{module:?} imports {import:?}");
        }
    }
}

/// A folder counts as one module among its siblings, with the imports of all its files. Imports
/// between a module and its own children are not counted, nor are those through a parent's
/// re-exports.
#[test]
fn no_file_or_folder_is_in_a_cycle_with_its_siblings() {
    let modules = modules();
    let mut edges = BTreeMap::<String, BTreeSet<String>>::new();
    for (module, code) in &modules {
        for import in imports(module, code) {
            let shared = module.iter().zip(&import).take_while(|(a, b)| a == b).count();
            if let (Some(from), Some(to)) = (module.get(..=shared), import.get(..=shared)) {
                edges.entry(from.join("/")).or_default().insert(to.join("/"));
            }
        }
    }
    let mut closing = Vec::new();
    for start in edges.keys() {
        let mut reached = BTreeSet::new();
        let mut todo = vec![start];
        while let Some(at) = todo.pop() {
            for to in edges.get(at).into_iter().flatten() {
                if to == start {
                    closing.push(format!("{at} imports {to}"));
                } else if reached.insert(to) {
                    todo.push(to);
                }
            }
        }
    }
    assert!(closing.is_empty(), "these imports are part of a cycle: {closing:#?}");
}
