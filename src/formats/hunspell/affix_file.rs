//! The `.aff` file, and the directives that head a table of lines.

use super::reader::Reader;
use super::syntax::{FlagType, Syntax, fields, lines, number, shown};
use crate::grammar::affix::parse_condition;
use crate::grammar::affix::{AffixRule, Flag, JointPattern, Replacement, RuleStep, Switch};
use crate::{Error, Result};

const TABLES: [&[u8]; 9] = [
    b"AF",
    b"AM",
    b"REP",
    b"MAP",
    b"ICONV",
    b"OCONV",
    b"BREAK",
    b"COMPOUNDRULE",
    b"CHECKCOMPOUNDPATTERN",
];

/// A table whose rows are being read.
struct Table<'a> {
    name: &'a [u8],
    line: usize,
    rows: u32,
    rows_read: u32,
    /// For affixes: their class, and whether they cross.
    class: Option<(Flag, bool)>,
}

impl Table<'_> {
    fn cut_short(&self) -> Error {
        let Self { line, rows, rows_read, .. } = self;
        let name = String::from_utf8_lossy(self.name);
        Error::invalid(format!(
            "{name} on line {line} announces {rows} lines, but they end after {rows_read}"
        ))
    }
}

impl<'a> Reader<'a> {
    pub(super) fn read_affix_file(&mut self, bytes: &'a [u8]) -> Result<()> {
        self.syntax = Syntax::declared_in(bytes)?;
        if self.syntax.is_utf8() {
            self.source.settings.set(Switch::Utf8);
        }
        let mut table = None;
        for (number, line) in lines(bytes) {
            self.line = number;
            self.read_line(line, &mut table).map_err(|error| error.at_line(number))?;
        }
        table.map_or(Ok(()), |table| self.leave(table))
    }

    /// Hunspell reads on after a table that is too short, but not after such a class of affixes.
    fn leave(&mut self, table: Table<'_>) -> Result<()> {
        if table.rows_read < table.rows {
            if table.class.is_some() {
                return Err(table.cut_short().at_line(table.line));
            }
            self.warn_at(table.line, &table.cut_short().to_string());
        }
        Ok(())
    }

    fn read_line(&mut self, line: &'a [u8], table: &mut Option<Table<'a>>) -> Result<()> {
        if line.contains(&0) {
            return Err(Error::invalid("there is a NUL byte, so this is no affix file"));
        }
        let fields: Vec<&[u8]> = fields(line).collect();
        let Some((&name, values)) = fields.split_first().filter(|(name, _)| name[0] != b'#') else {
            return Ok(());
        };
        if let Some(ended) = table.take_if(|table| table.class.is_none() && table.name != name) {
            self.leave(ended)?;
        }
        if let Some(table) = table.as_mut().filter(|table| table.rows_read < table.rows) {
            match table.class {
                Some(class) => self.affix(table, class, values)?,
                None if name == b"AM" => self.field_aliases.push(line),
                None => self.row(name, values)?,
            }
            table.rows_read += 1;
        } else if TABLES.contains(&name) || name == b"PFX" || name == b"SFX" {
            match self.header(name, values) {
                Ok(next) => *table = Some(next),
                Err(_)
                    if table.as_ref().is_some_and(|it| it.name == name && it.class.is_none()) =>
                {
                    self.warn("this line is past the announced end of its table, and was left out");
                }
                Err(error) => return Err(error),
            }
        } else {
            self.directive(name, values)?;
        }
        Ok(())
    }

    fn header(&mut self, name: &'a [u8], values: &[&[u8]]) -> Result<Table<'a>> {
        let (class, rows) = match (name, values) {
            (b"PFX" | b"SFX", [flag, crosses, rows, ..]) if number(rows).is_ok() => {
                (Some((self.syntax.flag(flag)?, crosses.starts_with(b"Y"))), number(rows)?)
            }
            (b"PFX" | b"SFX", _) => {
                return Err(Error::invalid(
                    "an affix class must begin with its flag, Y or N, and its number of lines",
                ));
            }
            _ => (None, number(values.first().copied().unwrap_or_default())?),
        };
        if name == b"BREAK" {
            self.source.settings.breaks.clear();
        }
        Ok(Table { name, line: self.line, rows, rows_read: 0, class })
    }

    fn affix(
        &mut self,
        table: &Table<'_>,
        (class, crosses): (Flag, bool),
        values: &[&[u8]],
    ) -> Result<()> {
        if values.first().and_then(|flag| self.syntax.flag(flag).ok()) != Some(class) {
            return Err(table.cut_short());
        }
        let [_, strip, affix, rest @ ..] = values else {
            return Err(Error::invalid("an affix needs what to strip and what to add, or 0"));
        };
        let (append, flags) = split_at_slash(affix);
        let syntax = self.syntax;
        let letters = |field: &[u8]| syntax.text(if field == b"0" { b"" } else { field });
        let condition = syntax.text(rest.first().copied().unwrap_or_default())?;
        let rule = AffixRule {
            class,
            crosses,
            strip: letters(strip)?,
            append: letters(append)?,
            condition: parse_condition(&condition)?,
            continuation: self.flag_set(flags)?,
        };
        let source = &mut self.source;
        if table.name == b"PFX" { &mut source.prefixes } else { &mut source.suffixes }.push(rule);
        Ok(())
    }

    fn row(&mut self, name: &[u8], values: &[&[u8]]) -> Result<()> {
        let syntax = self.syntax;
        let pair =
            |from, to| Ok::<_, Error>((syntax.text(from)?, syntax.text(to)?.replace('_', " ")));
        let source = &mut self.source;
        match (name, values) {
            (b"AF", _) => {
                let set = self.written_flags(values.first().copied().unwrap_or_default());
                self.flag_aliases.push(set);
            }
            (b"REP", &[from, to, ..]) => source.hints.replacements.push(anchored(pair(from, to)?)),
            (b"MAP", [set, ..]) => source.hints.related.push(related(&syntax.text(set)?)),
            (b"ICONV", &[from, to, ..]) => source.input_conversions.push(pair(from, to)?),
            (b"OCONV", &[from, to, ..]) => source.output_conversions.push(pair(from, to)?),
            (b"BREAK", [mark, ..]) => source.settings.breaks.push(syntax.text(mark)?),
            (b"COMPOUNDRULE", [rule, ..]) => {
                let (steps, is_whole) = compound_rule(syntax, rule)?;
                source.settings.compound_rules.push(steps);
                if !is_whole {
                    self.warn("a flag is malformed and was left out");
                }
            }
            (b"CHECKCOMPOUNDPATTERN", [end, begin, rest @ ..]) => {
                source.settings.joint_patterns.push(joint_pattern(syntax, end, begin, rest)?);
            }
            _ => return Err(Error::invalid(format!("this line of {} lacks a value", shown(name)))),
        }
        Ok(())
    }
}

fn split_at_slash(field: &[u8]) -> (&[u8], &[u8]) {
    let mut halves = field.splitn(2, |&byte| byte == b'/');
    (halves.next().unwrap_or_default(), halves.next().unwrap_or_default())
}

fn anchored((from, to): (String, String)) -> Replacement {
    let (at_start, at_end) = (from.starts_with('^'), from.ends_with('$'));
    let from = from.strip_prefix('^').unwrap_or(&from);
    let from = from.strip_suffix('$').unwrap_or(from).replace('_', " ");
    Replacement { from, to, at_start, at_end }
}

/// The members of `ß(ss)`: single letters, and groups in parentheses.
fn related(mut set: &str) -> Vec<String> {
    let mut members = Vec::new();
    while let Some(first) = set.chars().next() {
        let group = set.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let (member, rest) = group.unwrap_or(set.split_at(first.len_utf8()));
        members.push(member.to_owned());
        set = rest;
    }
    members
}

/// The steps, and whether all of the rule could be read. Hunspell passes over what is no flag.
fn compound_rule(syntax: Syntax, rule: &[u8]) -> Result<(Vec<RuleStep>, bool)> {
    let has_groups = rule.contains(&b'(');
    let (mut steps, mut rest, mut is_whole) = (Vec::new(), rule, true);
    while let Some(&first) = rest.first() {
        let until = |ends: &[u8]| rest.iter().position(|byte| ends.contains(byte));
        let (field, after) = if first == b'(' {
            let unclosed = || Error::invalid(format!("the rule {} lacks a )", shown(rule)));
            let end = until(b")").ok_or_else(unclosed)?;
            (&rest[1..end], &rest[end + 1..])
        } else if has_groups || syntax.flag_type != FlagType::Byte {
            rest.split_at(until(b"(*?").unwrap_or(rest.len()))
        } else {
            rest.split_at(1)
        };
        let quantifier = after.first().copied().filter(|byte| b"*?".contains(byte));
        let (flags, are_all) = syntax.flags(field);
        is_whole &= are_all && !flags.is_empty();
        if let Some((&last, others)) = flags.split_last() {
            steps.extend(others.iter().map(|&flag| RuleStep::new(flag, None)));
            steps.push(RuleStep::new(last, quantifier));
        }
        rest = &after[usize::from(quantifier.is_some())..];
    }
    Ok((steps, is_whole))
}

fn joint_pattern(syntax: Syntax, end: &[u8], begin: &[u8], rest: &[&[u8]]) -> Result<JointPattern> {
    let side = |field| {
        let (letters, flag) = split_at_slash(field);
        let flag = (!flag.is_empty()).then(|| syntax.flag(flag)).transpose()?;
        Ok::<_, Error>((syntax.text(letters)?, flag))
    };
    let ((end, end_flag), (begin, begin_flag)) = (side(end)?, side(begin)?);
    let replacement = rest.first().copied().filter(|field| !field.starts_with(b"#"));
    let replacement = syntax.text(replacement.unwrap_or_default())?;
    Ok(JointPattern { end, end_flag, begin, begin_flag, replacement })
}
