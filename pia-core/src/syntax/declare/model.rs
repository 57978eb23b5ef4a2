//! A model's activities and constraints, and their translation.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::line::{Attribute, Constraint, EXPECTED, Line};
use super::template::Template;
use crate::base::wording::{nearest, shortened};
use crate::syntax::tokens::Text;
use crate::words::alphabet::OTHER;

/// Some bytes of the model, with the text that goes with them.
pub(in crate::syntax) type Piece = (Range<usize>, String);

#[derive(Default)]
pub(in crate::syntax) struct Model {
    /// The pieces of the model's translation into the language, in order.
    pub(in crate::syntax) pieces: Vec<Piece>,
    /// The error messages. If there is one, the translation is meaningless.
    pub(in crate::syntax) faults: Vec<Piece>,
    /// What is probably a mistake, but has a meaning.
    pub(in crate::syntax) warnings: Vec<Piece>,
    /// The constraints with a condition, which the translation leaves out.
    pub(in crate::syntax) conditional: Vec<Piece>,
}

/// The activities in the order of their first occurrence, each with the bytes of that occurrence.
#[derive(Default)]
struct Activities<'a> {
    list: Vec<(Range<usize>, &'a str)>,
    known: FxHashSet<&'a str>,
}

impl Model {
    pub(in crate::syntax) fn read(text: &Text) -> Model {
        let mut model = Model::default();
        let mut activities = Activities::default();
        let constraints = model.gather(text, &mut activities);
        let declared = activities.list.len();
        let mut definitions = FxHashSet::default();
        let mut repeats = FxHashMap::<&str, usize>::default();
        let mut lets = Vec::new();
        let mut rules = Vec::new();
        for (bytes, constraint) in constraints {
            let names = activities.of(&constraint);
            names.iter().flatten().for_each(|name| activities.add(&bytes, name));
            let letters: Vec<String> = match names {
                _ if constraint.is_conditional => {
                    model.conditional.push((bytes, constraint.text.to_owned()));
                    continue;
                }
                Ok(names) => names.iter().map(|name| format!("{name:?}")).collect(),
                Err(fault) => {
                    model.faults.push((bytes, fault));
                    continue;
                }
            };
            let (definition, sentence) = constraint.template.apply(&letters);
            let definition = definition.filter(|text| definitions.insert(text.clone()));
            lets.extend(definition.map(|text| (bytes.clone(), text)));
            let count = repeats.entry(constraint.text).or_default();
            *count += 1;
            let suffix = if *count > 1 { format!(" ({count})") } else { String::new() };
            let name = format!("{}{suffix}", constraint.text);
            rules.push((bytes, format!("    rule {name:?}: {sentence};\n")));
        }
        if activities.list.is_empty() && model.faults.is_empty() && model.conditional.is_empty() {
            model.faults.push((0..0, "the model has no activity and no constraint".to_owned()));
        }
        model.warnings.extend(activities.undeclared(declared));
        model.warnings.sort_by_key(|warning| warning.0.start);
        activities.add(&(0..0), OTHER);
        let frame = |text: &str| (0..0, text.to_owned());
        let letters =
            activities.list.into_iter().map(|(at, name)| (at, format!("    {name:?},\n")));
        model.pieces.push(frame("include declare;\n"));
        model.pieces.extend(lets);
        model.pieces.push(frame("\nalphabet Activity {\n"));
        model.pieces.extend(letters);
        model.pieces.push(frame("}\n\nformula MODEL: Activity {\n"));
        model.pieces.extend(rules);
        model.pieces.push(frame("}\n"));
        model
    }

    /// Adds the declared activities, and returns the constraints.
    fn gather<'a>(
        &mut self,
        text: &'a Text,
        activities: &mut Activities<'a>,
    ) -> Vec<(Range<usize>, Constraint<'a>)> {
        let mut constraints = Vec::new();
        let mut attributes = Vec::new();
        let mut bound = FxHashSet::default();
        let mut end = 0;
        for whole in text.content.split_inclusive('\n') {
            let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
            let line = whole.trim_matches(is_space);
            let start = end + whole.len() - whole.trim_start_matches(is_space).len();
            let bytes = start..start + line.len();
            end += whole.len();
            match Line::of(line) {
                Ok(Line::Comment) => {}
                _ if text.damaged && line.contains(char::REPLACEMENT_CHARACTER) => {
                    self.faults.push((
                        bytes,
                        "this is neither UTF-8 nor UTF-16; save the file as UTF-8".to_owned(),
                    ));
                }
                _ if line.contains(|c: char| c.is_control() && c != '\t') => {
                    self.faults.push((bytes, "this line has a control character".to_owned()));
                }
                Ok(Line::Activity(name)) => activities.add(&bytes, name),
                Ok(Line::Bind(names)) => bound.extend(parts(names)),
                Ok(Line::Attribute(attribute)) => attributes.push((bytes, attribute)),
                Ok(Line::Constraint(constraint)) => {
                    constraints.push((start..start + constraint.text.len(), constraint));
                }
                Err(fault) => self.faults.push((bytes, fault)),
            }
        }
        for (bytes, attribute) in attributes {
            if !parts(attribute.names).all(|part| bound.contains(part)) {
                self.unbound(bytes, &attribute);
            }
        }
        constraints
    }

    /// Judges a line that has a colon, and before it something that no `bind` line names.
    fn unbound(&mut self, bytes: Range<usize>, attribute: &Attribute) {
        if attribute.is_range() {
            return;
        }
        let cause = format!("no `bind` line names `{}`", shortened(attribute.names));
        if Template::called(attribute.names).is_ok() {
            let fault = "a constraint has its activities in brackets: `Response[a, b]`";
            self.faults.push((bytes, fault.to_owned()));
        } else if attribute.is_enumeration() {
            let warning = format!("this is taken for an attribute and not used, though {cause}");
            self.warnings.push((bytes, warning));
        } else {
            self.faults.push((bytes, format!("{EXPECTED}; {cause}")));
        }
    }
}

/// Splits a list of attributes. A colon may be within a name or after it, so it splits too.
fn parts(names: &str) -> impl Iterator<Item = &str> {
    names.split([':', ',']).map(str::trim)
}

impl<'a> Activities<'a> {
    fn add(&mut self, bytes: &Range<usize>, name: &'a str) {
        if self.known.insert(name) {
            self.list.push((bytes.clone(), name));
        }
    }

    /// A warning for each activity after the `declared` ones, if there are any of those.
    fn undeclared(&self, declared: usize) -> impl Iterator<Item = Piece> {
        /// The most warnings with a suggestion, which takes a pass over the declared names.
        const SUGGESTIONS: usize = 20;
        let (declared, others) = self.list.split_at(declared);
        let others = others.iter().filter(move |(_, name)| !declared.is_empty() && *name != OTHER);
        others.enumerate().map(move |(index, (bytes, name))| {
            let mut warning = format!("no `activity` line declares `{}`", shortened(name));
            if index < SUGGESTIONS
                && let Some(near) = nearest(name, declared.iter().map(|activity| activity.1))
            {
                warning += &format!("; did you mean `{}`?", shortened(near));
            }
            (bytes.clone(), warning)
        })
    }

    /// The activities that a constraint names. Only a declared activity can have a comma in its
    /// name.
    fn of(&self, constraint: &Constraint<'a>) -> Result<Vec<&'a str>, String> {
        /// The most commas that are tried as the separator. Each try takes time linear in the line,
        /// and real names have fewer.
        const COMMAS: usize = 64;
        let text = constraint.arguments;
        let fits =
            |name: &&str| self.known.contains(name) || !name.is_empty() && !name.contains(',');
        let mut readings: Vec<Vec<&str>> = if constraint.template.is_binary {
            let commas =
                text.match_indices(',').take(COMMAS).filter(|_| !self.known.contains(text));
            commas.map(|(at, _)| vec![text[..at].trim(), text[at + 1..].trim()]).collect()
        } else {
            vec![vec![text]]
        };
        readings.retain(|names| names.iter().all(fits));
        if readings.len() > 1 {
            readings.retain(|names| names.iter().all(|name| self.known.contains(name)));
        }
        let wanted = if constraint.template.is_binary { "two activities" } else { "one activity" };
        match <[Vec<&str>; 1]>::try_from(readings) {
            Ok([names]) => Ok(names),
            Err(readings) if readings.is_empty() => Err(format!(
                "this template takes {wanted}; a name with a comma needs an `activity` line"
            )),
            Err(_) => {
                Err(format!("`{}` can be split into {wanted} in several ways", shortened(text)))
            }
        }
    }
}
