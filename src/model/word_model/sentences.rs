//! Cutting a text into the sentences that a word model learns from.

use crate::text::TextHandling;
use crate::text::breaks::ends_sentence;
use crate::text::signs::plain;
use crate::text::tokenizer::word_spans;

/// The words of each sentence of `text`, as `handling` prepares them. As in reading, a line break
/// ends no sentence, unless the text has no stops and so can only have a sentence on each line.
pub(crate) fn sentences(text: &str, handling: TextHandling) -> Vec<Vec<String>> {
    let spans: Vec<_> = word_spans(text).collect();
    let gaps =
        spans.windows(2).map(|pair| (&text[pair[0].clone()], &text[pair[0].end..pair[1].start]));
    let has_stops = gaps.clone().any(|(word, gap)| ends_sentence(word, &gap.replace('\n', " ")));
    let mut ends =
        gaps.map(|(word, gap)| ends_sentence(word, gap) || !has_stops && gap.contains('\n'));
    let (mut sentences, mut words) = (Vec::new(), Vec::new());
    for span in &spans {
        words.push(handling.prepare(&plain(&text[span.clone()])).text().to_owned());
        if ends.next().unwrap_or(true) {
            sentences.push(std::mem::take(&mut words));
        }
    }
    sentences
}
