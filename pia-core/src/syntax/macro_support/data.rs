//! A checked macro call, in terms of the Rust items that it declares.

use crate::words::roles::Role;

/// Everything that code generation needs to know.
#[derive(Debug)]
pub struct Call {
    /// The errors and warnings, in the order of the text.
    pub messages: Vec<CompilerMessage>,
    /// The full paths of the included files.
    pub included: Vec<String>,
    /// The automata, formulas and machines that it imports.
    pub imported_statics: Vec<RustPath>,
    /// Tells this call from the others in one scope.
    pub fingerprint: u64,
    /// The enum of each alphabet, or `None` if the alphabet's name is no identifier.
    pub enums: Vec<Option<Enum>>,
    /// What is declared over the alphabets.
    pub items: Vec<Declaration>,
}

/// A range of tokens in the macro's input. Anything in an included file has the extent of that
/// file's path.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The index of the first token.
    pub first: usize,
    /// The index of the last token.
    pub last: usize,
}

/// A message for rustc to show.
#[derive(Debug)]
pub struct CompilerMessage {
    /// Whether it is a warning and not an error.
    pub is_warning: bool,
    /// The tokens that the message points at.
    pub extent: Extent,
    /// The message, followed by its notes and helps.
    pub text: String,
}

/// A name that Rust takes, if need be with `r#`.
#[derive(Clone, Debug)]
pub struct Identifier {
    /// The name without `r#`.
    pub text: String,
    /// Where it was written.
    pub extent: Extent,
}

/// Rust's own syntax, which the core passes on unread.
#[derive(Debug)]
pub struct Fragment {
    /// Where it was written.
    pub extent: Extent,
    /// The text of a fragment from a file. For `None`, the fragment is the tokens of the extent.
    pub text: Option<String>,
}

/// The path in a `use`.
#[derive(Debug)]
pub struct RustPath {
    /// Whether it starts with `::`.
    pub is_global: bool,
    /// The segments of the path, each of which is one token.
    pub segments: Vec<Extent>,
    /// The generic arguments, from `<` to `>`.
    pub arguments: Option<Extent>,
}

/// An attribute that the language has no use for.
#[derive(Debug)]
pub enum RustAttribute {
    /// A doc comment in a file.
    Doc(String),
    /// A level, such as `allow`, and those of its lints that are Rust's.
    Lints(Fragment, Vec<Fragment>),
    /// Any other attribute, given by the tokens between its brackets.
    Other(Fragment),
}

/// What every item and variant begins with.
#[derive(Debug)]
pub struct Signature {
    /// The attributes for Rust. Those of an enclosing `include` come first.
    pub attributes: Vec<RustAttribute>,
    /// The visibility, or `None` for a private item.
    pub visibility: Option<Fragment>,
    /// The name that it declares.
    pub name: Identifier,
    /// Whether it stands in an included file.
    pub is_included: bool,
}

/// An alphabet.
#[derive(Debug)]
pub struct Enum {
    /// The attributes, visibility and name of the enum.
    pub signature: Signature,
    /// Where the enum comes from.
    pub origin: Origin,
    /// The number that `#[derive(Alphabet)]` gave the enum.
    pub derived: Option<u64>,
    /// The variants, in the order of the letters' indices.
    pub variants: Vec<Signature>,
    /// The spelling of each variant, or `None` after an error.
    pub spellings: Option<Vec<String>>,
    /// The role of each variant. The list is empty if all are keyed.
    pub roles: Vec<Role>,
    /// The name and the domain of each key. The list is empty unless the letters list their keys.
    pub keys: Vec<[String; 2]>,
    /// For each variant, the places in `keys` of its own. The list is empty if `keys` is.
    pub lists: Vec<Vec<u8>>,
}

/// Where an enum comes from.
#[derive(Debug)]
pub enum Origin {
    /// This call declares the enum, and this is its export text.
    Declared(String),
    /// The enum is an `extern alphabet`, which is in scope under its name.
    Extern,
    /// A `use` names it.
    Imported(RustPath),
    /// It came along with an import, so its path is not known.
    Implied,
}

/// The type of an item's letters.
#[derive(Debug)]
pub enum LetterType {
    /// An index into [`Call::enums`].
    Enum(usize),
    /// A name that the call does not know.
    Written(Identifier),
}

/// An item over an alphabet.
#[derive(Debug)]
pub struct Declaration {
    /// The attributes, visibility and name of the static or the constant.
    pub signature: Signature,
    /// The type of its letters: after an error, the likeliest one, if any.
    pub letter: Option<LetterType>,
    /// The index of the item's alphabet in [`Call::enums`], if that alphabet has no errors.
    pub alphabet: Option<usize>,
    /// The kind of item, with its data.
    pub content: Content,
}

/// The kinds of [`Declaration`].
#[derive(Debug)]
pub enum Content {
    /// An `automaton` item.
    Automaton(Static),
    /// A `formula` item.
    Formula(Static),
    /// A `machine` item.
    Machine(Static),
    /// A `fixtures` item.
    Fixtures(Fixtures),
}

/// An automaton, a formula or a machine.
#[derive(Debug)]
pub struct Static {
    /// The names and the numbers that `tables` unpacks. `None` after an error.
    pub tables: Option<(Vec<String>, Vec<u32>)>,
    /// The definition as it was written, for its documentation. Empty after an error.
    pub listing: Vec<String>,
    /// The text that another call needs to `use` the item. It is `None` if an alphabet has the
    /// item's name.
    pub export_text: Option<String>,
    /// Whether an assertion or a later item names it.
    pub is_used: bool,
}

/// A letter's index, and the rank of each of its keys.
pub type Event = (usize, Vec<u32>);

/// The rows of a table. It has none after an error.
#[derive(Debug)]
pub enum Fixtures {
    /// Words, each as the indices of its letters.
    Words(Vec<Vec<usize>>),
    /// Data words that keep every rule.
    DataWords(Vec<Vec<Event>>),
    /// Data words, each with the name of the rule that it breaks.
    Violations(Vec<(String, Vec<Event>)>),
}

/// The most keys that an alphabet can have, counted by their names.
pub const MAX_KEYS: usize = crate::words::keys::MAX_KEYS;
