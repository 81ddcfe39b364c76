//! The directives of an affix file that bear on verdicts, other than its affixes and tables.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::casing::Casing;
use super::flags::{Flag, Traits};
use crate::Result;
use crate::storage::{SectionReader, SectionWriter, damaged};

/// A directive without a value, or another fact about a whole dictionary. The numbers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Switch {
    FullStrip = 0,
    ComplexPrefixes = 1,
    CheckSharps = 2,
    ForbidWarn = 3,
    CompoundMoreSuffixes = 4,
    CheckCompoundDup = 5,
    CheckCompoundRep = 6,
    CheckCompoundCase = 7,
    CheckCompoundTriple = 8,
    SimplifiedTriple = 9,
    SyllableNum = 10,
    /// The files are in UTF-8, for which Hunspell checks compounds a little differently.
    Utf8 = 11,
    /// `LANG` is Hungarian, whose compounds are limited by syllables.
    Hungarian = 12,
    /// `LANG` is one with a dotless i.
    Turkic = 13,
    /// Some affix has flags of its own.
    HasContinuations = 14,
    /// Some entry has a space in it.
    HasWordPairs = 15,
}

/// One flag of a `COMPOUNDRULE`, with its `?` or `*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(crate) struct RuleStep {
    pub(crate) flag: Flag,
    /// `?`, `*` or zero.
    quantifier: u16,
}

impl RuleStep {
    pub(crate) fn new(flag: Flag, quantifier: Option<u8>) -> Self {
        Self { flag, quantifier: quantifier.map_or(0, u16::from) }
    }

    pub(super) fn is_optional(&self) -> bool {
        self.quantifier != 0
    }

    /// Each flag that the next part may have under the rule `steps`, with what is then left of it.
    pub(super) fn choices(steps: &[Self]) -> impl Iterator<Item = (Flag, &[Self])> {
        let skippable = steps.iter().take_while(|step| step.is_optional()).count();
        steps.iter().enumerate().take(skippable + 1).map(|(index, step)| {
            let repeats = step.quantifier == u16::from(b'*');
            (step.flag, &steps[index + usize::from(!repeats)..])
        })
    }
}

/// A line of `CHECKCOMPOUNDPATTERN`: a joint that is forbidden, or is written in another way.
#[derive(Clone, Debug, Default)]
pub(crate) struct JointPattern {
    /// `0` stands for a stem without a visible affix.
    pub(crate) end: String,
    pub(crate) end_flag: Option<Flag>,
    pub(crate) begin: String,
    pub(crate) begin_flag: Option<Flag>,
    /// Empty if there is none.
    pub(crate) replacement: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    switches: u32,
    /// All traits that some flag was declared to have.
    pub(super) declared: Traits,
    /// In letters.
    pub(crate) shortest_part: u32,
    pub(crate) most_parts: u32,
    /// A compound may have more parts if it has no more syllables than this.
    pub(crate) most_syllables: u32,
    pub(crate) vowels: String,
    pub(crate) ignored: String,
    pub(crate) word_characters: String,
    pub(crate) breaks: Vec<String>,
    pub(crate) compound_rules: Vec<Vec<RuleStep>>,
    pub(crate) joint_patterns: Vec<JointPattern>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            switches: 0,
            declared: Traits::NONE,
            shortest_part: 3,
            most_parts: u32::MAX,
            most_syllables: 0,
            vowels: String::new(),
            ignored: String::new(),
            word_characters: String::new(),
            breaks: ["-", "^-", "-$"].map(String::from).into(),
            compound_rules: Vec::new(),
            joint_patterns: Vec::new(),
        }
    }
}

impl Settings {
    pub(crate) fn set(&mut self, switch: Switch) {
        self.switches |= 1 << switch as u32;
    }

    pub(crate) fn is(&self, switch: Switch) -> bool {
        self.switches & 1 << switch as u32 != 0
    }

    pub(super) fn casing(&self) -> Casing {
        Casing { is_turkic: self.is(Switch::Turkic) }
    }

    /// Whether stems and affixes form compounds by their flags, as against by `COMPOUNDRULE`.
    pub(super) fn compounds_by_flags(&self) -> bool {
        self.declared.has(Traits::COMPOUND | Traits::COMPOUND_BEGIN)
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.value([self.switches, self.shortest_part, self.most_parts, self.most_syllables]);
        writer.value(self.declared);
        for text in [&self.vowels, &self.ignored, &self.word_characters] {
            writer.text(text);
        }
        writer.texts(self.breaks.iter().map(String::as_str));
        writer.value([self.compound_rules.len() as u32, self.joint_patterns.len() as u32]);
        self.compound_rules.iter().for_each(|rule| writer.table(rule));
        for pattern in &self.joint_patterns {
            writer.texts([&pattern.end, &pattern.begin, &pattern.replacement].map(String::as_str));
            writer.table(pattern.end_flag.as_slice());
            writer.table(pattern.begin_flag.as_slice());
        }
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let [switches, shortest_part, most_parts, most_syllables] = reader.value::<[u32; 4]>()?;
        let mut settings = Self {
            switches,
            shortest_part,
            most_parts,
            most_syllables,
            declared: reader.value()?,
            vowels: reader.text()?,
            ignored: reader.text()?,
            word_characters: reader.text()?,
            breaks: reader.texts()?,
            ..Self::default()
        };
        let [rules, patterns] = reader.value::<[u32; 2]>()?;
        for _ in 0..rules {
            settings.compound_rules.push(reader.table()?.to_vec());
        }
        for _ in 0..patterns {
            let texts = reader.texts()?.try_into();
            let [end, begin, replacement] = texts.map_err(|_| damaged("a pattern is cut short"))?;
            let end_flag = reader.table()?.first().copied();
            let begin_flag = reader.table()?.first().copied();
            let pattern = JointPattern { end, end_flag, begin, begin_flag, replacement };
            settings.joint_patterns.push(pattern);
        }
        Ok(settings)
    }
}
