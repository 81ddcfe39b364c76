//! All that a model stores besides its stages.

use super::dictionary::Verdicts;
use super::roles::Roles;
use super::word_model::{Context, ContextScales};
use crate::storage::{SectionReader, SectionWriter, damaged};
use crate::text::TextHandling;
use crate::text::case::CaseRules;
use crate::{Error, Options, Result};

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) description: String,
    pub(crate) text: TextHandling,
    pub(crate) defaults: Options,
    pub(crate) fallback_cost: Option<f64>,
    pub(crate) roles: Roles,
    pub(crate) scales: ContextScales,
    pub(crate) context: Option<Context>,
    pub(crate) verdicts: Option<Verdicts>,
}

impl Settings {
    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.text(&self.description);
        self.text.write(writer);
        self.defaults.write(writer);
        writer.table(self.fallback_cost.as_slice());
        self.roles.write(writer);
        self.scales.write(writer);
        writer.optional(self.context.as_ref(), |writer, context| context.write(writer));
        writer.optional(self.verdicts.as_ref(), |writer, verdicts| verdicts.write(writer));
    }

    /// A file of format version 1 has no roles. They are left empty, since they need its stages.
    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let mut settings = Self {
            description: reader.text()?,
            text: TextHandling::read(reader)?,
            defaults: Options::read(reader)?,
            fallback_cost: reader.table()?.first().copied(),
            ..Self::default()
        };
        if reader.format_version() > 1 {
            settings.roles = Roles::read(reader)?;
            settings.scales = ContextScales::read(reader)?;
            settings.context = reader.optional(Context::read)?;
            settings.verdicts = reader.optional(Verdicts::read)?;
        }
        settings.text.case_rules = CaseRules::of(settings.roles.language.as_deref());
        settings.check().map_err(|_| damaged("a default limit is not a number"))?;
        Ok(settings)
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.fallback_cost.is_some_and(|cost| !cost.is_finite()) {
            return Err(Error::usage("the cost of falling back to the input must be finite"));
        }
        self.defaults.check()
    }
}
