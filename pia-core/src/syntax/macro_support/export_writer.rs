//! Writes the export texts of one macro call.
//!
//! A statement needs every statement whose name is among its tokens. That may be too many, which
//! does no harm, and is never too few, whatever the name turns out to mean.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::export_text::{self, CallId, MAX_MEBIBYTES, TOO_LARGE};
use crate::syntax::ast::{self, File, Name};
use crate::syntax::tokens::{Kind, Tokens};
use crate::words::roles::Role;

pub(super) struct ExportWriter<'a> {
    source: CallId,
    /// The statements of the call. The imports come first, so the position of an import is also its
    /// index in `export_texts`.
    statements: Vec<Statement<'a>>,
    /// For each name, the positions of the statements that declare it.
    named: FxHashMap<&'a str, Vec<usize>>,
    /// The export text of each import.
    export_texts: &'a [String],
    /// The bytes that further export texts may have.
    room: usize,
}

struct Statement<'a> {
    text: String,
    /// Every token of the statement that could be the name of another statement.
    used_names: FxHashSet<&'a str>,
}

impl<'a> ExportWriter<'a> {
    /// The file must have no errors, and `export_texts` must have one text for each of its imports.
    pub(super) fn new(
        file: &'a File,
        tokens: &'a Tokens,
        export_texts: &'a [String],
        fingerprint: u64,
    ) -> ExportWriter<'a> {
        let depths = export_texts.iter().filter_map(|each| export_text::exported_item(each));
        let depth = depths.map(|(source, _)| source.depth.saturating_add(1)).max().unwrap_or(0);
        let mut writer = ExportWriter {
            source: CallId { depth, fingerprint },
            statements: Vec::new(),
            named: FxHashMap::default(),
            export_texts,
            room: MAX_MEBIBYTES << 20,
        };
        for (import, export_text) in file.imports.iter().zip(export_texts) {
            let text =
                format!("use {} {}", import.name.text, export_text.lines().next().unwrap_or(""));
            writer.add(&import.name, Statement { text, used_names: FxHashSet::default() });
        }
        for syntax in &file.alphabets {
            writer.add(&syntax.name, alphabet(syntax));
        }
        let mut lets = file.abbreviations.iter().enumerate().peekable();
        for syntax in &file.definitions {
            while let Some((_, before)) = lets.next_if(|(index, _)| *index < syntax.lets_before) {
                writer.add(&before.name, abbreviation(before, tokens));
            }
            let mut statement = definition(syntax, tokens);
            // An alphabet that nothing here declares came along with one of the imports.
            if syntax.alphabet.as_ref().is_some_and(|name| !writer.named.contains_key(&*name.text))
            {
                statement.used_names.extend(file.imports.iter().map(|import| &*import.name.text));
            }
            writer.add(&syntax.name, statement);
        }
        for (_, after) in lets {
            writer.add(&after.name, abbreviation(after, tokens));
        }
        writer
    }

    fn add(&mut self, name: &'a Name, statement: Statement<'a>) {
        self.named.entry(&name.text).or_default().push(self.statements.len());
        self.statements.push(statement);
    }

    /// The export text of the alphabet or the definition of this name.
    pub(super) fn write(&mut self, name: &str) -> String {
        if self.room == 0 {
            return TOO_LARGE.to_owned();
        }
        let mut needed = BTreeSet::new();
        let mut todo = vec![name];
        while let Some(name) = todo.pop() {
            for &position in self.named.get(name).into_iter().flatten() {
                if needed.insert(position) {
                    todo.extend(&self.statements[position].used_names);
                }
            }
        }
        let imported = needed.iter().filter_map(|&position| self.export_texts.get(position));
        let imported: BTreeSet<&str> = imported.flat_map(|each| each.lines().skip(1)).collect();
        let mut text = format!("{} {name}", self.source);
        text.extend(imported.into_iter().flat_map(|line| ["\n", line]));
        for position in needed {
            text += &format!("\n{} {position} {}", self.source, self.statements[position].text);
        }
        self.room = self.room.saturating_sub(text.len());
        if self.room == 0 { TOO_LARGE.to_owned() } else { text }
    }
}

fn alphabet<'a>(syntax: &ast::Alphabet) -> Statement<'a> {
    let mut text = syntax.derived.map_or(String::new(), |number| format!("#[derived = {number}] "));
    text += &format!("alphabet {:?} {{", syntax.name.text);
    for letter in &syntax.letters {
        let (name, spelling, role) = letter.meaning();
        let keys: Vec<String> =
            letter.key_texts().map(|[key, domain]| format!("{key:?}: {domain:?}")).collect();
        let keys = if keys.is_empty() { String::new() } else { format!("({})", keys.join(", ")) };
        let role = match role {
            Role::Keyed => "",
            Role::Keyless => "#[keyless] ",
            Role::Reset => "#[resets] ",
        };
        text += &format!(" {role}{name:?}{keys} = {spelling:?},");
    }
    Statement { text: text + " }", used_names: FxHashSet::default() }
}

fn abbreviation<'a>(syntax: &ast::Abbreviation, tokens: &'a Tokens) -> Statement<'a> {
    let first = syntax.name.place.first;
    let semicolon = (tokens.list[first..].iter())
        .position(|token| token.kind == Kind::Symbol && token.text == ";");
    written("let".to_owned(), first, first + semicolon.map_or(0, |at| at + 1), tokens)
}

/// The statement for a definition. It keeps the budget, since an expression is built again where it
/// is imported.
fn definition<'a>(syntax: &ast::Definition, tokens: &'a Tokens) -> Statement<'a> {
    let ast::Settings { steps, mebibytes, .. } = syntax.head.settings;
    let mut start = String::new();
    start.extend(steps.map(|steps| format!("#[budget(steps = {steps})] ")));
    start.extend(mebibytes.map(|mebibytes| format!("#[budget(memory_mib = {mebibytes})] ")));
    written(start + syntax.kind.keyword(), syntax.name.place.first, syntax.end, tokens)
}

/// `text`, and then the tokens from `at` up to `end` without the attributes among them.
fn written(mut text: String, mut at: usize, end: usize, tokens: &Tokens) -> Statement<'_> {
    let mut used_names = FxHashSet::default();
    while at < end {
        let token = &tokens.list[at];
        at += 1;
        match token.kind {
            Kind::Symbol if token.text == "#" => {
                at = tokens.after(at + usize::from(tokens.list[at].text == "!"));
                continue;
            }
            Kind::Quoted => text += &format!(" {:?}", token.text),
            Kind::RawWord => text.extend([" r#", &token.text]),
            _ => text.extend([" ", &token.text]),
        }
        if matches!(token.kind, Kind::Word | Kind::RawWord | Kind::Quoted) {
            used_names.insert(token.text.as_str());
        }
    }
    Statement { text, used_names }
}
