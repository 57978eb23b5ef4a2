//! The tags of an XML file, as a stream with limits.
//!
//! quick-xml never loads anything from outside, and expands only the five entities that XML itself
//! has. It matches end tags, but lets a file end within an element, so that is checked here.

use std::io::{self, BufRead, Read};

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::lines::{Lines, MAX_ROW_BYTES, too_long};
use crate::base::wording::shortened;
use crate::formats::log::error::{Error, Remedy};

const MAX_DEPTH: usize = 256;

pub(super) struct Tags<'a, 'b> {
    reader: Reader<Metered<'a, 'b>>,
    buffer: Vec<u8>,
    depth: usize,
    /// Whether the last tag was an empty one, whose end is still to be given.
    owes_end: bool,
    has_root: bool,
    /// This field and the next three hold the name and attributes of the last start tag.
    pub(super) name: String,
    pub(super) key: Option<String>,
    pub(super) value: Option<String>,
    pub(super) scope: Option<String>,
}

/// A start or end tag, with the depth of its element, which is 0 for the root.
#[derive(Clone, Copy)]
pub(super) enum Tag {
    Start(usize),
    End(usize),
}

impl<'a, 'b> Tags<'a, 'b> {
    pub(super) fn new(lines: &'a mut Lines<'b>) -> Tags<'a, 'b> {
        let mut reader = Reader::from_reader(Metered { lines, taken: 0, failure: None });
        reader.config_mut().trim_text_start = true;
        Tags {
            reader,
            buffer: Vec::new(),
            depth: 0,
            owes_end: false,
            has_root: false,
            name: String::new(),
            key: None,
            value: None,
            scope: None,
        }
    }

    /// The line on which the last tag ends.
    pub(super) fn line(&self) -> u64 {
        self.reader.get_ref().lines.number()
    }

    pub(super) fn next(&mut self) -> Result<Option<Tag>, Error> {
        if std::mem::take(&mut self.owes_end) {
            return Ok(Some(Tag::End(self.depth)));
        }
        let mut buffer = std::mem::take(&mut self.buffer);
        let tag = self.read_tag(&mut buffer);
        self.buffer = buffer;
        tag
    }

    fn read_tag(&mut self, buffer: &mut Vec<u8>) -> Result<Option<Tag>, Error> {
        loop {
            buffer.clear();
            self.reader.get_mut().taken = 0;
            match self.reader.read_event_into(buffer).map_err(|cause| self.failure(&cause))? {
                Event::Start(start) => {
                    self.start(&start)?;
                    self.depth += 1;
                    return Ok(Some(Tag::Start(self.depth - 1)));
                }
                Event::Empty(start) => {
                    self.start(&start)?;
                    self.owes_end = true;
                    return Ok(Some(Tag::Start(self.depth)));
                }
                Event::End(_) => {
                    self.depth -= 1;
                    return Ok(Some(Tag::End(self.depth)));
                }
                Event::Eof if self.depth == 0 && self.has_root => return Ok(None),
                Event::Eof => return Err(self.malformed("the file is cut off")),
                Event::DocType(text) if text.as_ref().contains('[') => {
                    return Err(Error::at(
                        self.line(),
                        "a DOCTYPE that declares entities or defaults is not read",
                    ));
                }
                Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if self.depth == 0 => {
                    return Err(self.malformed("text stands outside the root element"));
                }
                Event::GeneralRef(name)
                    if !matches!(name.resolve_char_ref(), Ok(Some(_)))
                        && resolve_xml_entity(name.as_ref()).is_none() =>
                {
                    return Err(self.malformed(&format!("unknown entity `{}`", name.as_ref())));
                }
                _ => {}
            }
        }
    }

    fn start(&mut self, start: &BytesStart) -> Result<(), Error> {
        if self.depth == MAX_DEPTH {
            return Err(Error::at(
                self.line(),
                format!("deeper than the limit of {MAX_DEPTH} elements"),
            ));
        } else if std::mem::replace(&mut self.has_root, true) && self.depth == 0 {
            return Err(self.malformed("there is a second root element"));
        }
        start.local_name().as_ref().clone_into(&mut self.name);
        (self.key, self.value, self.scope) = (None, None, None);
        // The check for repeats would take quadratic time, so it is done for those that count.
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|cause| self.malformed(&cause.to_string()))?;
            let text = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|cause| self.failure(&cause))?;
            let slot = match attribute.key.local_name().as_ref() {
                _ if attribute.key.as_namespace_binding().is_some() => continue,
                "key" => &mut self.key,
                "value" => &mut self.value,
                "scope" => &mut self.scope,
                _ => continue,
            };
            if slot.replace(text.into_owned()).is_some() {
                return Err(self.malformed(&format!("`{}` comes twice", attribute.key.as_ref())));
            }
        }
        Ok(())
    }

    fn failure(&mut self, cause: &quick_xml::Error) -> Error {
        self.reader.get_mut().failure.take().unwrap_or_else(|| match cause {
            quick_xml::Error::Encoding(_) => {
                Error::at(self.line(), "this is not UTF-8 text").with(Remedy::Encoding)
            }
            _ => self.malformed(&cause.to_string()),
        })
    }

    fn malformed(&self, cause: &str) -> Error {
        // The message may be longer than a cited name, since the parser's own words come first.
        let (start, rest) =
            cause.split_at(cause.char_indices().nth(60).map_or(cause.len(), |c| c.0));
        Error::at(self.line(), format!("malformed XML: {}{}", shortened(start), shortened(rest)))
    }
}

/// Gives the parser bytes, but not too many for one tag.
struct Metered<'a, 'b> {
    lines: &'a mut Lines<'b>,
    taken: usize,
    /// The cause, if the parser was told of a failure.
    failure: Option<Error>,
}

impl BufRead for Metered<'_, '_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let line = self.lines.number();
        let pending =
            if self.taken > MAX_ROW_BYTES { Err(too_long(line)) } else { self.lines.pending() };
        pending.map_err(|error| {
            self.failure = Some(error);
            io::ErrorKind::Other.into()
        })
    }

    #[inline]
    fn consume(&mut self, len: usize) {
        self.taken += len;
        self.lines.consume(len);
    }
}

impl Read for Metered<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}
