//! Finds the `key=value` pairs on a line of logfmt, or of the text that `tracing` writes.
//!
//! `tracing` puts an event's spans before its fields, outermost first, as in
//! `job{id=1}:retry:file{mode="r" fd=7}: app: op="open"`. It quotes strings, and writes other values
//! as their `Debug` or `Display` does, spaces included.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::record::Cell;

const SPAN_END: &[u8] = b"}:";

#[derive(Default)]
pub(super) struct Pairs<'a> {
    pub(super) keys: Vec<Cell<'a>>,
    /// The value of each key.
    pub(super) values: Vec<Value<'a>>,
    pub(super) other_words: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Value<'a> {
    /// The value as it is written, with its quotes.
    pub(super) text: &'a [u8],
    is_in_span: bool,
    /// Whether it has no quotes, and a word that is no pair follows.
    pub(super) may_go_on: bool,
    /// Whether a span further out has another value for the key.
    pub(super) hides_another: bool,
}

impl<'a> Pairs<'a> {
    pub(super) fn parse(line: &'a [u8]) -> Result<Pairs<'a>, &'static str> {
        let mut scanner = Scanner::new(line);
        let mut pairs = Pairs::default();
        // This is where the last word starts, if that is a value without quotes.
        let mut bare_start = None;
        while scanner.next_word(&mut bare_start) {
            let is_in_span = scanner.is_in_span;
            if let Some(key) = scanner.key()? {
                let Range { start, end } = scanner.value()?;
                let text = &line[start..end];
                bare_start = (!text.starts_with(b"\"")).then_some(start);
                pairs.keys.push(unquoted(key));
                pairs.values.push(Value { text, is_in_span, ..Value::default() });
                continue;
            }
            pairs.other_words += 1;
            match bare_start.zip(pairs.values.last_mut()) {
                // A span has no message that the word could belong to.
                Some((start, value)) if is_in_span => value.text = &line[start..scanner.at],
                Some((_, value)) => value.may_go_on = true,
                None => {}
            }
        }
        if scanner.is_in_span {
            return Err("a span opens with a brace that is not closed");
        } else if pairs.keys.is_empty() {
            return Err("there is no `key=value`, unlike on other lines");
        }
        let has_spans = pairs.values.iter().any(|value| value.is_in_span);
        Ok(if has_spans { pairs.innermost() } else { pairs })
    }

    /// Drops each field of a span whose key comes again further in.
    fn innermost(self) -> Pairs<'a> {
        let mut kept = Pairs { other_words: self.other_words, ..Pairs::default() };
        let mut places = FxHashMap::<&[u8], usize>::default();
        for (key, &value) in self.keys.iter().zip(&self.values) {
            let outer = places.get(&**key).map(|&place| &mut kept.values[place]);
            if let Some(outer) = outer.filter(|outer| outer.is_in_span) {
                let differs = unquoted(outer.text) != unquoted(value.text);
                *outer = Value { hides_another: outer.hides_another || differs, ..value };
            } else {
                places.insert(key, kept.keys.len());
                kept.keys.push(key.clone());
                kept.values.push(value);
            }
        }
        kept
    }
}

struct Scanner<'a> {
    line: &'a [u8],
    at: usize,
    /// No span starts after this place, since none could end.
    last_span_end: usize,
    is_in_span: bool,
}

impl<'a> Scanner<'a> {
    fn new(line: &'a [u8]) -> Scanner<'a> {
        let mut braces = memchr::memrchr_iter(b'}', line);
        let last_span_end = braces.find(|&at| line[at..].starts_with(SPAN_END)).unwrap_or(0);
        Scanner { line, at: 0, last_span_end, is_in_span: false }
    }

    fn rest(&self) -> &'a [u8] {
        &self.line[self.at..]
    }

    fn is_at_span_end(&self) -> bool {
        self.is_in_span && self.rest().starts_with(SPAN_END)
    }

    fn is_at_word_end(&self) -> bool {
        self.rest().first().is_none_or(u8::is_ascii_whitespace) || self.is_at_span_end()
    }

    /// Moves into and out of spans, up to the next word if there is one. No value goes on past the
    /// end of its span, so that clears `bare_start`.
    fn next_word(&mut self, bare_start: &mut Option<usize>) -> bool {
        loop {
            self.at = self.line.len() - self.rest().trim_ascii_start().len();
            if self.is_at_span_end() {
                self.at += SPAN_END.len();
            } else if let Some(len) = self.span_start_len() {
                self.at += len;
            } else {
                return self.at < self.line.len();
            }
            self.is_in_span = !self.is_in_span;
            *bare_start = None;
        }
    }

    /// The length of the names and the brace with which the fields of a span start here.
    fn span_start_len(&self) -> Option<usize> {
        if self.is_in_span || self.at >= self.last_span_end {
            return None;
        }
        let head = self.rest().split(|b| b"=\"".contains(b) || b.is_ascii_whitespace()).next()?;
        let brace = memchr::memrchr2(b'{', b'}', head)?;
        let opens = brace > 0 && brace + 1 < head.len() && head[brace] == b'{';
        (opens && self.at + brace < self.last_span_end).then_some(brace + 1)
    }

    /// Moves past a key and its `=`, or else past a word that is no pair.
    fn key(&mut self) -> Result<Option<&'a [u8]>, &'static str> {
        let start = self.at;
        let is_quoted = self.skip_quoted()?;
        while !is_quoted && !self.is_at_word_end() && !b"=\"".contains(&self.line[self.at]) {
            self.advance();
        }
        if self.at > start && self.rest().starts_with(b"=") {
            self.at += 1;
            return Ok(Some(&self.line[start..self.at - 1]));
        }
        while !is_quoted && !self.is_at_word_end() {
            self.advance();
        }
        Ok(None)
    }

    /// Moves past a value, and returns its place.
    fn value(&mut self) -> Result<Range<usize>, &'static str> {
        let start = self.at;
        if self.skip_quoted()? && !self.is_at_word_end() {
            return Err("a value goes on after its closing quote");
        }
        let is_type_name = self.line.get(start).is_some_and(u8::is_ascii_uppercase);
        // Giving up on brackets after the first that is not closed keeps the time linear.
        let mut is_balanced = true;
        loop {
            let space = usize::from(is_type_name && self.rest().starts_with(b" { "));
            let rest = &self.rest()[space..];
            if is_balanced && matches!(rest, [b'(' | b'[' | b'{', ..]) {
                let len = bracketed_len(rest);
                is_balanced = len.is_some();
                self.at += len.map_or(0, |len| space + len);
            } else if self.is_at_word_end() {
                return Ok(start..self.at);
            } else {
                self.advance();
            }
        }
    }

    /// Passes one byte, and the bytes after it that mean nothing to any part of the scanner.
    #[inline]
    fn advance(&mut self) {
        let is_plain = |byte: &&u8| matches!(byte, b'a'..=b'z' | b'*'..=b':' | b'A'..=b'Z');
        self.at += 1 + self.rest()[1..].iter().take_while(is_plain).count();
    }

    /// Moves past a text in quotes, and returns whether one starts here.
    fn skip_quoted(&mut self) -> Result<bool, &'static str> {
        let is_quoted = self.rest().starts_with(b"\"");
        if is_quoted {
            self.at +=
                quoted_len(self.rest()).ok_or("a value opens with a quote that is not closed")?;
        }
        Ok(is_quoted)
    }
}

/// The length of the text up to the quote that closes its first byte.
fn quoted_len(bytes: &[u8]) -> Option<usize> {
    let mut len = 1;
    loop {
        match bytes.get(len)? {
            b'"' => return Some(len + 1),
            b'\\' => len += 2,
            _ => len += 1,
        }
    }
}

/// The length of the text up to the bracket that closes its first byte. A derived `Debug` has `=`
/// and `\` only within quotes, so these end the search: a stray bracket swallows no pair.
fn bracketed_len(bytes: &[u8]) -> Option<usize> {
    let mut depth = 0usize;
    let mut len = 0;
    loop {
        match bytes.get(len)? {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth > 1 => depth -= 1,
            &close @ (b')' | b']' | b'}') => {
                return [b"()", b"[]", b"{}"].contains(&&[bytes[0], close]).then_some(len + 1);
            }
            b'"' => len += quoted_len(&bytes[len..])? - 1,
            b'=' | b'\\' => return None,
            _ => {}
        }
        len += 1;
    }
}

/// Escapes are those of JSON. A value with any other stays as it is written.
pub(super) fn unquoted(value: &[u8]) -> Cell<'_> {
    let [b'"', inner @ .., b'"'] = value else { return value.into() };
    let unescaped = inner.contains(&b'\\').then(|| serde_json::from_slice::<String>(value).ok());
    unescaped.flatten().map_or(inner.into(), |text| text.into_bytes().into())
}
