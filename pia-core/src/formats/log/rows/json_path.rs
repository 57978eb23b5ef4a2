//! Paths into a JSON object, such as `spans.*.fd`. Only what lies on a path is parsed.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::column::Column;
use super::json_document::with_null_for_non_numbers;
use super::json_object::Object;
use super::key::KeyFinder;
use super::record::Cell;
use crate::base::wording::shortened;
use crate::formats::log::error::{Error, Remedy};
use crate::formats::log::options::Given;
use crate::formats::log::values::typed;

/// The text of a JSON value. It is owned if the value stood within a string.
pub(super) type Json<'a> = Cow<'a, str>;

/// A name, cut at each `.` and `[`. It has at least one step.
pub(super) struct Path {
    steps: Vec<Step>,
    /// Whether an index has passed over an item that the path could have gone on in.
    pub(super) skips_items: bool,
    given: Option<Given>,
}

struct Step {
    /// This finds the part of the name up to the next cut.
    first: KeyFinder,
    /// This finds all the rest of the name as one key, for objects whose keys have dots in them.
    whole: KeyFinder,
}

impl Step {
    fn is_wildcard(&self) -> bool {
        self.first.column.name == "*"
    }

    fn index(&self) -> Option<isize> {
        self.first.column.name.parse().ok()
    }
}

impl Path {
    /// The most steps of a path. The rest of a longer name is one key.
    const MAX_STEPS: usize = 32;

    pub(super) fn new(column: &Column) -> Path {
        let key = |name| KeyFinder::new(column.renamed(name));
        let mut steps = Vec::new();
        let mut rest = Some(&*column.name);
        while let Some(whole) = rest.filter(|_| steps.len() < Path::MAX_STEPS) {
            let parts = whole.split_once(['.', '[']);
            let first = parts.map_or(whole, |parts| parts.0).trim_end_matches(']');
            steps.push(Step { first: key(first), whole: key(whole) });
            rest = parts.map(|parts| parts.1);
        }
        Path { steps, skips_items: false, given: column.given.clone() }
    }

    pub(super) fn column(&self) -> &Column {
        &self.steps[0].whole.column
    }

    /// Gives `take` each value that the path leads to, in the order of the file, and returns whether
    /// there was one.
    #[inline]
    pub(super) fn visit<'a>(
        &mut self,
        object: &Object<'a>,
        take: &mut dyn FnMut(Json<'a>),
    ) -> Result<bool, Error> {
        let mut walk = Walk { root: object, skips_items: &mut self.skips_items };
        walk.object(object, &mut self.steps, take)
    }

    /// The one text or number that the path leads to. A wildcard may find it several times, and
    /// beside `null`.
    pub(super) fn cell<'a>(&mut self, object: &Object<'a>) -> Result<Option<Cell<'a>>, Error> {
        let mut found: Result<Option<Cell>, Fault> = Ok(None);
        let mut walk = Walk { root: object, skips_items: &mut self.skips_items };
        walk.object(object, &mut self.steps, &mut |json| {
            let Ok(known) = &mut found else { return };
            match (scalar(object, json, self.given.as_ref()), known.as_deref()) {
                (Err(fault), _) => found = Err(fault),
                (Ok(cell), None | Some([])) => *known = Some(cell),
                (Ok(cell), Some(known)) if cell.is_empty() || *cell == *known => {}
                (Ok(_), Some(_)) => found = Err(Fault::Several),
            }
        })?;
        found.map_err(|fault| {
            let (cause, remedy) = match fault {
                Fault::Invalid(error) => return object.invalid(&error),
                Fault::Nested => ("is not a text or a number", self.column().remedy),
                Fault::Several => ("leads to several different cells", Remedy::Rows),
            };
            let name = shortened(&self.column().name);
            Error::bad_line(object.line, format!("`{name}` {cause}")).with(remedy)
        })
    }

    /// Hands over what was assumed about its keys since the last time.
    #[inline]
    pub(super) fn give_notes<E>(
        &mut self,
        mut take: impl FnMut(String) -> Result<(), E>,
    ) -> Result<(), E> {
        for key in self.steps.iter_mut().flat_map(|step| [&mut step.first, &mut step.whole]) {
            while let Some(note) = key.notes.pop() {
                take(note)?;
            }
        }
        Ok(())
    }
}

/// Why a path gives no cell.
enum Fault {
    Invalid(serde_json::Error),
    Nested,
    Several,
}

/// The cell of a string or a number. With `given`, a number is spelled as a value.
#[inline]
fn scalar<'a>(object: &Object, json: Json<'a>, given: Option<&Given>) -> Result<Cell<'a>, Fault> {
    if json.starts_with(['{', '[']) {
        return Err(Fault::Nested);
    }
    if let Some(number) = given.and_then(|given| typed::respelled(&json, given)) {
        return Ok(number.into_bytes().into());
    }
    let cell = match json {
        Cow::Borrowed(json) => object.bytes(json),
        Cow::Owned(json) => object.bytes(&json).map(|cell| cell.into_owned().into()),
    };
    cell.map_err(Fault::Invalid)
}

/// Where the object starts that follows a prefix, or that starts the text.
pub(super) fn object_start(text: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b'{', text).find(|&at| text[at + 1..].trim_ascii_start().starts_with(b"\""))
}

/// The JSON within a string, if `json` is a string that starts an object or holds an array.
pub(super) fn unquoted(json: &str) -> Option<String> {
    let text: String = serde_json::from_str(json).ok()?;
    let text = with_null_for_non_numbers(text.trim());
    let is_array = || serde_json::from_str::<Vec<&RawValue>>(&text).is_ok();
    (object_start(text.as_bytes()) == Some(0) || is_array()).then_some(text)
}

/// One walk along a path. Each method returns whether it gave `take` a value.
struct Walk<'w> {
    root: &'w Object<'w>,
    skips_items: &'w mut bool,
}

impl Walk<'_> {
    fn parse<'a>(&self, json: &'a str) -> Result<Object<'a>, Error> {
        Object::parse(self.root.line, json, self.root.code_page)
    }

    /// The path `a.b` yields to the key `a.b`, but not to one that only resembles it, such as `a_b`.
    #[inline]
    fn object<'a>(
        &mut self,
        object: &Object<'a>,
        steps: &mut [Step],
        take: &mut dyn FnMut(Json<'a>),
    ) -> Result<bool, Error> {
        let has_wildcard = steps.iter().any(Step::is_wildcard);
        let Some((step, further)) = steps.split_first_mut() else { return Ok(false) };
        let Object { line, keys, values, .. } = object;
        if (has_wildcard || !further.is_empty())
            && !keys.iter().any(|key| step.whole.column.is_called(key))
        {
            let is_found = match step.first.find(*line, keys)? {
                Some(place) => self.value(values[place].get(), further, take)?,
                None => step.is_wildcard() && self.each(values, further, take)?,
            };
            if is_found || has_wildcard {
                return Ok(is_found);
            }
        }
        let place = step.whole.find(*line, keys)?;
        Ok(place.map(|place| take(values[place].get().into())).is_some())
    }

    fn value<'a>(
        &mut self,
        json: &'a str,
        steps: &mut [Step],
        take: &mut dyn FnMut(Json<'a>),
    ) -> Result<bool, Error> {
        if steps.is_empty() {
            take(json.into());
            Ok(true)
        } else if json.starts_with('{') {
            self.object(&self.parse(json)?, steps, take)
        } else if json.starts_with('[') {
            self.array(json, steps, take)
        } else if let Some(inner) = unquoted(json) {
            if inner.starts_with('{') {
                self.parse(&inner).map_err(|error| error.within("within a string, "))?;
            }
            self.value(&inner, steps, &mut |json| take(json.into_owned().into()))
        } else {
            Ok(false)
        }
    }

    fn array<'a>(
        &mut self,
        json: &'a str,
        steps: &mut [Step],
        take: &mut dyn FnMut(Json<'a>),
    ) -> Result<bool, Error> {
        let Some((step, further)) = steps.split_first_mut() else { return Ok(false) };
        let items: Vec<&RawValue> =
            serde_json::from_str(json).map_err(|error| self.root.invalid(&error))?;
        let Some(index) = step.index() else {
            return Ok(step.is_wildcard() && self.each(&items, further, take)?);
        };
        let place = usize::try_from(index).ok().or(items.len().checked_add_signed(index));
        if let Some(next) = further.first().filter(|_| !*self.skips_items) {
            let mut others = (0..items.len()).filter(|&other| Some(other) != place);
            *self.skips_items = others.any(|other| self.admits(items[other].get(), next));
        }
        let item = place.and_then(|place| items.get(place));
        item.map_or(Ok(false), |item| self.value(item.get(), further, take))
    }

    fn each<'a>(
        &mut self,
        values: &[&'a RawValue],
        steps: &mut [Step],
        take: &mut dyn FnMut(Json<'a>),
    ) -> Result<bool, Error> {
        values.iter().try_fold(false, |any, value| Ok(self.value(value.get(), steps, take)? || any))
    }

    /// Whether this step could be taken in the value.
    fn admits(&self, json: &str, step: &Step) -> bool {
        if json.starts_with('"') {
            return unquoted(json).is_some_and(|inner| self.admits(&inner, step));
        }
        if json.starts_with('[') {
            return step.is_wildcard() || step.index().is_some();
        }
        let fits = |key: &Cell| {
            step.is_wildcard()
                || step.first.column.resembles(key)
                || step.whole.column.resembles(key)
        };
        self.parse(json).is_ok_and(|object| object.keys.iter().any(fits))
    }
}
