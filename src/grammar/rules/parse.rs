//! The syntax of a rules file.
//!
//! ```text
//! line    = [class | rule] ["#" comment]
//! class   = "<" name ">" "=" "[" ["^"] members "]"
//! rule    = elements arrow elements ["/" context {"," context}] [":" cost]
//! context = elements "_" elements
//! ```

use hashbrown::HashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::pattern::{self, Class};
use super::{Context, Rule};
use crate::fst::{Cost, is_greek, only_char};
use crate::{Error, Result};

/// Each with whether its rule is obligatory.
const ARROWS: [(&str, bool); 4] = [("->", false), ("→", false), ("=>", true), ("⇒", true)];
/// Characters that are letters only in quotes. Some have no meaning yet, but look as if they had.
const RESERVED: &str = "#/_,:=<>[]\"?∅→⇒(){}|*+^$\\;“”„";
const DEFAULT_COST: f64 = 1.0;

pub(super) fn rules(text: &str, prepare: &dyn Fn(&str) -> String) -> Result<Vec<Rule>> {
    let is_other_greek = |letter| letter != 'ε' && is_greek(letter);
    let has_greek = text.contains(is_other_greek);
    let mut parser = Parser { rest: "", classes: HashMap::new(), has_greek, prepare };
    let mut rules = Vec::new();
    for (index, line) in text.lines().enumerate() {
        parser.rest = line;
        rules.extend(parser.line().map_err(|error| error.at_line(index + 1))?);
    }
    Ok(rules)
}

struct Parser<'a> {
    /// What is left of the current line.
    rest: &'a str,
    classes: HashMap<&'a str, Class>,
    /// Whether the file has Greek letters besides ε, which is then one of them.
    has_greek: bool,
    prepare: &'a dyn Fn(&str) -> String,
}

impl<'a> Parser<'a> {
    fn line(&mut self) -> Result<Option<Rule>> {
        if self.is_at_end() {
            return Ok(None);
        }
        let named = self.rest.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        let definition = named.and_then(|(name, rest)| {
            Some((name, rest.trim_start().strip_prefix('=').filter(|rest| !rest.starts_with('>'))?))
        });
        let rule = match definition {
            Some((name, rest)) => {
                self.rest = rest;
                self.define(name.trim())?;
                None
            }
            None => Some(self.rule()?),
        };
        if self.is_at_end() { Ok(rule) } else { Err(self.expected("the end of the line")) }
    }

    fn is_at_end(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> Error {
        Error::invalid(match self.rest.trim_start().chars().next() {
            None => format!("expected {what}, but the line ends"),
            Some(found) if RESERVED.contains(found) && found != '"' => format!(
                "expected {what}, but found `{found}`; as a letter it is written in quotes: \"{found}\""
            ),
            Some(_) => format!("expected {what}, but found `{}`", self.rest.trim()),
        })
    }

    fn define(&mut self, name: &'a str) -> Result<()> {
        if !self.eat("[") {
            return Err(self.expected("the members in brackets, as in `<vowel> = [aeiou]`"));
        }
        let class = Class { name: Some(name.to_owned()), ..self.bracket()? };
        match self.classes.insert(name, class) {
            Some(_) => Err(Error::invalid(format!("the class <{name}> is defined twice"))),
            None => Ok(()),
        }
    }

    fn rule(&mut self) -> Result<Rule> {
        if self.rest.split_whitespace().any(|word| word == "-->" || word == "==>") {
            return Err(Error::invalid(
                "an arrow is `->` or `=>`; a letter before it needs a space",
            ));
        }
        let from = self.side()?;
        let Some((_, is_obligatory)) = ARROWS.into_iter().find(|(arrow, _)| self.eat(arrow)) else {
            return Err(self.expected("an arrow, as in `v -> u / # _ : 0.3`"));
        };
        let to = self.side()?;
        let contexts = if self.eat("/") { self.contexts()? } else { vec![Context::default()] };
        let cost = Cost::new(if self.eat(":") { self.cost()? } else { DEFAULT_COST })?;
        let comment = self.rest.strip_prefix('#').map(str::trim);
        if comment.is_some_and(|text| text.is_empty() || text.starts_with([':', '/'])) {
            return Err(Error::invalid("a boundary belongs in a context, as in `e -> ∅ / _ #`"));
        }
        Ok(Rule { rewrites: pattern::rewrites(&from, &to)?, contexts, cost, is_obligatory })
    }

    /// One side of the arrow. Nothing has to be spelled `∅`, so that no half-written rule passes.
    fn side(&mut self) -> Result<Vec<Class>> {
        let before = self.rest;
        let elements = self.elements(false)?;
        let written = before[..before.len() - self.rest.len()].trim();
        if written == "Ø" || (written == "ε" && !self.has_greek) {
            return Err(Error::invalid(format!(
                "`{written}` is ambiguous: nothing is written ∅ or \"\", \
                 and the letter goes in quotes: \"{written}\""
            )));
        }
        if elements.is_empty() {
            return Err(self.expected("letters, or ∅ or \"\" for nothing"));
        }
        Ok(elements)
    }

    fn contexts(&mut self) -> Result<Vec<Context>> {
        let mut contexts = Vec::new();
        loop {
            let left = self.elements(true)?;
            if !self.eat("_") {
                return Err(self.expected("`_` for the place of the rewrite in its context"));
            }
            let right = self.elements(true)?;
            if left.iter().skip(1).chain(right.iter().rev().skip(1)).any(Class::is_boundary) {
                return Err(Error::invalid(
                    "in a context `#` is the edge of the word, and nothing stands beyond it; \
                     a comment can follow only once the cost is given, as in `/ _ e : 1 # why`",
                ));
            }
            let sides = [pattern::sequences(&left)?, pattern::sequences(&right)?];
            for pair in pattern::choices(&sides)? {
                contexts.push(Context { left: pair[0].clone(), right: pair[1].clone() });
            }
            if !self.eat(",") {
                return Ok(contexts);
            }
        }
    }

    fn cost(&mut self) -> Result<f64> {
        let number = self.rest.split('#').next().unwrap_or_default();
        let cost = number.trim().replace(',', ".").replace('−', "-").parse().ok();
        let cost = cost.filter(|cost: &f64| cost.is_finite());
        let cost = cost.ok_or_else(|| self.expected("a number for the cost"))?;
        self.rest = &self.rest[number.len()..];
        Ok(cost)
    }

    fn elements(&mut self, is_context: bool) -> Result<Vec<Class>> {
        let mut elements = Vec::new();
        loop {
            elements.push(if is_context && self.eat("#") {
                Class { has_boundary: true, ..Class::default() }
            } else if self.eat("?") {
                Class { is_negated: true, ..Class::default() }
            } else if self.eat("∅") {
                Class::of(String::new())
            } else if self.eat("[") {
                self.bracket()?
            } else if self.eat("<") {
                self.named()?
            } else if self.eat("\"") {
                Class::of(self.quoted()?)
            } else {
                match self.letters() {
                    "" => return Ok(elements),
                    letters => Class::of((self.prepare)(unmistakable(letters)?)),
                }
            });
        }
    }

    /// The run of plain letters that comes next.
    fn letters(&mut self) -> &'a str {
        let is_end = |&(index, next): &(usize, char)| {
            next.is_whitespace() || RESERVED.contains(next) || self.rest[index..].starts_with("->")
        };
        let length = self.rest.char_indices().find(is_end).map_or(self.rest.len(), |(end, _)| end);
        let letters;
        (letters, self.rest) = self.rest.split_at(length);
        letters
    }

    /// After `"`.
    fn quoted(&mut self) -> Result<String> {
        let (mut text, mut characters) = (String::new(), self.rest.chars());
        loop {
            match characters.next() {
                Some('"') => break,
                Some('\\') => match characters.next() {
                    Some(escaped @ ('"' | '\\')) => text.push(escaped),
                    _ => return Err(Error::invalid("in quotes, `\\` must precede `\"` or `\\`")),
                },
                Some(character) => text.push(character),
                None => return Err(Error::invalid("a quotation mark is never closed")),
            }
        }
        self.rest = characters.as_str();
        Ok((self.prepare)(&text))
    }

    /// After `<`.
    fn named(&mut self) -> Result<Class> {
        let unclosed = || Error::invalid("the name of a class must end with `>`");
        let (name, rest) = self.rest.split_once('>').ok_or_else(unclosed)?;
        self.rest = rest;
        self.classes.get(name.trim()).cloned().ok_or_else(|| {
            Error::invalid(format!(
                "there is no class <{name}>: define it above, as <{name}> = […]"
            ))
        })
    }

    /// After `[`.
    fn bracket(&mut self) -> Result<Class> {
        let (is_negated, mut class) = (self.eat("^"), Class::default());
        while !self.eat("]") {
            if self.eat("#") {
                class.has_boundary = true;
            } else if self.eat("∅") {
                class.members.insert(String::new());
            } else if self.eat("\"") {
                class.members.insert(self.quoted()?);
            } else if self.eat("<") {
                let inner = self.named()?;
                if inner.is_negated {
                    return Err(Error::invalid("a class with `^` cannot be part of another"));
                }
                class.has_boundary |= inner.has_boundary;
                class.members.extend(inner.members);
            } else {
                let members = match self.letters() {
                    "" => return Err(self.expected("a member of the class, or `]`")),
                    letters => with_ranges(letters)?,
                };
                class.members.extend(members.iter().map(|member| (self.prepare)(member)));
            }
        }
        if class.members.is_empty() && !class.has_boundary {
            return Err(Error::invalid("a class must have members"));
        }
        if !is_negated {
            return Ok(class);
        }
        match class.members.iter().find(|member| only_char(member).is_none()) {
            Some(member) => Err(Error::invalid(format!(
                "`[^…]` can exclude only single characters, which {member:?} is not"
            ))),
            None => Ok(Class { is_negated, has_boundary: false, ..class }),
        }
    }
}

/// Refuses what other notations read as a cost or as nothing, but would here be letters.
fn unmistakable(letters: &str) -> Result<&str> {
    if letters.contains(|c: char| c.is_ascii_digit()) && letters.parse::<f64>().is_ok() {
        return Err(Error::invalid(format!(
            "`{letters}` is ambiguous: a cost follows a colon, nothing is written ∅ or \"\", \
             and digits that are letters go in quotes: \"{letters}\""
        )));
    }
    Ok(letters)
}

/// The members in a run of letters within brackets: each letter with its accents, and ranges.
fn with_ranges(letters: &str) -> Result<Vec<String>> {
    let graphemes: Vec<_> = letters.graphemes(true).collect();
    let (mut members, mut rest) = (Vec::new(), &graphemes[..]);
    loop {
        rest = match rest {
            [first, "-", last, rest @ ..] => {
                let ends = only_char(first).zip(only_char(last)).filter(|(low, high)| low <= high);
                let no_range = || Error::invalid(format!("`{first}-{last}` is not a range"));
                let (low, high) = ends.ok_or_else(no_range)?;
                members.extend((low..=high).map(String::from));
                rest
            }
            [member, rest @ ..] => {
                members.push((*member).to_owned());
                rest
            }
            [] => return Ok(members),
        };
    }
}
