//! A machine and its symbols as sections of a compiled file.

use std::sync::Arc as Shared;

use super::builder::check_labels;
use super::machine::NO_FALLBACK;
use super::{FlagTable, Fst, Properties, SymbolTable, compact, cycles};
use crate::Result;
use crate::storage::{SectionReader, SectionWriter, damaged};

impl SymbolTable {
    pub(crate) fn write(&self, writer: &mut SectionWriter) {
        writer.texts(self.iter().map(|(_, name)| name));
    }

    pub(crate) fn read(reader: &mut SectionReader) -> Result<Self> {
        let mut symbols = Self::new();
        for name in reader.texts()? {
            if symbols.label(&name).is_some() {
                return Err(damaged("a symbol is listed twice"));
            }
            symbols.intern(&name);
        }
        Ok(symbols)
    }
}

impl Fst {
    /// Writes all but the symbols, which the stages of a cascade share.
    pub(crate) fn write(&self, writer: &mut SectionWriter) {
        writer.value(self.start);
        writer.value(self.properties);
        if self.is(Properties::COMPACT) {
            self.write_columns(writer);
        } else {
            writer.table(&self.states);
            writer.table(&self.arcs);
        }
        writer.table(&self.closed_alphabet);
        writer.texts(self.flags().iter().map(|flag| flag.name.as_str()));
    }

    pub(crate) fn read(reader: &mut SectionReader, symbols: &Shared<SymbolTable>) -> Result<Self> {
        let (start, properties) = (reader.value()?, reader.value::<Properties>()?);
        let (states, arcs) = match properties.0 & Properties::COMPACT.0 {
            0 => (reader.table()?, reader.table()?),
            _ => compact::read_columns(reader)?,
        };
        let fst = Self {
            symbols: Shared::clone(symbols),
            start,
            properties,
            states,
            arcs,
            closed_alphabet: reader.table()?,
            flags: Shared::new(read_flags(reader)?),
        };
        fst.validate_states()?;
        fst.validate_arcs()?;
        Ok(fst)
    }

    /// With `validate_arcs`, makes sure that no walk through the machine can index out of bounds
    /// or follow φ arcs for ever.
    fn validate_states(&self) -> Result<()> {
        let state_count = self.states.len().saturating_sub(1);
        let mut is_sound = self.start.index() < state_count
            && self.states[0].first_arc == 0
            && self.states[state_count].first_arc as usize == self.arcs.len();
        let has_fallbacks = self.is(Properties::HAS_FALLBACK);
        for pair in self.states.windows(2) {
            let fallback = pair[0].fallback;
            is_sound &= pair[0].first_arc <= pair[1].first_arc;
            is_sound &=
                (fallback == NO_FALLBACK) | (has_fallbacks & (fallback.index() < state_count));
        }
        if !is_sound {
            return Err(damaged("a state is out of bounds"));
        }
        if has_fallbacks {
            cycles::fallbacks_first(state_count, |state| Some(self.fallback(state)?.0))
                .map_err(|_| damaged("its φ arcs form a cycle"))?;
        }
        Ok(())
    }

    fn validate_arcs(&self) -> Result<()> {
        let (label_bound, flag_count) = (self.symbols.label_bound(), self.flags().len());
        let state_count = self.state_count();
        let arcs_are_sound = self.arcs.iter().all(|arc| {
            arc.target.index() < state_count
                && check_labels(arc.input, arc.output, label_bound, flag_count).is_ok()
        });
        let alphabet_is_sound = self.closed_alphabet.iter().all(|l| l.index() < label_bound);
        if arcs_are_sound && alphabet_is_sound {
            Ok(())
        } else {
            Err(damaged("an arc is out of bounds"))
        }
    }
}

fn read_flags(reader: &mut SectionReader) -> Result<FlagTable> {
    let mut flags = FlagTable::default();
    for name in reader.texts()? {
        flags.intern(&name).ok_or_else(|| damaged("a flag diacritic is misspelled"))?;
    }
    Ok(flags)
}
