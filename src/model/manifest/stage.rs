//! One `[[stage]]` of a manifest.

use serde::Deserialize;

use super::dictionary::DictionarySource;
use super::files::{Folder, blame_manifest};
use super::roles::{self, LexiconMark};
use super::table::Table;
use crate::formats::table::TableFile;
use crate::formats::text::TextFile;
use crate::formats::word_list::{self, Column, Entry};
use crate::formats::{self, ReadOptions, StageFile, TableOptions};
use crate::fst::{Cost, Fst, Properties, Side};
use crate::grammar::{Editor, Lexicon, Ngram, PatternSet, Rules};
use crate::model::dictionary::{Stages, Verdicts};
use crate::model::roles::may_list_words;
use crate::model::word_rows::WordRows;
use crate::text::TextHandling;
use crate::warning::amending;
use crate::{Error, Options, Result, Setting, Tokens};

const DEFAULT_ORDER: usize = 5;

pub(super) struct Stage {
    line: usize,
    name: Option<String>,
    is_lexicon: Option<bool>,
    adjustments: Adjustments,
    source: Source,
}

/// A stage's machine, with what the model must know about it.
pub(super) struct Built {
    pub(super) name: String,
    pub(super) machine: Fst,
    pub(super) mark: LexiconMark,
    pub(super) capitals: WordRows,
    /// For a Hunspell dictionary: its verdicts, and the limits that suit its editor if that is used.
    pub(super) dictionary: Option<(Verdicts, Options)>,
}

impl Built {
    fn new(name: impl Into<String>, machine: Fst, lists_words: bool) -> Self {
        let mark = LexiconMark { given: None, lists_words, may_list_words: false };
        Self { name: name.into(), machine, mark, capitals: WordRows::default(), dictionary: None }
    }

    fn of_dictionary(stages: Stages, later: &[Self]) -> Result<Vec<Self>> {
        let only_weighs =
            |built: &Self| built.machine.is(Properties::ACCEPTOR) && built.dictionary.is_none();
        if !later.iter().all(only_weighs) {
            let cause = "a dictionary judges the model's results, so only acceptors such as \
                n-gram models may follow it, and no other dictionary";
            return Err(Error::invalid(cause));
        }
        let limits = if stages.editor.is_some() { stages.defaults } else { Options::new() };
        let dictionary = Some((stages.verdicts, limits));
        let lexicon = Self { dictionary, ..Self::new("words", stages.lexicon, true) };
        let editor = stages.editor.map(|editor| Self::new("edits", editor, false));
        Ok(editor.into_iter().chain([lexicon]).collect())
    }

    fn all_of(file: StageFile) -> Vec<Self> {
        let stages = file.stages.into_iter().enumerate();
        stages
            .map(|(index, (name, fst))| Self::new(name, fst, file.lexicon == Some(index)))
            .collect()
    }
}

/// What is done to a machine of any type, in this order.
struct Adjustments {
    invert: bool,
    project: Option<Side>,
    scale: Option<f64>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Type {
    Machine,
    Words,
    Patterns,
    Editor,
    Rules,
    Ngram,
    Hunspell,
}

enum Source {
    Machine(StageFile),
    Words { lists: WordLists, capitals: Vec<TextFile> },
    Patterns(Vec<TextFile>),
    Editor(EditorSource),
    Rules(Vec<TextFile>),
    Ngram { order: usize, words: WordLists, texts: Vec<TextFile> },
    Hunspell { source: DictionarySource, frequencies: WordLists },
}

struct WordLists {
    files: Vec<TableFile>,
    options: TableOptions,
    /// What each column holds, if the manifest lists that.
    columns: Option<Vec<Column>>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a list of \"word\", \"count\" and \"skip\", or a text such as \"2,3\""
)]
enum Columns {
    Listed(Vec<Column>),
    Chosen(String),
}

/// An editor, and those of its parts that wait for the text handling.
struct EditorSource {
    editor: Editor,
    alphabet: Option<String>,
    rewrites: Vec<(String, String, f64)>,
    rules: Vec<TextFile>,
}

/// What a stage must know about the rest of its model.
pub(super) struct Surroundings<'a> {
    pub(super) text: TextHandling,
    pub(super) tokens: Tokens,
    pub(super) is_alone: bool,
    pub(super) later: &'a [Built],
}

impl Stage {
    pub(super) fn parse(mut table: Table, folder: Folder, tokens: Option<Tokens>) -> Result<Self> {
        let line = table.line();
        let (name, adjustments) = (table.take("name")?, Adjustments::parse(&mut table)?);
        let is_lexicon = table.take("lexicon")?;
        let source = Source::parse(table, folder, tokens).map_err(|error| error.at_line(line))?;
        Ok(Self { line, name, is_lexicon, adjustments, source })
    }

    /// The kind of symbols in the stage's file, if it is a machine.
    pub(super) fn machine_tokens(&self) -> Option<Tokens> {
        match &self.source {
            Source::Machine(file) => Some(file.tokens),
            _ => None,
        }
    }

    /// The stage's machine with its name; several for a file that holds several.
    pub(super) fn build(self, surroundings: &Surroundings) -> Result<Vec<Built>> {
        let at_stage = |error: Error| error.at_line(self.line);
        let mut machines = self.source.build(surroundings).map_err(at_stage)?;
        let is_single = machines.len() == 1;
        if !is_single && (self.adjustments.invert || self.adjustments.project.is_some()) {
            let cause = "a file of several stages cannot be inverted or projected";
            return Err(at_stage(Error::invalid(cause)));
        }
        for Built { name, machine, mark, .. } in &mut machines {
            if let Some(given) = &self.name {
                *name = if is_single { given.clone() } else { format!("{given}: {name}") };
            }
            self.adjustments.apply(machine).map_err(at_stage)?;
            mark.may_list_words = may_list_words(machine);
        }
        if let Some(last) = machines.last_mut() {
            last.mark.given = self.is_lexicon;
        }
        Ok(machines)
    }
}

impl Adjustments {
    fn parse(table: &mut Table) -> Result<Self> {
        Ok(Self {
            invert: table.take("invert")?.unwrap_or(false),
            project: table.take("project")?,
            scale: table.take_with("scale", super::finite)?,
        })
    }

    fn apply(&self, machine: &mut Fst) -> Result<()> {
        if self.invert {
            *machine = machine.inverted()?;
        }
        if let Some(side) = self.project {
            *machine = machine.projected(side)?;
        }
        if let Some(scale) = self.scale {
            *machine = machine.scaled(scale)?;
        }
        Ok(())
    }
}

impl Source {
    fn parse(mut table: Table, folder: Folder, tokens: Option<Tokens>) -> Result<Self> {
        let kind = table.take("type")?.ok_or_else(|| {
            Error::invalid(
                "a stage needs a `type`: machine, words, patterns, editor, rules, ngram or hunspell",
            )
        })?;
        let source = match kind {
            Type::Machine => return read_machine(table, folder, tokens).map(Self::Machine),
            Type::Words => {
                let (lists, encoding) = WordLists::parse(&mut table, folder, "file")?;
                Self::Words {
                    lists,
                    capitals: folder.take_files(&mut table, "capitals", encoding)?,
                }
            }
            Type::Patterns => {
                let encoding = table.take("encoding")?;
                Self::Patterns(folder.take_files(&mut table, "file", encoding)?)
            }
            Type::Hunspell => Self::Hunspell {
                source: DictionarySource::parse(&mut table, folder)?,
                frequencies: WordLists::parse(&mut table, folder, "frequencies")?.0,
            },
            Type::Editor => Self::Editor(EditorSource::parse(&mut table, folder)?),
            Type::Rules => {
                let encoding = table.take("encoding")?;
                Self::Rules(folder.take_files(&mut table, "file", encoding)?)
            }
            Type::Ngram => {
                let (words, encoding) = WordLists::parse(&mut table, folder, "words")?;
                let texts = folder.take_files(&mut table, "text", encoding)?;
                Self::Ngram { order: table.take("order")?.unwrap_or(DEFAULT_ORDER), words, texts }
            }
        };
        table.finish()?;
        match &source {
            Self::Words { lists, .. } if lists.files.is_empty() => Err(missing("`file`")),
            Self::Patterns(files) | Self::Rules(files) if files.is_empty() => {
                Err(missing("`file`"))
            }
            Self::Ngram { words, texts, .. } if words.files.is_empty() && texts.is_empty() => {
                Err(missing("`words` or `text`"))
            }
            _ => Ok(source),
        }
    }

    fn build(self, surroundings: &Surroundings) -> Result<Vec<Built>> {
        let (name, machine) = match self {
            Self::Machine(file) if surroundings.is_alone => {
                return Ok(Built::all_of(file.alone()?));
            }
            Self::Machine(file) => return Ok(Built::all_of(file)),
            Self::Words { lists, capitals } => {
                return Ok(vec![lists.lexicon(&capitals, surroundings)?]);
            }
            Self::Hunspell { source, frequencies } => {
                let Surroundings { text, tokens, later, .. } = *surroundings;
                let stages = source.build(frequencies.entries()?, text.fold_case, tokens)?;
                return Built::of_dictionary(stages, later);
            }
            Self::Patterns(files) => ("patterns", patterns(&files, surroundings)?),
            Self::Editor(source) => ("editor", source.build(surroundings)?),
            Self::Rules(files) => ("rules", surroundings.rules(&files)?.build()?),
            Self::Ngram { order, words, texts } => {
                ("ngram", ngram(order, &words, &texts, surroundings)?)
            }
        };
        Ok(vec![Built::new(name, machine, false)])
    }
}

fn missing(keys: &str) -> Error {
    Error::invalid(format!("this stage needs {keys}"))
}

fn read_machine(mut table: Table, folder: Folder, tokens: Option<Tokens>) -> Result<StageFile> {
    let path: String = table.take("file")?.ok_or_else(|| missing("`file`"))?;
    let mut options = table.rest::<ReadOptions>()?.relative_to(folder.path()).for_files(1);
    options.tokens = options.tokens.or(tokens);
    let mut file =
        formats::read_stages(&folder.path().join(&path), &options).map_err(blame_manifest)?;
    options.check_marks(file.stages.iter().map(|(_, machine)| machine))?;
    // The name is stored in the compiled model, which should not depend on where it was made.
    if let [(name, _)] = &mut file.stages[..] {
        *name = path;
    }
    Ok(file)
}

/// Each line that is not blank is a pattern, spaces and commas included.
fn patterns(files: &[TextFile], around: &Surroundings) -> Result<Fst> {
    if let Some(empty) = files.iter().find(|file| file.text().trim().is_empty()) {
        return Err(Error::invalid("the file has no patterns").in_file(empty.name()));
    }
    let lines = files.iter().flat_map(TextFile::lines).map(|(_, line)| line.trim());
    let patterns = lines.filter(|line| !line.is_empty()).map(|line| around.prepare(line));
    PatternSet::new().tokens(around.tokens).patterns(patterns).build()
}

/// Each word of the lists counts once, and so does each line of the texts; in a model of
/// characters, each word of the texts.
fn ngram(
    order: usize,
    lists: &WordLists,
    texts: &[TextFile],
    around: &Surroundings,
) -> Result<Fst> {
    let mut items: Vec<_> = lists.entries()?.iter().map(|(word, _)| around.prepare(word)).collect();
    items.sort_unstable();
    items.dedup();
    for text in texts.iter().map(TextFile::text) {
        let prepare = |item| around.prepare(item);
        if around.tokens == Tokens::Words {
            items.extend(text.lines().filter(|line| !line.trim().is_empty()).map(prepare));
        } else {
            items.extend(text.split_whitespace().map(prepare));
        }
    }
    Ngram::new(order).tokens(around.tokens).build(items).map_err(Error::invalid)
}

impl WordLists {
    /// The lists under `key`, and the stage's encoding.
    fn parse(
        table: &mut Table,
        folder: Folder,
        key: &'static str,
    ) -> Result<(Self, Option<formats::Encoding>)> {
        let encoding = table.take("encoding")?;
        let files = folder.take_tables(table, key, encoding)?;
        let both = |columns| match columns {
            Columns::Listed(columns) => Ok((Some(Column::check(columns)?), None)),
            Columns::Chosen(choice) => Ok((None, Some(choice))),
        };
        let (columns, choice) = table.take_with("columns", both)?.unwrap_or_default();
        let options = TableOptions {
            encoding,
            columns: choice,
            header: table.take("header")?,
            separator: table.take("separator")?,
            sheet: table.take("sheet")?,
        };
        Ok((Self { files, options, columns }, encoding))
    }

    fn entries(&self) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for file in &self.files {
            let read = || match &self.columns {
                Some(columns) => word_list::read_columns(file, &self.options, columns),
                None => word_list::read(file, &self.options),
            };
            entries.append(&mut amending(|error| error.worded(Setting::to_string), read)?);
        }
        Ok(entries)
    }

    /// Each line of the `capitals` is one form of a word.
    fn lexicon(&self, capitals: &[TextFile], surroundings: &Surroundings) -> Result<Built> {
        let (entries, text) = (self.entries()?, surroundings.text);
        let lexicon = entries
            .iter()
            .fold(Lexicon::new().tokens(surroundings.tokens), |lexicon, (word, count)| {
                lexicon.entry(text.prepare(word).text(), *count)
            });
        let mut built = Built::new("words", lexicon.build()?, true);
        if text.fold_case {
            let overruling = capitals.iter().flat_map(TextFile::lines).map(|(_, line)| line.trim());
            built.capitals =
                roles::capitals(entries.iter().map(|(word, _)| &**word), overruling, text);
        } else if !capitals.is_empty() {
            return Err(Error::invalid("`capitals` are for a model with `fold-case = true`"));
        }
        Ok(built)
    }
}

impl EditorSource {
    fn parse(table: &mut Table, folder: Folder) -> Result<Self> {
        let mut editor = table.set("max-edits", Editor::new(), Editor::max_edits)?;
        for (key, method) in [
            ("insert", Editor::insert as fn(Editor, f64) -> Editor),
            ("delete", Editor::delete),
            ("substitute", Editor::substitute),
            ("transpose", Editor::transpose),
            ("change-cost", Editor::change_cost),
            ("start-cost", Editor::start_cost),
        ] {
            if let Some(cost) = table.take_with(key, checked_cost)? {
                editor = method(editor, cost);
            }
        }
        let rewrites = table.take_tables("rewrites")?.into_iter().map(parse_rewrite);
        let (rewrites, encoding) = (rewrites.collect::<Result<_>>()?, table.take("encoding")?);
        let rules = folder.take_files(table, "rules", encoding)?;
        Ok(Self { editor, alphabet: table.take("alphabet")?, rewrites, rules })
    }

    fn build(self, surroundings: &Surroundings) -> Result<Fst> {
        let mut editor = self.editor.rules(surroundings.rules(&self.rules)?);
        if surroundings.tokens == Tokens::Words && !self.rewrites.is_empty() {
            return Err(not_for_words("`rewrites`"));
        }
        for (from, to, cost) in &self.rewrites {
            editor = editor.rewrite(&surroundings.prepare(from), &surroundings.prepare(to), *cost);
        }
        editor = match &self.alphabet {
            Some(alphabet) => editor.alphabet(&surroundings.prepare(alphabet)),
            None => surroundings.readers().fold(editor, Editor::alphabet_of),
        };
        editor.build().map_err(Error::invalid)
    }
}

fn parse_rewrite(mut table: Table) -> Result<(String, String, f64)> {
    let line = table.line();
    let parts = (table.take("from")?, table.take("to")?, table.take_with("cost", checked_cost)?);
    table.finish()?;
    match parts {
        (Some(from), Some(to), Some(cost)) => Ok((from, to, cost)),
        _ => Err(Error::invalid("a rewrite needs `from`, `to` and `cost`").at_line(line)),
    }
}

fn checked_cost(cost: f64) -> Result<f64> {
    Cost::new(cost).map(|_| cost)
}

fn not_for_words(what: &str) -> Error {
    Error::invalid(format!("{what} work on characters, but the tokens of this model are words"))
}

impl Surroundings<'_> {
    /// `text` as the cascade would read it.
    fn prepare(&self, text: &str) -> String {
        self.text.prepare(text).text().to_owned()
    }

    fn rules(&self, files: &[TextFile]) -> Result<Rules> {
        if self.tokens == Tokens::Words && !files.is_empty() {
            return Err(not_for_words("rules"));
        }
        formats::rules::read_all(files, &|text| self.prepare(text))
    }

    /// The next stage, and those after it for as long as ρ arcs may pass symbols on to them.
    fn readers(&self) -> impl Iterator<Item = &Fst> {
        let machines = self.later.iter().map(|built| &built.machine);
        let open = machines.clone().take_while(|machine| machine.is(Properties::HAS_RHO)).count();
        machines.take(open + 1)
    }
}
