//! The keys that a sentence names.

use super::scope::unknown;
use crate::api::logic::keys::{key_named, require_one_domain};
use crate::syntax::ast::{Form, Matching, Name, Node, SetQuery, Subject};
use crate::syntax::diagnostic::{Diagnostic, listed, shown};
use crate::words::alphabet::Alphabet;
use crate::words::keys::KeyId;

/// The keys that an atom names, in order, but with the arguments of a set first. The error is the
/// first way in which the atom does not fit the alphabet's keys.
pub(super) fn keys_in(
    node: &Node,
    is_next_value: bool,
    alphabet: &Alphabet,
) -> Result<Vec<KeyId>, Diagnostic> {
    let key = |name| key(name, alphabet);
    let needs_one_key = |what: &str| {
        let name = shown(alphabet.name());
        let message = format!("`{what}` needs an alphabet with one key, and `{name}` has several");
        Diagnostic::malformed(node.place, message)
    };
    let has_several = alphabet.roles.has_several_keys();
    let example = || shown(alphabet.roles.key_name(KeyId::ONLY));
    match &node.form {
        Form::Keys(_, _, [first, second]) => {
            let keys = [key(first)?, key(second)?];
            require_one_domain(&alphabet.roles, keys).map_err(|cause| {
                let help = "a letter gives a key its domain after a colon: `Link(from: node, to: node)`";
                Diagnostic::malformed(node.place, cause).help(help)
            })?;
            Ok(keys.into())
        }
        Form::Matches(Matching { subject: Subject::Slices(names), .. }) => {
            let mut keys = Vec::new();
            for name in names {
                let key = key(name)?;
                if keys.contains(&key) {
                    let message = format!("the key `{}` comes twice", shown(&name.text));
                    return Err(Diagnostic::malformed(name.place, message));
                }
                keys.push(key);
            }
            Ok(keys)
        }
        Form::Set(selection, query) => {
            let compared = if let SetQuery::Key(_, _, name) = query { Some(name) } else { None };
            selection.keys.iter().chain(compared).map(key).collect()
        }
        Form::Matches(_) if has_several => Err(needs_one_key("history").help(format!(
            "a set says what came before an event: `set seen({0}) = \"…\";` and `seen.contains(x.{0})`",
            example()
        ))),
        Form::Call(..) if is_next_value && has_several => Err(needs_one_key("next_value")
            .help(format!("`x.{0} < y.{0}` says that `y` has some higher value", example()))),
        _ => Ok(Vec::new()),
    }
}

fn key(name: &Name, alphabet: &Alphabet) -> Result<KeyId, Diagnostic> {
    let roles = &alphabet.roles;
    key_named(roles, &name.text).ok_or_else(|| {
        let names = roles.keys().map(|key| roles.key_name(key));
        let owner = shown(alphabet.name());
        unknown("key", name).suggest(&name.text, names.clone(), || match roles.has_lists() {
            _ if name.text == "letter" => "`Letter(x)` tests the letter of the event `x`".to_owned(),
            true => format!("the keys of `{owner}` are {}", listed(names, "and")),
            false => format!(
                "the only key of `{owner}` is `value`; letters can name others, as in `Lock(thread, lock)`"
            ),
        })
    })
}
