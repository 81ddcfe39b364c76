//! The `[context]` of a manifest: a word model, and how much say it has.

use super::files::Folder;
use super::table::Table;
use crate::formats::arpa;
use crate::formats::text::TextFile;
use crate::grammar::check_order;
use crate::model::ModelBuilder;
use crate::model::word_model::{Context, ContextScales, WordModel, sentences};
use crate::text::TextHandling;
use crate::{Error, Result};

const DEFAULT_ORDER: usize = 3;

/// Gives `builder` the context that the manifest's `tables` of that name describe.
pub(super) fn add(
    builder: ModelBuilder,
    mut tables: Vec<Table>,
    folder: Folder,
    handling: TextHandling,
) -> Result<ModelBuilder> {
    let Some(mut table) = tables.pop() else { return Ok(builder) };
    let line = table.line();
    if !tables.is_empty() {
        return Err(Error::invalid("a manifest may have only one [context]").at_line(line));
    }
    let mut scales = ContextScales::default();
    for (key, scale) in scales.fields() {
        *scale = table.take_with(key, checked_scale)?.unwrap_or(*scale);
    }
    let context = read(table, folder, handling).map_err(|error| error.at_line(line))?;
    Ok(builder.context(Some(context), scales))
}

fn checked_scale(scale: f64) -> Result<f64> {
    /// Sums of costs that are scaled by no more than this stay finite.
    const LARGEST: f64 = 1e6;

    if scale.abs() <= LARGEST {
        Ok(scale)
    } else {
        Err(Error::invalid(format!("the number must be within ±{LARGEST}, not {scale}")))
    }
}

fn read(mut table: Table, folder: Folder, handling: TextHandling) -> Result<Context> {
    let encoding = table.take("encoding")?;
    let packed = table.take_with("packed", |path: String| {
        Context::packed(&folder.open_bytes(&path)?).map_err(|error| error.in_file(&path))
    })?;
    let arpa = folder.take_files(&mut table, "arpa", encoding)?;
    let texts = folder.take_files(&mut table, "text", encoding)?;
    let order = table.take_with("order", |order| check_order(order).map_err(Error::invalid))?;
    let size: Option<usize> = table.take("max-ngrams")?;
    table.finish()?;
    if order.is_some() && texts.is_empty() {
        return Err(Error::invalid("`order` is for a word model that is estimated from `text`"));
    }
    let model = match (packed, &arpa[..], &texts[..]) {
        (Some(packed), [], []) if size.is_none() => return Ok(packed),
        (Some(_), [], []) => return Err(Error::invalid("a `packed` model cannot be pruned")),
        (None, [file], []) => {
            from_arpa(file, size, handling).map_err(|e| e.in_file(file.name()))?
        }
        (None, [], [_, ..]) => from_texts(&texts, order.unwrap_or(DEFAULT_ORDER), size, handling)?,
        _ => {
            let cause = "[context] needs one of these: an `arpa` file, `text`, or a `packed` file";
            return Err(Error::invalid(cause));
        }
    };
    Ok(Context::new(&model))
}

fn from_arpa(file: &TextFile, size: Option<usize>, handling: TextHandling) -> Result<WordModel> {
    let (ngrams, words) = arpa::read_words(file)?;
    let ngrams = ngrams.with_unknown_word().pruned(size.unwrap_or(usize::MAX));
    WordModel::from_ngrams(&ngrams, words, |word| handling.prepare(word).text().to_owned())
}

fn from_texts(
    texts: &[TextFile],
    order: usize,
    size: Option<usize>,
    handling: TextHandling,
) -> Result<WordModel> {
    let mut all = Vec::new();
    for file in texts {
        let own = sentences(file.text(), handling);
        if own.is_empty() {
            return Err(Error::invalid("the text has no words").in_file(file.name()));
        }
        all.extend(own);
    }
    WordModel::estimate(all, order, size.unwrap_or(usize::MAX))
}
