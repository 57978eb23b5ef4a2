//! The arguments that `verify` and `monitor` share: a formula, a log, and how to read that.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use pia_core::log::{self, Options, Quotes, Remedy};
use pia_core::{Alphabet, Formula};

use crate::load;
use crate::options::{self, Limits, Target};
use crate::order::{KeyOrder, OrderName};
use crate::outcome::Failure;
use crate::progress::Reading;

#[derive(Args)]
pub(crate) struct Source {
    #[command(flatten)]
    file: options::File,
    /// The formula in it; MODEL for a Declare model
    name: String,
    /// CSV, TSV, JSON, logfmt or XES, plain or compressed with gzip
    log: PathBuf,
    /// The column or key of the letters; several are joined with + [default: letter]
    #[arg(long, value_name = "COLUMN")]
    letter: Vec<String>,
    /// The column or key of the values; several make one value together [default: value]
    #[arg(long, value_name = "COLUMN")]
    value: Vec<String>,
    /// The column of a named key; several make one value together [default: the key's name]
    #[arg(long, value_name = "KEY=COLUMN", value_parser = key_column)]
    key: Vec<(String, String)>,
    /// The table has no header, and its columns are 1, 2 and so on; named keys follow the letter
    #[arg(long)]
    no_header: bool,
    /// How a table's fields are quoted [default: double, unless a quote seems to swallow rows]
    #[arg(long)]
    quotes: Option<QuotesName>,
    /// Read plain text with this regular expression, whose groups (?<letter>…) and (?<value>…) are
    /// the columns
    #[arg(long, conflicts_with_all = ["no_header", "quotes"], allow_hyphen_values = true)]
    regex: Option<String>,
    /// Where the rows are within each JSON document, such as Records or 'batches.*.events'
    #[arg(long, value_name = "PATH", conflicts_with_all = ["no_header", "quotes", "regex"])]
    rows: Option<String>,
    /// Leave out rows that are malformed or lack a cell
    #[arg(long)]
    skip_bad_lines: bool,
    /// Leave out rows whose letter is not in the alphabet
    #[arg(long)]
    skip_unknown: bool,
    /// Read every letter that is not in the alphabet as this one
    #[arg(long, value_name = "LETTER", conflicts_with = "skip_unknown")]
    unknown_as: Option<String>,
    /// How values compare, or those of one key [default: worked out from the log]
    #[arg(long, value_name = "[KEY=]ORDER", value_parser = KeyOrder)]
    order: Vec<(Option<String>, OrderName)>,
    /// How dates and times are written, such as '%y/%m/%d %H:%M:%S' [default: worked out from the log]
    #[arg(long, value_name = "[KEY=]FORMAT")]
    time_format: Vec<String>,
    /// The log's encoding, such as windows-1251 [default: worked out from the log]
    #[arg(long)]
    encoding: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum QuotesName {
    /// "say ""hi"""
    Double,
    /// "say \"hi\""
    Backslash,
    /// A quote is a character like any other
    None,
}

fn key_column(text: &str) -> Result<(String, String), &'static str> {
    let parts = text.split_once('=').filter(|(key, column)| !key.is_empty() && !column.is_empty());
    let (key, column) = parts.ok_or("expected a key and its column, such as thread=tid")?;
    Ok((key.to_owned(), column.to_owned()))
}

/// Splits `KEY=FORMAT`. Without named keys, all of the text is the format.
fn key_format<'a>(text: &'a str, alphabet: &Alphabet) -> (Option<&'a str>, &'a str) {
    let is_name = |key: &str| key.chars().all(|c| c.is_alphanumeric() || c == '_');
    let has_names = alphabet.named_keys().next().is_some();
    match text.split_once('=') {
        Some((key, format)) if has_names && is_name(key) => (Some(key), format),
        _ => (None, text),
    }
}

impl Source {
    pub(crate) fn formula(&self, limits: &Limits) -> Result<Formula, Failure> {
        if is_standard_input(&self.file.path) && is_standard_input(&self.log) {
            return Err(Failure::input("the formula and the log cannot both be standard input"));
        }
        let target = Target { file: self.file.clone(), name: self.name.clone() };
        load::item(&target, limits)?.formula().cloned().ok_or_else(|| {
            let name = &self.name;
            Failure::input(format!("`{name}` is an automaton; `pia run` checks words against it"))
        })
    }

    pub(crate) fn options(&self, alphabet: &Alphabet) -> Result<Options, Failure> {
        let mut options =
            Options::default().with_letter_columns(&self.letter).with_value_columns(&self.value);
        for (key, _) in &self.key {
            let columns = self.key.iter().filter(|other| other.0 == *key).map(|other| &other.1);
            options = options.with_key_columns(key, columns);
        }
        if self.no_header {
            options = options.without_header();
        }
        if let Some(name) = self.quotes {
            options = options.with_quotes(match name {
                QuotesName::Double => Quotes::Double,
                QuotesName::Backslash => Quotes::Backslash,
                QuotesName::None => Quotes::None,
            });
        }
        if let Some(regex) = &self.regex {
            options = options.with_regex(regex);
        }
        if let Some(path) = &self.rows {
            options = options.with_rows(path);
        }
        if self.skip_bad_lines {
            options = options.skipping_bad_lines();
        }
        if self.skip_unknown {
            options = options.skipping_unknown();
        }
        if let Some(letter) = &self.unknown_as {
            options = options.with_unknown_as(letter);
        }
        if let Some(label) = &self.encoding {
            options = options.with_encoding(label);
        }
        self.with_orders(options, alphabet)
    }

    fn with_orders(&self, mut options: Options, alphabet: &Alphabet) -> Result<Options, Failure> {
        let formats = self.time_format.iter().map(|text| key_format(text, alphabet));
        for (flag, without_key) in [
            ("--order", self.order.iter().filter(|order| order.0.is_none()).count()),
            ("--time-format", formats.clone().filter(|format| format.0.is_none()).count()),
        ] {
            if without_key > 1 {
                return Err(Failure::input(format!("{flag} is given twice without a key")));
            }
        }
        for (key, name) in &self.order {
            options = match key {
                Some(key) => options.with_key_order(key, name.order()),
                None => options.with_order(name.order()),
            };
        }
        for (key, format) in formats {
            options = match key {
                Some(key) => options.with_key_time_format(key, format),
                None => options.with_time_format(format),
            };
        }
        Ok(options)
    }

    /// The path of the log, unless the log is standard input.
    pub(crate) fn path(&self) -> Option<&Path> {
        Some(&*self.log).filter(|path| !is_standard_input(path))
    }

    pub(crate) fn open(&self) -> Result<Box<dyn Read + Send>, Failure> {
        Ok(match self.path() {
            Some(path) => Box::new(File::open(path).map_err(|error| self.unreadable(&error))?),
            None => Box::new(io::stdin()),
        })
    }

    /// The log, with a progress bar if it takes long to read.
    pub(crate) fn open_with_progress(&self) -> Result<impl Read + use<>, Failure> {
        let file = self.path().and_then(|path| path.metadata().ok()).filter(Metadata::is_file);
        Ok(Reading::new(self.open()?, file.map(|file| file.len())))
    }

    pub(crate) fn unreadable(&self, error: &io::Error) -> Failure {
        Failure::input(format!("cannot read {}: {error}", self.log_name()))
    }

    fn log_name(&self) -> String {
        self.path().map_or_else(|| "<stdin>".to_owned(), |path| path.display().to_string())
    }

    /// The error with the log's name, and the flag that may help.
    pub(crate) fn failure(&self, error: &log::Error) -> Failure {
        let log = self.log_name();
        let flag =
            if error.remedy() == Some(Remedy::SortOrder) { "--sort-order" } else { "--order" };
        let key = error.key().map(|key| format!("{key}=")).unwrap_or_default();
        let orders = error.orders().iter().filter_map(|&order| OrderName::of(order));
        let orders: Vec<String> = orders.map(|name| format!("{flag} {key}{name}")).collect();
        let choice = error.key().map_or(flag.to_owned(), |_| format!("{flag} {key}ORDER"));
        let help = match error.remedy() {
            Some(Remedy::LetterColumn)
                if self.no_header || self.regex.is_some() || self.rows.is_some() =>
            {
                "name the column of letters with --letter"
            }
            Some(Remedy::LetterColumn) => {
                "name the column of letters with --letter; --no-header numbers a table's columns, \
                 --regex reads plain text, and --rows finds the rows within a JSON document"
            }
            Some(Remedy::ValueColumn) if error.key().is_some() => {
                &format!("name a key's column with --key, as in --key {key}COLUMN")
            }
            Some(Remedy::ValueColumn) => "name the column of values with --value",
            Some(Remedy::Rows) => {
                "--rows names the array whose items are the rows; an index, such as 0 or -1, picks one item"
            }
            Some(Remedy::SortColumn) => "--sort-by names a column that every row has",
            Some(Remedy::UnknownLetters) => {
                "--skip-unknown leaves such rows out, and --unknown-as LETTER reads them as that letter"
            }
            Some(Remedy::Order | Remedy::SortOrder) if !orders.is_empty() => {
                &format!("correct the log, or pass {}", orders.join(" or "))
            }
            Some(Remedy::Order | Remedy::SortOrder) => &format!(
                "correct the log, or choose with {choice}: integer, decimal, decimal-comma, timestamp, \
                 day-first, month-first, text or caseless; --time-format reads dates in any other form"
            ),
            Some(Remedy::Encoding) => "name the log's encoding with --encoding",
            Some(Remedy::Quotes) => {
                "correct the log, or say how it is quoted with --quotes: double, backslash or none"
            }
            Some(Remedy::BadLines) => {
                "correct the log, or leave such rows out with --skip-bad-lines"
            }
            _ => {
                return error
                    .gave_up()
                    .map_or(Failure::Input(format!("{log}: {error}")), Failure::from);
            }
        };
        Failure::Input(format!("{log}: {error}\nhelp: {help}"))
    }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}
