//! The kinds of line in a model.

use super::template::Template;

pub(super) enum Line<'a> {
    /// A comment or a blank line.
    Comment,
    Activity(&'a str),
    /// What follows `bind`: an activity, a colon, and the activity's attributes.
    Bind(&'a str),
    /// The names of the attributes whose values it gives.
    Attribute(&'a str),
    Constraint(Constraint<'a>),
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
        } else if word.eq_ignore_ascii_case("bind") && rest.contains(':') {
            Ok(Line::Bind(rest))
        } else if let Some(name) = text.split_once('[').map(|parts| parts.0).filter(is_plain) {
            constraint(text, name).map(Line::Constraint)
        } else {
            let names = text.split_once(": ").or(text.split_once(':')).map(|parts| parts.0);
            // A damaged constraint must not pass for this kind of line, which is not used.
            let names = names.filter(|names| !names.contains(['[', ']']) && !text.contains('|'));
            names.map(Line::Attribute).ok_or_else(|| {
                "expected a constraint such as `Response[a, b]`, or an `activity`, `bind` or attribute line"
                    .to_owned()
            })
        }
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
