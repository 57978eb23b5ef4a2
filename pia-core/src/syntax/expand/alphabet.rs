//! An alphabet as an enum, and the hidden constant that ties the enum to the library's indices.

use super::{Context, LIBRARY};
use crate::syntax::resolve::Letters;

const DERIVED: [(&str, &str); 8] = [
    ("clone", "Clone"),
    ("marker", "Copy"),
    ("fmt", "Debug"),
    ("cmp", "PartialEq"),
    ("cmp", "Eq"),
    ("cmp", "PartialOrd"),
    ("cmp", "Ord"),
    ("hash", "Hash"),
];

/// The code by which other items refer to an alphabet.
pub(super) struct Enum {
    pub(super) name: String,
    pub(super) variants: Vec<String>,
    /// `None` if the alphabet has an error.
    pub(super) constant: Option<String>,
}

impl Context<'_> {
    /// Adds the code of the next alphabet. `used` is whether an item may need its constant.
    pub(super) fn alphabet(&mut self, letters: &Letters, used: bool) -> Option<Enum> {
        let syntax = letters.syntax;
        let name = self.identifier(&syntax.name)?;
        let (mut variants, mut body) = (Vec::new(), String::new());
        for letter in &letters.distinct {
            if let Some(variant) = self.identifier(&letter.name) {
                body +=
                    &format!("{} {variant},", self.head(&letter.head, "A letter of the alphabet."));
                variants.push(variant);
            }
        }
        if !syntax.is_extern {
            let head = self.head(&syntax.head, "The letters of an alphabet.");
            let derived = DERIVED.iter().filter(|(_, name)| !self.derives(&syntax.head, name));
            let derived: String =
                derived.map(|(module, name)| format!("::core::{module}::{name},")).collect();
            self.code += &format!(
                "#[derive({derived})]
                #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
                {head} enum {name} {{ {body} }}"
            );
        }
        let Some(alphabet) = letters.alphabet.as_ref().filter(|all| all.len() == variants.len())
        else {
            return Some(Enum { name, variants, constant: None });
        };
        let (mut names, mut texts) = (String::new(), String::new());
        for letter in alphabet.indices() {
            names += &format!("{:?},", alphabet.name_at(letter));
            texts +=
                &format!("{:?}, {:?},", alphabet.name_at(letter), alphabet.spelling_at(letter));
        }
        let (conditions, conversions) =
            (self.conditions(&syntax.head), self.conversions(letters, &name, &variants));
        let constant = format!("__PIA_ALPHABET_{:X}_{}", self.fingerprint, self.enums.len());
        // Two calls may be equal if all they do is to name one enum.
        let (declared, text) =
            (if syntax.is_extern && !used { "_" } else { &constant }, alphabet.name());
        self.code += &format!(
            "{conditions} #[allow(dead_code, deprecated)]
            const {declared}: {LIBRARY}::Alphabet<{name}> =
                {LIBRARY}::tables::alphabet(&[{text:?}, {texts}], {conversions});"
        );
        for serde_trait in ["Serialize", "Deserialize"] {
            if !syntax.is_extern && !self.derives(&syntax.head, serde_trait) {
                let arguments = format!("{serde_trait} {name} {constant} {text:?} [{names}]");
                self.code +=
                    &format!("{conditions} {LIBRARY}::tables::serde_for_letters!({arguments});");
            }
        }
        Some(Enum { name, variants, constant: Some(constant) })
    }

    /// The functions from a letter to its index and back. For an `extern` alphabet, the first is also
    /// what makes rustc check that the variants are exactly the enum's. The places are chosen to put
    /// its errors and suggestions on the user's own tokens, each once.
    fn conversions(&mut self, letters: &Letters, name: &str, variants: &[String]) -> String {
        let [given, read, open, close] = ["pia_letter", "*pia_letter", "<", ">::"]
            .map(|code| self.at(letters.syntax.name.place, code.to_owned()));
        let (mut forth, mut back) = (String::new(), String::new());
        for (index, (letter, variant)) in letters.distinct.iter().zip(variants).enumerate() {
            let path = format!("{open}{name}{close}{variant}");
            forth += &format!("{path} => {},", self.at(letter.name.place, index.to_string()));
            let pattern =
                if index + 1 == variants.len() { "_".to_owned() } else { index.to_string() };
            back += &format!("{pattern} => {path},");
        }
        let forth = match variants.is_empty() && !letters.syntax.is_extern {
            true => "|_| 0".to_owned(),
            false => format!("|{given}| match {read} {{ {forth} }}"),
        };
        match variants.is_empty() {
            true => format!("{forth}, {LIBRARY}::tables::no_letter"),
            false => format!("{forth}, |{given}| match {given} {{ {back} }}"),
        }
    }
}
