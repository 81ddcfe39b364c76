//! Moving through TeX without expanding anything.

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) source: &'a str,
    pub(super) position: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.position..]
    }

    pub(super) fn next_character(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.position += character.len_utf8();
        Some(character)
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.position += if is_there { text.len() } else { 0 };
        is_there
    }

    pub(super) fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.len() - rest.trim_start_matches(test).len();
        self.position += length;
        &rest[..length]
    }

    /// The name after a backslash: letters, or else one character.
    pub(super) fn command_name(&mut self) -> &'a str {
        let start = self.position;
        if self.take_while(|next| next.is_ascii_alphabetic()).is_empty() {
            self.next_character();
        }
        &self.source[start..self.position]
    }

    pub(super) fn skip_blanks(&mut self) {
        self.take_while(|next| matches!(next, ' ' | '\t' | '\r'));
    }

    /// Skips white space and comments, but not the end of a paragraph.
    pub(super) fn skip_space(&mut self) {
        loop {
            self.skip_blanks();
            if self.rest().starts_with('%') {
                self.take_while(|next| next != '\n');
            }
            if self.is_at_blank_line() || !self.eat("\n") {
                return;
            }
        }
    }

    pub(super) fn is_at_blank_line(&self) -> bool {
        let next_line = self.rest().strip_prefix('\n');
        next_line.is_some_and(|line| line.trim_start_matches([' ', '\t', '\r']).starts_with('\n'))
    }

    /// Moves past `end`, or to the end of the source.
    pub(super) fn skip_past(&mut self, end: &str) {
        let rest = self.rest();
        self.position += rest.find(end).map_or(rest.len(), |start| start + end.len());
    }

    /// Moves past the first `end` that is neither escaped, in a comment nor in braces. A blank line
    /// outside braces stops it too, so that a stray `$` spoils one paragraph only.
    pub(super) fn skip_balanced(&mut self, end: &str) {
        let mut depth = 0_usize;
        while depth > 0 || !(self.eat(end) || (end != "}" && self.is_at_blank_line())) {
            match self.next_character() {
                Some('\\') => drop(self.next_character()),
                Some('%') => drop(self.take_while(|next| next != '\n')),
                Some('{') => depth += 1,
                Some('}') => depth = depth.saturating_sub(1),
                Some(_) => {}
                None => return,
            }
        }
    }

    /// Skips a star and the arguments in brackets.
    pub(super) fn skip_options(&mut self) {
        self.eat("*");
        while self.eat("[") {
            self.skip_balanced("]");
        }
    }

    /// Moves into the argument in braces that comes next, if one does.
    pub(super) fn enter_group(&mut self) -> bool {
        let mut ahead = *self;
        ahead.skip_space();
        let is_there = ahead.eat("{");
        if is_there {
            *self = ahead;
        }
        is_there
    }

    /// Skips one argument in braces. In an address, `%` begins no comment.
    pub(super) fn skip_argument(&mut self, is_address: bool) {
        if self.enter_group() {
            if is_address { self.skip_past("}") } else { self.skip_balanced("}") }
        }
    }

    /// Skips all the arguments that follow. Only the first may stand after a space.
    pub(super) fn skip_arguments(&mut self) {
        self.skip_options();
        let mut has_group = self.enter_group();
        while has_group {
            self.skip_balanced("}");
            self.skip_options();
            has_group = self.eat("{");
        }
    }

    /// Skips an argument in which `%` and `\` mean nothing.
    pub(super) fn skip_verbatim(&mut self) {
        self.skip_options();
        let Some(opening) = self.next_character() else { return };
        let closing = if opening == '{' { '}' } else { opening };
        self.take_while(|next| next != closing && next != '\n');
        self.eat(closing.encode_utf8(&mut [0; 4]));
    }

    /// Skips the rest of the line or of the enclosing group, and the groups that begin there or
    /// follow at once.
    pub(super) fn skip_definition(&mut self) {
        loop {
            self.take_while(|next| !matches!(next, '{' | '}' | '\\' | '%' | '\n'));
            if self.eat("\\") {
                self.next_character();
            } else if self.enter_group() {
                self.skip_balanced("}");
            } else {
                return;
            }
        }
    }
}
