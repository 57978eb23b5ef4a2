//! The orders of a log's values, as arguments and summaries name them.

use std::ffi::OsStr;

use clap::builder::{EnumValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, Command, ValueEnum};
use pia_core::Alphabet;
use pia_core::log::Order;

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum OrderName {
    /// Whole numbers of any size
    Integer,
    /// Numbers such as 1,234.5
    Decimal,
    /// Numbers such as 1.234,5
    DecimalComma,
    /// Dates and times, as instants
    Timestamp,
    /// Timestamps, with 01/02/2024 in February
    DayFirst,
    /// Timestamps, with 01/02/2024 in January
    MonthFirst,
    /// Text, by Unicode code point
    Text,
    /// Text without regard to letter case
    Caseless,
}

impl OrderName {
    pub(crate) fn order(self) -> Order {
        match self {
            OrderName::Integer => Order::Integer,
            OrderName::Decimal => Order::Decimal,
            OrderName::DecimalComma => Order::DecimalComma,
            OrderName::Timestamp => Order::Timestamp,
            OrderName::DayFirst => Order::DayFirst,
            OrderName::MonthFirst => Order::MonthFirst,
            OrderName::Text => Order::Text,
            OrderName::Caseless => Order::Caseless,
        }
    }

    /// The name that `--order` has for this order.
    pub(crate) fn of(order: Order) -> Option<String> {
        let name = OrderName::value_variants().iter().find(|name| name.order() == order)?;
        Some(name.to_possible_value()?.get_name().to_owned())
    }
}

/// Parses `ORDER` or `KEY=ORDER`.
#[derive(Clone)]
pub(crate) struct KeyOrder;

impl TypedValueParser for KeyOrder {
    type Value = (Option<String>, OrderName);

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        text: &OsStr,
    ) -> Result<Self::Value, clap::Error> {
        let parts = text.to_str().and_then(|text| text.split_once('='));
        let name = parts.map_or(text, |parts| parts.1.as_ref());
        let name = EnumValueParser::new().parse_ref(command, argument, name)?;
        Ok((parts.map(|parts| parts.0.to_owned()), name))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(OrderName::value_variants().iter().filter_map(OrderName::to_possible_value)))
    }
}

pub(crate) fn has_several_keys(alphabet: &Alphabet) -> bool {
    alphabet.named_keys().nth(1).is_some()
}

/// The end of a summary, such as `, with values compared as integers`, unless no key has an order.
pub(crate) fn comparison(
    alphabet: &Alphabet,
    order_of: impl Fn(&str) -> Option<Order>,
) -> Option<String> {
    if !has_several_keys(alphabet) {
        let order = order_of(alphabet.named_keys().next().unwrap_or("value"))?;
        return Some(format!(", with values compared as {order}"));
    }
    let mut groups: Vec<(Order, Vec<String>)> = Vec::new();
    for key in alphabet.named_keys() {
        let Some(order) = order_of(key) else { continue };
        match groups.iter_mut().find(|group| group.0 == order) {
            Some(group) => group.1.push(format!("`{key}`")),
            None => groups.push((order, vec![format!("`{key}`")])),
        }
    }
    let mut phrases = groups.iter().map(|(order, keys)| (listed(keys), order));
    let (keys, order) = phrases.next()?;
    let further: String = phrases.map(|(keys, order)| format!(", and {keys} as {order}")).collect();
    Some(format!(", with {keys} compared as {order}{further}"))
}

/// `a`, `a and b`, or `a, b and c`.
fn listed(names: &[String]) -> String {
    match names {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
