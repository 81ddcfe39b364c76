//! Advice that names options, without knowing how the user gives them.
//!
//! One option is a flag of the program, a key of a manifest and a keyword in Python. The library
//! names it as a [`Setting`], and whoever shows the message spells it for their user.

use std::fmt;

/// An option that an error or a warning recommends, perhaps with a value.
///
/// It is displayed as in a manifest: `` `encoding = "windows-1252"` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    name: &'static str,
    value: Option<String>,
}

impl Setting {
    /// The option's name, in lower case with hyphens, such as `max-arcs`.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The value to give it, if the advice has one.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// The setting as it is typed in a shell.
    pub(crate) fn as_flag(&self) -> String {
        match &self.value {
            Some(value) => format!("--{} {}", self.name, shell_word(value)),
            None => format!("--{}", self.name),
        }
    }
}

/// `text` in single quotes, unless a shell would leave it as it is.
pub(crate) fn shell_word(text: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_.,/=@:+".contains(letter);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value() {
            None => write!(f, "`{}`", self.name),
            Some(value @ ("true" | "false")) => write!(f, "`{} = {value}`", self.name),
            Some(value) => write!(f, "`{} = {value:?}`", self.name),
        }
    }
}

/// A sentence with settings in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Advice(Vec<Part>);

#[derive(Clone, Debug)]
enum Part {
    Text(String),
    Setting(Setting),
}

impl Advice {
    pub(crate) fn text(mut self, text: impl fmt::Display) -> Self {
        self.0.push(Part::Text(text.to_string()));
        self
    }

    /// Names an option and leaves its value to the user.
    pub(crate) fn option(mut self, name: &'static str) -> Self {
        self.0.push(Part::Setting(Setting { name, value: None }));
        self
    }

    pub(crate) fn setting(mut self, name: &'static str, value: impl fmt::Display) -> Self {
        self.0.push(Part::Setting(Setting { name, value: Some(value.to_string()) }));
        self
    }

    pub(super) fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.0.iter().filter_map(|part| match part {
            Part::Text(_) => None,
            Part::Setting(setting) => Some(setting),
        })
    }

    pub(super) fn worded(&self, spell: impl Fn(&Setting) -> String) -> String {
        let words = self.0.iter().map(|part| match part {
            Part::Text(text) => text.clone(),
            Part::Setting(setting) => spell(setting),
        });
        words.collect()
    }
}

impl From<&str> for Advice {
    fn from(text: &str) -> Self {
        Self::default().text(text)
    }
}
