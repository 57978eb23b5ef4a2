//! A checked call in Rust's own terms: identifiers with spans, and attributes that have been read.
//!
//! `expand` sees only these types, so it does not matter to it where an item was written.

use pia_core::Role;
use pia_core::syntax::macro_support::{self, Content, LetterType, RustAttribute, Signature};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::attr::Attrs;
use crate::input::Originals;

pub(crate) struct Call {
    /// The path of `pebble-intervals`.
    pub(crate) library: TokenStream,
    pub(crate) messages: Vec<Message>,
    /// The full paths of the included files.
    pub(crate) included: Vec<String>,
    /// The paths of the automata, formulas and machines that it imports.
    pub(crate) imported_statics: Vec<TokenStream>,
    /// The alphabets, with `None` for one whose name is no identifier.
    pub(crate) alphabets: Vec<Option<Alphabet>>,
    pub(crate) items: Vec<Item>,
}

pub(crate) struct Message {
    pub(crate) is_warning: bool,
    /// The spans of the first and the last token that the message points at.
    pub(crate) spans: [Span; 2],
    pub(crate) text: String,
}

/// What every item and variant begins with.
pub(crate) struct Head {
    pub(crate) attrs: Attrs,
    pub(crate) visibility: Option<TokenStream>,
    pub(crate) ident: Ident,
    /// The identifier without `r#`.
    pub(crate) name: String,
}

pub(crate) struct Alphabet {
    pub(crate) head: Head,
    pub(crate) origin: Origin,
    /// The enum as a type, if its path is known.
    pub(crate) path: Option<TokenStream>,
    /// The number that `#[derive(Alphabet)]` gave the enum.
    pub(crate) derived: Option<u64>,
    pub(crate) variants: Vec<Head>,
    /// The spelling of each variant, or `None` after an error.
    pub(crate) spellings: Option<Vec<String>>,
    /// The role of each variant. The list is empty if all are keyed.
    pub(crate) roles: Vec<Role>,
    /// The name and the domain of each key. The list is empty unless the letters list their keys.
    pub(crate) keys: Vec<[String; 2]>,
    /// For each variant, the places in `keys` of its own. The list is empty if `keys` is.
    pub(crate) lists: Vec<Vec<u8>>,
    /// The name of the hidden constant that ties the enum to the library's indices.
    pub(crate) constant: Ident,
}

pub(crate) enum Origin {
    /// This call declares the enum, and this is its export text.
    Declared(String),
    Extern,
    Imported,
}

impl Alphabet {
    /// The type of the letters, unless an error hides it.
    pub(crate) fn letter(&self, library: &TokenStream) -> Option<TokenStream> {
        match self.derived {
            Some(number) => Some(quote!(#library::verify::Variant<#number>)),
            None => self.path.clone(),
        }
    }
}

/// An item over an alphabet.
pub(crate) struct Item {
    pub(crate) head: Head,
    /// The type of its letters, unless an error hides it.
    pub(crate) letter: Option<TokenStream>,
    /// The index of the item's alphabet in [`Call::alphabets`], if that alphabet has no errors.
    pub(crate) alphabet: Option<usize>,
    pub(crate) content: Content,
}

impl Call {
    pub(crate) fn new(checked: macro_support::Call, originals: &Originals) -> Call {
        let messages = checked.messages.into_iter().map(|message| Message {
            is_warning: message.is_warning,
            spans: originals.spans(message.extent),
            text: message.text,
        });
        let mut reader = Reader { originals, messages: messages.collect() };
        let alphabets: Vec<_> = (checked.enums.into_iter().enumerate())
            .map(|(index, letters)| {
                let constant = format!("__PIA_ALPHABET_{:X}_{index}", checked.fingerprint);
                Some(reader.alphabet(letters?, Ident::new(&constant, Span::call_site())))
            })
            .collect();
        let items = checked.items.into_iter().map(|item| reader.item(item, &alphabets)).collect();
        let statics = checked.imported_statics.iter();
        Call {
            library: originals.library(),
            messages: reader.messages,
            included: checked.included,
            imported_statics: statics.map(|path| originals.path_to(path, |item| item)).collect(),
            alphabets,
            items,
        }
    }

    pub(crate) fn alphabet_of(&self, item: &Item) -> Option<&Alphabet> {
        self.alphabets[item.alphabet?].as_ref()
    }
}

struct Reader<'a> {
    originals: &'a Originals,
    messages: Vec<Message>,
}

impl Reader<'_> {
    fn alphabet(&mut self, letters: macro_support::Enum, constant: Ident) -> Alphabet {
        let mut head = self.head(&letters.signature);
        let own = Some(head.ident.to_token_stream());
        let (origin, path) = match letters.origin {
            macro_support::Origin::Declared(export_text) => (Origin::Declared(export_text), own),
            macro_support::Origin::Extern => (Origin::Extern, own),
            macro_support::Origin::Imported(path) => {
                (Origin::Imported, Some(self.originals.path(&path)))
            }
            macro_support::Origin::Implied => (Origin::Imported, None),
        };
        // The signature may be that of an equal alphabet that this call declares.
        if matches!(origin, Origin::Imported) {
            head.attrs = Attrs::default();
        }
        Alphabet {
            head,
            origin,
            path,
            derived: letters.derived,
            variants: letters.variants.iter().map(|variant| self.plain_head(variant)).collect(),
            spellings: letters.spellings,
            roles: letters.roles,
            keys: letters.keys,
            lists: letters.lists,
            constant,
        }
    }

    fn item(&mut self, item: macro_support::Declaration, alphabets: &[Option<Alphabet>]) -> Item {
        let letter = item.letter.and_then(|letter| match letter {
            LetterType::Enum(index) => alphabets[index].as_ref()?.letter(&self.originals.library()),
            LetterType::Written(name) => Some(self.originals.ident(&name).into_token_stream()),
        });
        Item {
            head: self.plain_head(&item.signature),
            letter,
            alphabet: item.alphabet,
            content: item.content,
        }
    }

    /// The head of an item that is no alphabet. An `include` gives its attributes to all kinds of
    /// item.
    fn plain_head(&mut self, signature: &Signature) -> Head {
        let head = self.head(signature);
        if let Some(span) = head.attrs.display.or(head.attrs.from_str)
            && !signature.is_included
        {
            self.error(span, "this option goes on an alphabet".to_owned());
        }
        head
    }

    fn head(&mut self, signature: &Signature) -> Head {
        let originals = self.originals;
        let mut attrs = Attrs::default();
        for attribute in &signature.attributes {
            let inside = match attribute {
                RustAttribute::Doc(text) => quote!(doc = #text),
                RustAttribute::Other(inside) => originals.fragment(inside),
                RustAttribute::Lints(level, lints) => {
                    let level = originals.fragment(level);
                    let lints = lints.iter().map(|lint| originals.fragment(lint));
                    quote!(#level(#(#lints),*))
                }
            };
            if let Err(error) = attrs.add(&inside) {
                self.error(error.span(), error.to_string());
            }
        }
        Head {
            attrs,
            visibility: signature.visibility.as_ref().map(|tokens| originals.fragment(tokens)),
            ident: originals.ident(&signature.name),
            name: signature.name.text.clone(),
        }
    }

    fn error(&mut self, span: Span, text: String) {
        self.messages.push(Message { is_warning: false, spans: [span; 2], text });
    }
}
