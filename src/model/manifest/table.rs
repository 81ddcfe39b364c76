//! A TOML table whose keys are taken out one by one, so that every error has its line.

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue, Deserializer, ValueDeserializer};

use crate::{Error, Result};

pub(super) const BACKSLASHES: &str = "a backslash between double quotes begins an escape, and only \
    Windows has it in paths: write the path with forward slashes, or on Windows in single quotes";

pub(super) struct Table<'a> {
    /// The whole document.
    text: &'a str,
    entries: Spanned<DeTable<'a>>,
    /// The keys that were asked for.
    known: Vec<&'static str>,
}

impl<'a> Table<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let entries = DeTable::parse(text).map_err(|fault| {
            let error = located(text, "", &fault, 0);
            let line = error.line().and_then(|line| text.lines().nth(line - 1)).unwrap_or_default();
            let has_escape = line.split_once('"').is_some_and(|(_, quoted)| quoted.contains('\\'));
            if has_escape { error.advising(BACKSLASHES) } else { error }
        })?;
        Ok(Self { text, entries, known: Vec::new() })
    }

    /// The line on which the table begins.
    pub(super) fn line(&self) -> usize {
        line_at(self.text, self.entries.span().start)
    }

    pub(super) fn take<T: Deserialize<'a>>(&mut self, key: &'static str) -> Result<Option<T>> {
        self.take_with(key, Ok)
    }

    /// The value of `key` after `convert`, whose errors get the key's line.
    pub(super) fn take_with<T: Deserialize<'a>, Converted>(
        &mut self,
        key: &'static str,
        convert: impl FnOnce(T) -> Result<Converted>,
    ) -> Result<Option<Converted>> {
        let Some(value) = self.remove(key) else { return Ok(None) };
        let start = value.span().start;
        let value = T::deserialize(ValueDeserializer::from(value))
            .map_err(|error| located(self.text, &format!("`{key}`: "), &error, start))?;
        convert(value).map(Some).map_err(|error| error.at_line(line_at(self.text, start)))
    }

    /// Hands the value of `key`, if there is one, to a builder's method.
    pub(super) fn set<Builder, T: Deserialize<'a>>(
        &mut self,
        key: &'static str,
        builder: Builder,
        method: impl FnOnce(Builder, T) -> Builder,
    ) -> Result<Builder> {
        Ok(match self.take(key)? {
            Some(value) => method(builder, value),
            None => builder,
        })
    }

    /// The table under `key`, or each of an array of tables.
    pub(super) fn take_tables(&mut self, key: &'static str) -> Result<Vec<Self>> {
        let Some(value) = self.remove(key) else { return Ok(Vec::new()) };
        let items = value.get_ref().as_array().map_or(std::slice::from_ref(&value), |array| array);
        let tables = items.iter().map(|item| match item.get_ref() {
            DeValue::Table(entries) => {
                let entries = Spanned::new(item.span(), entries.clone());
                Ok(Self { text: self.text, entries, known: Vec::new() })
            }
            other => {
                let cause = format!("`{key}` must hold tables, not a {}", other.type_str());
                Err(Error::invalid(cause).at_line(line_at(self.text, item.span().start)))
            }
        });
        tables.collect()
    }

    /// All remaining keys, as the fields of a type that refuses those it does not know.
    pub(super) fn rest<T: Deserialize<'a>>(self) -> Result<T> {
        let start = self.entries.span().start;
        T::deserialize(Deserializer::from(self.entries))
            .map_err(|error| located(self.text, "", &error, start))
    }

    /// Fails if a key is left that nobody asked for.
    pub(super) fn finish(self) -> Result<()> {
        let first = self.entries.get_ref().keys().min_by_key(|key| key.span().start);
        first.map_or(Ok(()), |key| {
            let (name, known) = (key.get_ref(), self.known.join(", "));
            let cause = format!("unknown key `{name}`; the keys here are {known}");
            Err(Error::invalid(cause).at_line(line_at(self.text, key.span().start)))
        })
    }

    fn remove(&mut self, key: &'static str) -> Option<Spanned<DeValue<'a>>> {
        self.known.push(key);
        self.entries.get_mut().remove(key)
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn located(text: &str, prefix: &str, error: &toml::de::Error, default_offset: usize) -> Error {
    let offset = error.span().map_or(default_offset, |span| span.start);
    Error::invalid(format!("{prefix}{}", error.message().trim())).at_line(line_at(text, offset))
}
