//! What a matcher shares with its forks, and how a text finds its columns there.

use super::continuations::Alphabet;
use super::cut::{Cut, Symbol};
use super::{ColumnId, Halt, InputStep, Trellis, Wanted};
use crate::cascade::{MAX_INPUT_SYMBOLS, SliceId};
use crate::search::Found;
use crate::{Error, Model, Result};

/// Whether results are for a text as it is, or for all that it can become.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    Best,
    Completions,
}

/// The places in one text up to which it will never have to be read again.
#[derive(Clone, Default)]
pub(super) struct Checkpoints {
    /// Of the trellis that the columns belong to.
    generation: u64,
    places: Vec<Checkpoint>,
}

#[derive(Clone, Copy)]
struct Checkpoint {
    offset: usize,
    symbol_count: usize,
    column: ColumnId,
}

impl Checkpoints {
    /// A checkpoint may depend on the character after it, so that must remain too.
    pub(super) fn truncate(&mut self, text_length: usize) {
        while self.places.pop_if(|place| place.offset >= text_length).is_some() {}
    }
}

pub(super) struct Session {
    model: Model,
    pub(super) trellis: Trellis,
    cut: Cut,
    /// Worked out when completions are first asked for.
    alphabet: Option<Alphabet>,
    /// Its set in the trellis, and the generation that this belongs to.
    alphabet_set: Option<(SliceId, u64)>,
}

impl Session {
    pub(super) fn new(model: Model, trellis: Trellis) -> Self {
        Self { cut: Cut::new(&model), model, trellis, alphabet: None, alphabet_set: None }
    }

    /// The results as the cascade writes them, within the trellis's budget.
    pub(super) fn results(
        &mut self,
        question: Question,
        text: &str,
        checkpoints: &mut Checkpoints,
        wanted: Wanted,
    ) -> Result<Vec<Found>> {
        self.trellis.prepare(self.model.engine(), wanted.k);
        loop {
            match self.ends(question, text, checkpoints) {
                Ok(ends) => return self.trellis.results(self.model.engine(), &ends, wanted),
                Err(Halt::OverBudget) => return Ok(Vec::new()),
                Err(Halt::NegativeCycle(_)) if self.trellis.widen_head(self.model.engine()) => {}
                Err(Halt::NegativeCycle(error) | Halt::Failed(error)) => return Err(error),
            }
        }
    }

    /// The columns of the complete paths that answer `question`.
    fn ends(
        &mut self,
        question: Question,
        text: &str,
        checkpoints: &mut Checkpoints,
    ) -> Result<Vec<ColumnId>, Halt> {
        let (checkpoint, column) = self.catch_up(text, checkpoints)?;
        let mut columns = match question {
            Question::Best => vec![column],
            Question::Completions => {
                self.continuations(checkpoint.column, &text[checkpoint.offset..])?
            }
        };
        for column in &mut columns {
            *column = self.trellis.after(self.model.engine(), *column, InputStep::End)?;
        }
        Ok(columns)
    }

    /// Reads `text` from its last checkpoint on. Returns the new last one and the text's column.
    fn catch_up(
        &mut self,
        text: &str,
        checkpoints: &mut Checkpoints,
    ) -> Result<(Checkpoint, ColumnId), Halt> {
        if checkpoints.generation != self.trellis.generation() {
            *checkpoints =
                Checkpoints { generation: self.trellis.generation(), places: Vec::new() };
        }
        let root = self.trellis.root(self.model.engine())?;
        let root = Checkpoint { offset: 0, symbol_count: 0, column: root };
        let from = checkpoints.places.last().copied().unwrap_or(root);
        let rest = &text[from.offset..];
        self.cut.read(&self.model, rest)?;
        if from.symbol_count + self.cut.symbols.len() > MAX_INPUT_SYMBOLS {
            let cause = format!("the input has more than {MAX_INPUT_SYMBOLS} symbols");
            return Err(Error::limit(cause).into());
        }
        let mut column = from.column;
        for count in 1..=self.cut.symbols.len() {
            column = self.read(column, self.cut.symbols[count - 1].clone())?;
            if let Some(split) = self.cut.safe_split(&self.model, rest, count) {
                let (offset, symbol_count) = (from.offset + split, from.symbol_count + count);
                checkpoints.places.push(Checkpoint { offset, symbol_count, column });
            }
        }
        Ok((checkpoints.places.last().copied().unwrap_or(root), column))
    }

    /// The columns of all inputs that begin with that of `column` and then `rest`.
    fn continuations(&mut self, column: ColumnId, rest: &str) -> Result<Vec<ColumnId>, Halt> {
        let alphabet = self.alphabet.take().unwrap_or_else(|| Alphabet::new(&self.model));
        let beginnings = self.beginnings(&alphabet, column, rest);
        let generation = self.trellis.generation();
        let known = self.alphabet_set.filter(|&(_, of)| of == generation).map(|(set, _)| set);
        let set = known.unwrap_or_else(|| self.trellis.symbol_set(&alphabet.labels));
        (self.alphabet, self.alphabet_set) = (Some(alphabet), Some((set, generation)));
        let open = |column| self.trellis.after(self.model.engine(), column, InputStep::AnyOf(set));
        beginnings?.into_iter().map(open).collect()
    }

    /// The columns of the symbols that `rest` has, or comes to have as more is typed.
    fn beginnings(
        &mut self,
        alphabet: &Alphabet,
        from: ColumnId,
        rest: &str,
    ) -> Result<Vec<ColumnId>, Halt> {
        let mut beginnings = Vec::new();
        for (index, form) in alphabet.forms(&self.model, rest).iter().enumerate() {
            self.cut.read_prepared(&self.model, form)?;
            // What no stage knows is offered only as it was typed.
            let is_known = self.cut.symbols.last().is_some_and(|last| last.label.is_symbol());
            let mut column = from;
            for symbol in self.cut.symbols.clone() {
                if self.cut.may_grow(&self.model, &symbol, form.len()) {
                    let longer = alphabet.growing_from(&self.model, &form[symbol.prepared.start..]);
                    let reading = InputStep::OneOf(self.trellis.symbol_set(&longer));
                    beginnings.push(self.trellis.after(self.model.engine(), column, reading)?);
                }
                column = self.read(column, symbol)?;
            }
            beginnings.extend((index == 0 || is_known).then_some(column));
        }
        Ok(beginnings)
    }

    fn read(&mut self, column: ColumnId, symbol: Symbol) -> Result<ColumnId, Halt> {
        let label = match symbol.label.as_foreign() {
            Some(_) => self.trellis.unknown_word(self.cut.name(&symbol)),
            None => symbol.label,
        };
        self.trellis.after(self.model.engine(), column, InputStep::Symbol(label))
    }
}
