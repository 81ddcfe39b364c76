//! Writing sentences back as they came, but for their tags.

use std::io::{self, Write};

use super::{MARGINALS, NO_VALUE, Sentence, Token};

/// What is written into a token's line.
pub(crate) struct Annotation<'a> {
    pub(crate) tag: &'a str,
    /// Tags with their probabilities.
    pub(crate) marginals: Option<Vec<(&'a str, f64)>>,
}

impl Sentence {
    /// Writes the lines, with one of `annotations` for each token.
    pub(crate) fn write<'a>(
        &self,
        mut annotations: impl Iterator<Item = Annotation<'a>>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        for (line, is_token) in &self.lines {
            match is_token.then(|| annotations.next()).flatten() {
                Some(annotation) => {
                    let token = Token { layout: self.layout, line };
                    out.write_all(token.annotated(annotation).as_bytes())?;
                }
                None => out.write_all(line.text.as_bytes())?,
            }
            out.write_all(line.ending.as_bytes())?;
        }
        Ok(())
    }
}

impl Token<'_> {
    fn annotated(self, annotation: Annotation) -> String {
        let [_, tag_place, marginals_place] = self.layout.places();
        let misc = annotation
            .marginals
            .map(|marginals| with_marginals(self.field(marginals_place), &marginals));
        let mut fields: Vec<_> = self.line.text.split('\t').collect();
        for (place, text) in [(tag_place, Some(annotation.tag)), (marginals_place, misc.as_deref())]
        {
            if let Some(text) = text {
                fields.resize(fields.len().max(place + 1), "");
                fields[place] = text;
            }
        }
        fields.join("\t")
    }
}

/// The items of a MISC column, with `marginals` in place of any earlier ones.
fn with_marginals(misc: &str, marginals: &[(&str, f64)]) -> String {
    let shown = |(tag, probability): &(&str, f64)| format!("{}:{probability:.4}", escaped(tag));
    let new = MARGINALS.to_owned() + &marginals.iter().map(shown).collect::<Vec<_>>().join(",");
    let is_kept = |item: &&str| !["", NO_VALUE].contains(item) && !item.starts_with(MARGINALS);
    misc.split('|').filter(is_kept).chain([new.as_str()]).collect::<Vec<_>>().join("|")
}

/// Percent-encodes the signs that part items, tags and probabilities.
fn escaped(tag: &str) -> String {
    let escape = |letter| match letter {
        '%' | '|' | '=' | ',' | ':' => format!("%{:02X}", letter as u32),
        _ => letter.to_string(),
    };
    tag.chars().map(escape).collect()
}
