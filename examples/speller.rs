//! A speller built in memory: `cargo run --example speller -- speling korrect`.

use phifst::Model;
use phifst::grammar::{Editor, Lexicon};

fn main() -> phifst::Result<()> {
    let counts = [("spelling", 40.0), ("spilling", 3.0), ("correct", 90.0), ("collect", 60.0)];
    let add = |words: Lexicon, (word, count)| words.counted_word(word, count);
    let words = counts.into_iter().fold(Lexicon::new(), add).build()?;
    let edits = Editor::new().alphabet_of(&words).rewrite("k", "c", 0.3).max_edits(3).build()?;
    let model =
        Model::builder().stage("edits", edits).stage("words", words).fold_case(true).build()?;

    for word in std::env::args().skip(1) {
        for result in model.lookup(&word, 3)?.results {
            println!("{word}\t{}\t{:.2}", result.output, result.cost);
        }
    }
    Ok(())
}
