//! The grammars that ship with the crate.
#![cfg(feature = "builtin")]

use std::fs;

use phifst::Model;

/// `pairs` is a list of `input>output`, with `_` for a space.
fn assert_first_results(model: &Model, pairs: &str) {
    for pair in pairs.split_whitespace() {
        let pair = pair.replace('_', " ");
        let (input, output) = pair.split_once('>').unwrap();
        assert_eq!(model.lookup(input, 1).unwrap().results[0].output, output, "for {input}");
    }
}

#[test]
fn the_speller_corrects_each_kind_of_slip() {
    assert_first_results(
        &Model::load("en").unwrap(),
        "recieve>receive teh>the acommodate>accommodate untill>until definately>definitely
         fotograph>photograph nowledge>knowledge keyboatd>keyboard goverment>government dont>don't
         alot>a_lot Recieve>Receive RECIEVE>RECEIVE naïvly>naively don’t>don't",
    );
}

#[test]
fn a_correct_word_comes_back_first() {
    let model = Model::load("en").unwrap();
    let list = include_str!("../grammars/en-words.txt");
    let entries = list.lines().map(|line| line.split_once('\t').unwrap().0);
    let words: Vec<_> = entries.filter(|word| !word.contains([' ', '\''])).collect();
    assert!(words.len() >= 80_000);
    // Short words have the most frequent neighbours.
    let short = words.iter().filter(|word| word.len() <= 4);
    let everyday = "I I'm can't color colour traveled travelled realise realize OK Mr café king's";
    let sample = short.chain(words.iter().step_by(100)).copied();
    for word in sample.chain(everyday.split(' ')) {
        assert_eq!(model.lookup(word, 1).unwrap().results[0].output, word);
    }
}

#[test]
fn early_modern_spellings_are_modernized() {
    assert_first_results(
        &Model::load("early-modern-en").unwrap(),
        "vnto>unto loue>love heauen>heaven Iohn>John maiestie>majesty goodneſſe>goodness
         vvhich>which sonne>son kynge>king naturall>natural bookes>books belou'd>beloved
         walkt>walked musicke>music frō>from bee>be nacion>nation commaund>command
         loueth>loveth shalbe>shall_be thee>thee hath>hath note>note",
    );
}

#[test]
fn the_german_manifest_takes_a_word_list() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("historical-de.toml", include_str!("../grammars/historical-de.toml")),
        ("historical-de.rules", include_str!("../grammars/historical-de.rules")),
        ("de-words.txt", "und\nWasser\nKräuter\nWurzel\ngut\nüber\nwohl\nFrauen\nsein\n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    assert_first_results(
        &Model::load(folder.path().join("historical-de.toml")).unwrap(),
        "vnnd>und vñ>und Waſſer>Wasser kraͤuter>kräuter wurtzel>wurzel gůt>gut vber>über
         wol>wohl frawen>frauen ſeyn>sein Dioscorides>Dioscorides",
    );
}
