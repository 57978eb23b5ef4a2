//! The kinds of line in a model.

use super::template::Template;

/// The error for a line of no known kind.
pub(super) const EXPECTED: &str =
    "expected a constraint such as `Response[a, b]`, or an `activity`, `bind` or attribute line";

pub(super) enum Line<'a> {
    /// A comment or a blank line.
    Comment,
    Activity(&'a str),
    /// The attributes that a `bind` line gives to an activity.
    Bind(&'a str),
    /// Any other line with a colon, which may give the values of attributes.
    Attribute(Attribute<'a>),
    Constraint(Constraint<'a>),
}

pub(super) struct Attribute<'a> {
    pub(super) names: &'a str,
    values: &'a str,
}

impl Attribute<'_> {
    /// Whether the values are written as in `integer between 1 and 5`.
    pub(super) fn is_range(&self) -> bool {
        let values = self.values.to_lowercase();
        let words: Vec<&str> = values.split_whitespace().take(6).collect();
        matches!(words[..], ["integer" | "float", "between", _, "and", _])
    }

    /// Whether it looks like `size: small, large`, and not like prose or another notation.
    pub(super) fn is_enumeration(&self) -> bool {
        let is_list = self.values.contains(',') || self.values.split_whitespace().count() == 1;
        is_list && ![self.names, self.values].iter().any(|text| text.contains(['(', '[', '{']))
    }
}

pub(super) struct Constraint<'a> {
    pub(super) template: Template,
    /// The start of the line, up to its `]`.
    pub(super) text: &'a str,
    /// What stands within the brackets.
    pub(super) arguments: &'a str,
    /// Whether it has a condition on data or time.
    pub(super) is_conditional: bool,
}

fn is_comment(text: &str) -> bool {
    text.is_empty()
        || text.starts_with(['#', '%'])
        || text.starts_with("//")
        || text.starts_with("```")
}

impl<'a> Line<'a> {
    /// Classifies a line, which must have been trimmed.
    pub(super) fn of(text: &'a str) -> Result<Line<'a>, String> {
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let is_plain = |name: &&str| {
            name.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || "-_".contains(c))
        };
        if is_comment(text) {
            Ok(Line::Comment)
        } else if word.eq_ignore_ascii_case("activity") && !rest.is_empty() {
            Ok(Line::Activity(rest.trim_start()))
        } else if let Some((_, names)) =
            rest.split_once(':').filter(|_| word.eq_ignore_ascii_case("bind"))
        {
            without_constraint(names).map(Line::Bind)
        } else if let Some(name) = text.split_once('[').map(|parts| parts.0).filter(is_plain) {
            constraint(text, name).map(Line::Constraint)
        } else {
            // A damaged constraint must not pass for this kind of line, which is not used.
            let (names, values) = (text.split_once(": ").or(text.split_once(':')))
                .filter(|(names, _)| !names.contains(['[', ']']) && !text.contains('|'))
                .ok_or(EXPECTED)?;
            Ok(Line::Attribute(Attribute { names, values: without_constraint(values)? }))
        }
    }
}

/// The text after a colon, unless a constraint stands in it and would be lost.
fn without_constraint(text: &str) -> Result<&str, String> {
    let mut last_words = text.rsplit('[').skip(1).filter_map(|before| {
        before.trim_end().rsplit(|c: char| !c.is_alphanumeric() && c != '-').next()
    });
    match last_words.any(|word| Template::called(word).is_ok()) {
        true => Err("a constraint must start its line".to_owned()),
        false => Ok(text),
    }
}

/// Reads a constraint. `name` is the text up to its first `[`.
fn constraint<'a>(text: &'a str, name: &str) -> Result<Constraint<'a>, String> {
    let template = Template::called(name.trim())?;
    let is_last = |&end: &usize| {
        let rest = text[end + 1..].trim_start();
        rest.starts_with('|') || is_comment(rest)
    };
    let end = text.match_indices(']').map(|(end, _)| end).find(is_last);
    let end = end.ok_or("expected `]`, and after it only conditions that each start with `|`")?;
    let conditions = text[end + 1..].trim_start_matches(|c: char| c == '|' || c.is_whitespace());
    let arguments = text[name.len() + 1..end].trim();
    // Within a name, brackets come in pairs.
    if arguments.find(']').is_some_and(|close| !arguments[..close].contains('[')) {
        return Err("a line has one constraint, and after it only conditions".to_owned());
    }
    Ok(Constraint {
        template,
        text: &text[..=end],
        arguments,
        is_conditional: !is_comment(conditions),
    })
}
