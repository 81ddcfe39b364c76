//! The roles that elements play in prose, and the user's say in them.

use super::run::Access;

/// What an element does to the prose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Its edges end a run.
    Block,
    /// Words run through it.
    Inline,
    /// Inline where it stands among text, and else a block.
    Unknown,
    /// A run of its own, around which the sentence goes on.
    Aside,
    /// Not prose, but a part of the sentence. Words that touch it are left alone.
    Opaque,
    /// A block that is not prose.
    Verbatim,
    /// As if it were not there.
    Ignored,
    LineBreak,
    /// The end of a line within a word.
    WordBreak,
    /// Inline, with less access.
    Protected(Access),
    /// Its children are readings of one text. The first is context, and none is changed.
    Choice,
    /// One word.
    Token {
        is_settled: bool,
        has_cert: bool,
        has_resp: bool,
    },
}

impl Role {
    /// The role of such an element when its text is to be left alone.
    pub(super) fn skipped(self) -> Self {
        match self {
            Self::Block | Self::Verbatim => Self::Verbatim,
            Self::Aside | Self::Ignored => Self::Ignored,
            _ => Self::Opaque,
        }
    }
}

/// The user's say in what is prose.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// Elements, commands or environments to leave alone.
    pub(crate) skipped: Vec<String>,
    /// Those that words run through.
    pub(crate) inline: Vec<String>,
    /// Text that is marked as none of these languages is left alone. Without any, the document's
    /// own language is taken.
    pub(crate) languages: Vec<String>,
}

impl Selection {
    /// The role of the element `name`, which would have the role `usual`.
    pub(super) fn role(&self, name: &str, usual: Role) -> Role {
        let is_named = |given: &String| local_name(given.trim_start_matches('\\')) == name;
        if self.skipped.iter().any(is_named) {
            usual.skipped()
        } else if self.inline.iter().any(is_named) {
            Role::Inline
        } else {
            usual
        }
    }
}

pub(super) fn local_name(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}
