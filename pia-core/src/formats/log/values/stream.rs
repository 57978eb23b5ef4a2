//! Applies an [`Inference`] to values that arrive one at a time.
//!
//! The first value says whether they are numbers, timestamps or text. All orders of that kind remain
//! candidates while each value fits them. A value that the candidates read differently is read in the
//! usual order, and is an error if there is none. So no value waits for a later one, and none is ever
//! read again in another way.

use super::Cited;
use super::inference::{Inference, Kind, NO_CENTURY, OTHER_TIME, QUANTITY, ambiguous};
use super::meaning::Meaning;
use super::number::has_fraction;
use super::parser::{Misfit, Parser};
use crate::formats::log::error::Error;
use crate::formats::log::options::Order;

pub(crate) struct Stream {
    inference: Inference,
    /// The text of the first value, once there are `candidates`.
    first_text: String,
    /// The line of the first value, or `None` before it.
    first_line: Option<u64>,
    /// A parser for each order that all values so far fit. The first gives the values their meaning.
    candidates: Vec<Parser>,
    /// The order that was assumed for a value on which the candidates disagreed. All further values
    /// must fit it.
    assumed: Option<Order>,
    /// Whether no value has had a point, a comma or an exponent.
    is_whole: bool,
    /// Whether it is too late for the one note on what is assumed.
    has_noted: bool,
    /// This is used only if values are compared by their spellings.
    mixture: Mixture,
}

impl Stream {
    pub(crate) fn new(inference: Inference) -> Stream {
        Stream {
            inference,
            first_text: String::new(),
            first_line: None,
            candidates: Vec::new(),
            assumed: None,
            is_whole: true,
            has_noted: false,
            mixture: Mixture::default(),
        }
    }

    /// Records that semicolons separate the log's fields.
    pub(crate) fn expect_decimal_comma(&mut self) {
        self.inference.semicolons = true;
    }

    /// The order of the values so far. It is `None` if there were none, or if they need no order.
    pub(crate) fn order(&self) -> Option<Order> {
        let order = self.candidates.first()?.order;
        let is_number = matches!(order, Order::Decimal | Order::DecimalComma);
        let is_integer = is_number && self.is_whole && self.inference.given.is_none();
        Some(if is_integer { Order::Integer } else { order })
    }

    /// Gives the next value its meaning, and adds to `notes` what that assumes.
    #[inline(always)]
    pub(crate) fn read<'a>(
        &mut self,
        value: Cited<'a>,
        notes: &mut Vec<String>,
    ) -> Result<Meaning<'a>, Error> {
        if self.inference.compares_spellings() {
            let meaning = Meaning::identity(value.text, self.inference.semicolons);
            notes.extend(self.mixture.observe(value, &meaning));
            return Ok(meaning);
        }
        if self.first_line.is_none() {
            self.start(value);
        }
        self.check_kind(value)?;
        let meaning = self.narrow(value)?;
        if !self.has_noted && !meaning.spells(value.text) {
            notes.extend(self.note(value));
        }
        Ok(meaning)
    }

    fn start(&mut self, first: Cited) {
        let inference = &self.inference;
        let orders = match inference.given {
            Some(_) => inference.given.as_slice(),
            None => inference.candidates(Kind::of(first.text)),
        };
        self.candidates = orders.iter().map(|&order| inference.parser(order)).collect();
        self.first_text = first.text.to_owned();
        self.first_line = Some(first.line);
    }

    fn first(&self) -> Cited<'_> {
        Cited { text: &self.first_text, line: self.first_line.unwrap_or(0) }
    }

    /// Fails if the value may fit a candidate, but its place in that order would still be a guess.
    fn check_kind(&self, value: Cited) -> Result<(), Error> {
        let Some(Parser { order, .. }) = self.candidates.first() else { return Ok(()) };
        if order.is_of_times() && self.inference.lacks_century(value.text) {
            return Err(value.error(NO_CENTURY).with_orders(&[Order::DayFirst, Order::MonthFirst]));
        }
        if *order != Order::Text || self.inference.given.is_some() {
            return Ok(());
        }
        // Anything fits the order of text, but such values may turn out to be most of the column.
        let cause = match Kind::of(value.text) {
            Kind::Text => return Ok(()),
            Kind::Quantity => QUANTITY.to_owned(),
            Kind::OtherTime => OTHER_TIME.to_owned(),
            Kind::Number => format!("is a number, unlike {}", self.first()),
            Kind::Timestamp => format!("is a timestamp, unlike {}", self.first()),
        };
        Err(value.error(&cause).with_orders(&[Order::Text]))
    }

    /// Drops the candidates that the value does not fit, and reads it in the first that remains.
    fn narrow<'a>(&mut self, value: Cited<'a>) -> Result<Meaning<'a>, Error> {
        let before = self.order().unwrap_or(Order::Text);
        let has_format = self.inference.format.is_some();
        let mut meaning = None;
        let mut disagree = false;
        let mut misfit = Misfit::Malformed;
        self.candidates.retain_mut(|parser| {
            match (parser.read(value.text), &meaning) {
                (Ok(own), Some(first)) => disagree |= own != *first,
                (Ok(own), None) => meaning = Some(own),
                // A time format allows only one order, which remains the order of the values so far.
                (Err(Misfit::Malformed), _) => return has_format,
                (Err(incomparable), _) => misfit = incomparable,
            }
            true
        });
        self.is_whole &= !has_fraction(value.text, &['.', ',']);
        if self.candidates.len() > 1 && !before.is_of_times() {
            self.inference.observe(value.text);
        }
        let fits_assumed = self.assumed.is_none_or(|order| self.orders().any(|o| o == order));
        let Some(meaning) = meaning.filter(|_| fits_assumed) else {
            return Err(self.misfit(value, misfit, before));
        };
        if disagree && let [one, other, ..] = &self.candidates[..] {
            if !self.inference.is_usual(one.order) {
                return Err(ambiguous(value, [one.order, other.order]));
            }
            self.assumed = Some(one.order);
        }
        Ok(meaning)
    }

    fn orders(&self) -> impl Iterator<Item = Order> {
        self.candidates.iter().map(|parser| parser.order)
    }

    /// The error for a value that does not fit `order`, with the orders that would take it.
    #[cold]
    fn misfit(&self, value: Cited, misfit: Misfit, order: Order) -> Error {
        let Inference { given, format, .. } = &self.inference;
        let mut cause = misfit.cause(value.text, self.first(), order, format.as_deref());
        if matches!(misfit, Misfit::Incomparable(_)) {
            return value.error(&cause).with_orders(&[Order::Text]);
        }
        if format.is_some() {
            return value.error(&cause);
        }
        if given.is_none() && self.first_line != Some(value.line) {
            cause += &format!(", such as {}", self.first());
        }
        let mut orders: Vec<Order> = self.orders().collect();
        let is_decimal = Parser::new(Order::Decimal, None).read(value.text).is_ok();
        if *given == Some(Order::Integer) && is_decimal {
            orders.push(Order::Decimal);
        }
        if orders.is_empty() {
            orders.push(Order::Text);
        }
        value.error(&cause).with_orders(&orders)
    }

    /// The note on what is assumed about the value that was just read, if anything is.
    fn note(&mut self, value: Cited) -> Option<String> {
        let order = self.order()?;
        if order.is_of_times() {
            self.has_noted = true;
            return self.inference.year_note(value);
        }
        // Earlier spellings are not kept, so the note is on the first number with needless zeros.
        let text = value.text;
        let is_padded = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..])
            || text.ends_with('0')
                && has_fraction(text, &['.'])
                && !matches!(Meaning::identity(text, false), Meaning::Integer(_));
        self.has_noted = is_padded && self.inference.given.is_none() && order != Order::Text;
        self.has_noted.then(|| {
            format!("{value} is read as a number, so its other spellings are the same value")
        })
    }
}

/// Notices once if integers mix with what is no number, such as `NaN`: that may be a damaged cell.
#[derive(Default)]
struct Mixture {
    /// The first integer, as a message cites it.
    integer: Option<String>,
    /// The first value that is no number, as a message cites it.
    other: Option<String>,
}

impl Mixture {
    fn observe(&mut self, value: Cited, meaning: &Meaning) -> Option<String> {
        match meaning {
            Meaning::Integer(_) if self.integer.is_none() => self.integer = Some(value.to_string()),
            Meaning::Text(text) if self.other.is_none() && Kind::of(text) != Kind::Number => {
                self.other = Some(value.to_string());
            }
            _ => return None,
        }
        let (integer, other) = self.integer.as_ref().zip(self.other.as_ref())?;
        Some(format!("{other} is not a number, unlike {integer}; values count as they are written"))
    }
}
