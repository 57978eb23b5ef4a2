//! Diagnostics as code that makes rustc show them.
//!
//! On stable Rust a macro can only call `compile_error!`, or use something deprecated to get a
//! warning. Each further place of an error is an error of its own.

use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use crate::syntax::diagnostic::{Diagnostic, Severity};
use crate::syntax::tokens::{Place, Tokens};

pub(super) fn emit(diagnostic: &Diagnostic, tokens: &Tokens) -> TokenStream {
    if diagnostic.severity > Severity::Warning {
        let error = compile_error(diagnostic.place, &text(diagnostic, tokens), tokens);
        let others = diagnostic.others.iter().filter(|(place, _)| tokens.in_text(*place).is_none());
        return [error]
            .into_iter()
            .chain(others.map(|(place, label)| compile_error(*place, label, tokens)))
            .collect();
    }
    let (note, span) = (text(diagnostic, tokens), tokens.spans(diagnostic.place).0);
    let warning = Ident::new("pia_warning", span);
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            const fn #warning() {}
            #warning();
        };
    }
}

/// rustc marks from the call's first token to its last.
fn compile_error(place: Place, text: &str, tokens: &Tokens) -> TokenStream {
    let (first, last) = tokens.spans(place);
    let mut text = Group::new(Delimiter::Brace, Literal::string(text).into_token_stream());
    text.set_span(last);
    quote_spanned!(first=> ::core::compile_error! #text)
}

/// rustc cannot point into an included file, so the text names the places there.
fn text(diagnostic: &Diagnostic, tokens: &Tokens) -> String {
    let in_file = |place| {
        let (text, bytes) = tokens.in_text(place)?;
        let (line, column) = text.position(bytes.start);
        Some(format!("{}:{line}:{column}: ", text.name))
    };
    let mut lines = vec![in_file(diagnostic.place).unwrap_or_default() + &diagnostic.message];
    lines.extend(
        diagnostic.others.iter().filter_map(|(place, label)| Some(in_file(*place)? + label)),
    );
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.helps.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}
