//! JSON and JSON Lines as tables.
//!
//! | JSON | rows |
//! | --- | --- |
//! | `["a", "b"]`, `[["a", 1]]`, or such values one to a line | one for each item |
//! | `[{"word": "a", "count": 1}]` | one for each object, with the keys as the header |
//! | `{"a": 1}`, `{"a": ["b", "c"]}`, `{"a": {"count": 1}}` | each key with each of its values |
//! | `{"word": ["a"], "count": [1]}`, or with pandas' objects for the arrays | the keys' columns |
//! | `{"version": 1, "pairs": [["a", "b"]]}` | those of its one array of rows |

use std::borrow::Cow;
use std::fmt;

use hashbrown::HashMap;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::grid::Grid;
use super::names::Name;
use super::number::unmistakable;
use crate::formats::text::TextFile;
use crate::warning::warn;
use crate::{Error, Result};

/// The most keys that the objects of one table may have between them.
const MAX_KEYS: usize = 200;

/// Whether a file is named or begins as JSON. A list may begin with a word such as `[sic]`.
pub(super) fn recognizes(file: &TextFile) -> bool {
    let text = file.text();
    if [".json", ".jsonl"].iter().any(|ending| file.name().ends_with(ending))
        && text.contains(['[', '{'])
    {
        return true;
    }
    let opening = text.trim_start_matches(['[', '{', ' ', '\t', '\n']);
    let has_brackets = text[..text.len() - opening.len()].contains(['[', '{']);
    let first_string = opening.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let opens_string = first_string.is_some_and(|(string, after)| {
        !string.contains(['\n', '\t']) && after.trim_start().starts_with([',', ':', ']'])
    });
    has_brackets && (opens_string || text.contains('"') && values(text).is_ok())
}

pub(super) fn read(text: &str) -> Result<Grid<'static>> {
    let line_ends = text.match_indices('\n').map(|(place, _)| place).collect();
    let mut reader = Reader { text, line_ends, grid: Grid::default() };
    match values(text)?[..] {
        [only] => match Value::of(only)? {
            Value::Object(members) => reader.add_object(&members)?,
            Value::Array(items) => reader.add_items(&items)?,
            Value::Scalar(_) => reader.add_items(&[only])?,
        },
        ref lines => reader.add_items(lines)?,
    }
    Ok(reader.grid)
}

fn values(text: &str) -> Result<Vec<&RawValue>> {
    let values = serde_json::Deserializer::from_str(text).into_iter();
    values.collect::<Result<_, _>>().map_err(|fault| malformed(&fault).at_line(fault.line()))
}

fn malformed(fault: &serde_json::Error) -> Error {
    let message = fault.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    Error::invalid(format!("the JSON is malformed: {cause}"))
}

type Member<'a> = (String, &'a RawValue);

/// One level of a value. What lies below is still text, and so knows its place in the file.
enum Value<'a> {
    Scalar(String),
    Array(Vec<&'a RawValue>),
    Object(Vec<Member<'a>>),
}

impl<'a> Value<'a> {
    fn of(raw: &'a RawValue) -> Result<Self> {
        let text = raw.get();
        let parsed = match text.as_bytes().first() {
            Some(b'[') => serde_json::from_str(text).map(Self::Array),
            Some(b'{') => serde_json::from_str(text).map(|Members(members)| Self::Object(members)),
            Some(b'"') => serde_json::from_str(text).map(Self::Scalar),
            Some(b'n') => Ok(Self::Scalar(String::new())),
            _ => Ok(Self::Scalar(unmistakable(text.to_owned()))),
        };
        parsed.map_err(|fault| malformed(&fault))
    }

    /// The items of an array, or the values of an object.
    fn into_items(self) -> Vec<&'a RawValue> {
        match self {
            Self::Scalar(_) => Vec::new(),
            Self::Array(items) => items,
            Self::Object(members) => members.into_iter().map(|(_, value)| value).collect(),
        }
    }
}

fn is_nested(raw: &RawValue) -> bool {
    raw.get().starts_with(['[', '{'])
}

/// An object's members in their order, and with any repeated keys.
struct Members<'a>(Vec<Member<'a>>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(object: D) -> Result<Self, D::Error> {
        object.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some(member) = object.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

/// Stands for an array or an object in a cell. It has a line break, which no word may have.
const NESTED: &str = "[\n]";

struct Reader<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
    grid: Grid<'static>,
}

impl<'a> Reader<'a> {
    fn line(&self, raw: &RawValue) -> usize {
        let offset = raw.get().as_ptr().addr() - self.text.as_ptr().addr();
        1 + self.line_ends.partition_point(|&end| end < offset)
    }

    fn cell(&self, raw: &'a RawValue) -> Result<Cow<'static, str>> {
        match Value::of(raw).map_err(|error| error.at_line(self.line(raw)))? {
            Value::Scalar(text) => Ok(text.trim().to_owned().into()),
            _ => Ok(NESTED.into()),
        }
    }

    fn add_header<'n>(&mut self, names: impl IntoIterator<Item = &'n String>) {
        let was_empty = self.grid.is_empty();
        self.grid.push(1, names.into_iter().map(|name| name.clone().into()));
        self.grid.has_header = Some(was_empty && !self.grid.is_empty());
    }

    fn add_items(&mut self, items: &[&'a RawValue]) -> Result<()> {
        if items.first().is_some_and(|first| first.get().starts_with('{')) {
            return self.add_records(items.iter().map(|&item| (None, item)));
        }
        if !items.iter().any(|item| is_nested(item)) {
            self.grid.has_header.get_or_insert(false);
        }
        for &item in items {
            let cells = match Value::of(item)? {
                Value::Scalar(_) => vec![item],
                Value::Array(cells) => cells,
                Value::Object(_) => return Err(self.unlike_the_others(item)),
            };
            let cells: Result<Vec<_>> = cells.into_iter().map(|cell| self.cell(cell)).collect();
            self.grid.push(self.line(item), cells?);
        }
        Ok(())
    }

    /// Objects with a column for each key, after one for the key under which they stand, if any.
    fn add_records<'k>(
        &mut self,
        records: impl Iterator<Item = (Option<&'k String>, &'a RawValue)>,
    ) -> Result<()> {
        let (mut names, mut columns, mut rows) = (Vec::new(), HashMap::new(), Vec::new());
        for (key, record) in records {
            let Value::Object(members) = Value::of(record)? else {
                return Err(self.unlike_the_others(record));
            };
            let mut cells = Vec::new();
            let key =
                key.map(|key| Ok::<_, Error>((String::new(), Cow::Owned(key.trim().to_owned()))));
            let members = members.into_iter().map(|(name, value)| Ok((name, self.cell(value)?)));
            for member in key.into_iter().chain(members) {
                let (name, cell) = member?;
                let column = *columns.entry(name).or_insert_with_key(|name| {
                    names.push(name.clone());
                    names.len() - 1
                });
                cells.resize(cells.len().max(column + 1), Cow::Borrowed(""));
                cells[column] = cell;
            }
            if names.len() > MAX_KEYS {
                let cause = format!("the objects have more than {MAX_KEYS} different keys");
                return Err(Error::limit(cause).at_line(self.line(record)));
            }
            rows.push((self.line(record), cells));
        }
        self.add_header(&names);
        rows.into_iter().for_each(|(line, cells)| self.grid.push(line, cells));
        Ok(())
    }

    fn add_object(&mut self, members: &[Member<'a>]) -> Result<()> {
        let nested = Vec::from_iter(members.iter().filter(|(_, value)| is_nested(value)));
        let items = nested.iter().map(|(_, value)| Value::of(value).map(Value::into_items));
        let items: Vec<_> = items.collect::<Result<_>>()?;
        let holds_rows = |&index: &usize| items[index].first().is_some_and(|item| is_nested(item));
        let is_named = |(key, _): &&Member| Name::of(key).is_some_and(|name| name.is_telling);
        let are_columns = 2 * nested.iter().filter(|member| is_named(member)).count()
            >= nested.len()
            && items.iter().all(|column| column.len() == items[0].len());
        match (&Vec::from_iter((0..items.len()).filter(holds_rows))[..], nested.len()) {
            (&[rows], _) => self.add_wrapped(members, nested[rows], &items[rows]),
            (_, 1) if is_named(&nested[0]) || items[0].len() > members.len() => {
                self.add_wrapped(members, nested[0], &items[0])
            }
            (_, 2..) if are_columns => self.add_columns(&nested, &items),
            _ => self.add_mapping(members),
        }
    }

    /// The rows that one member holds. The others describe it.
    fn add_wrapped(
        &mut self,
        members: &[Member<'a>],
        (key, value): &Member<'a>,
        items: &[&'a RawValue],
    ) -> Result<()> {
        // pandas writes the header beside the rows.
        let header = members.iter().find(|(key, _)| key == "columns");
        match header.map(|(_, names)| serde_json::from_str::<Vec<String>>(names.get())) {
            Some(Ok(names)) => self.add_header(&names),
            _ if members.len() > 1 => warn(Error::invalid(format!("read only {key:?}"))),
            _ => {}
        }
        match Value::of(value)? {
            Value::Object(inner) => self.add_mapping(&inner),
            _ => self.add_items(items),
        }
    }

    fn add_columns(&mut self, members: &[&Member], columns: &[Vec<&'a RawValue>]) -> Result<()> {
        self.add_header(members.iter().map(|(name, _)| name));
        for (row, first) in columns[0].iter().enumerate() {
            let cells: Result<Vec<_>> = columns.iter().map(|cells| self.cell(cells[row])).collect();
            self.grid.push(self.line(first), cells?);
        }
        Ok(())
    }

    fn add_mapping(&mut self, members: &[Member<'a>]) -> Result<()> {
        if members.first().is_some_and(|(_, first)| first.get().starts_with('{')) {
            return self.add_records(members.iter().map(|(key, value)| (Some(key), *value)));
        }
        self.grid.has_header = Some(false);
        if members.iter().any(|(_, value)| is_nested(value)) {
            // Lists of misspellings are often kept the other way round, under the right word.
            warn(Error::invalid(
                "took each key as column 1, and each item of its list as column 2",
            ));
        }
        for (key, value) in members {
            let values = match Value::of(value)? {
                Value::Array(items) => items,
                _ => vec![*value],
            };
            for value in values {
                let cells = [key.trim().to_owned().into(), self.cell(value)?];
                self.grid.push(self.line(value), cells);
            }
        }
        Ok(())
    }

    fn unlike_the_others(&self, item: &RawValue) -> Error {
        Error::invalid("either all rows must be objects, or none").at_line(self.line(item))
    }
}
