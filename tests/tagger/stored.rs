//! Files of format version 1 keep their meaning, and damaged ones are refused.

use phifst::tagger::{Corpus, Decoding, Tagger, Trainer};

use crate::fixture;

/// Has known and unknown words, accents, digits, capitals, and words that begin with known ones.
const WORDS: [&str; 9] = ["They", "walk", "45", "quieter", "painters", "to", "OSLO", "cafés", "."];

/// The tags of [`WORDS`], and the sum of the logarithms of all marginals. A change to the hash or to
/// any property moves that sum.
fn answers(tagger: &Tagger) -> (String, f64) {
    let tagging = tagger.decoder(Decoding::MinimumRisk).tag(&WORDS).unwrap();
    let marginals = (0..WORDS.len()).flat_map(|token| tagging.marginals(token));
    (tagging.tags().collect::<Vec<_>>().join(" "), marginals.map(|(_, share)| share.ln()).sum())
}

#[test]
fn stored_taggers_give_the_answers_that_they_gave_when_they_were_written() {
    for (name, tags, sum) in [
        ("tagger.phi", "PRON VERB VERB NOUN VERB ADP PROPN ADV PUNCT", -363.857_875_858),
        ("tagger-basic.phi", "PRON VERB NUM NOUN VERB ADP DET NOUN PUNCT", -326.804_890_525),
    ] {
        let tagger = Tagger::load(fixture(name)).unwrap();
        let found = answers(&tagger);
        assert!(found.0 == tags && (found.1 - sum).abs() < 1e-6, "{name}: {found:?}");
        let corpus = Corpus::read(fixture("tagger.tsv"), None).unwrap();
        let evaluation = tagger.evaluate(&corpus, Decoding::Viterbi).unwrap();
        assert_eq!((evaluation.seen.right, evaluation.unseen.total), (corpus.tokens().count(), 0));
    }
}

#[test]
fn a_tagger_is_the_same_after_saving() {
    let trained =
        Trainer::new().train(&Corpus::read(fixture("tagger.tsv"), None).unwrap()).unwrap();
    assert_eq!(answers(&Tagger::from_bytes(&trained.to_bytes()).unwrap()), answers(&trained));
}

#[test]
fn accents_count_the_same_composed_or_not() {
    let tagger = Tagger::load(fixture("tagger.phi")).unwrap();
    let marginals = |word| {
        let tagging = tagger.decoder(Decoding::MinimumRisk).tag(&[word]).unwrap();
        tagging.marginals(0).collect::<Vec<_>>()
    };
    assert_eq!(marginals("café"), marginals("cafe\u{301}"));
    assert_ne!(marginals("café"), marginals("cafe"));
}

#[test]
fn damage_that_the_checksum_misses_causes_no_panic() {
    const HEADER_BYTES: usize = 32;
    let mut corpus = Corpus::new();
    corpus.push([("to", "A"), ("walk", "B"), ("to", "A"), (".", "C")]).unwrap();
    corpus.push([("to", "A"), ("walk", "C")]).unwrap();
    let sound = Trainer::new().train(&corpus).unwrap().to_bytes();
    let (mut refused, mut accepted) = (0, 0);
    for (place, byte) in
        (HEADER_BYTES..sound.len()).flat_map(|place| [0, 2, 0x7f].map(|byte| (place, byte)))
    {
        let mut bytes = sound.clone();
        bytes[place] = byte;
        assert_eq!(Tagger::from_bytes(&bytes).is_ok(), bytes == sound);
        let checksum = u64::from(crc32fast::hash(&bytes[HEADER_BYTES..]));
        bytes[HEADER_BYTES - 8..HEADER_BYTES].copy_from_slice(&checksum.to_le_bytes());
        let decode = |tagger: Tagger| {
            Ok(tagger.decoder(Decoding::Viterbi).tag(&["to", "walk"])?.tags().count())
        };
        match Tagger::from_bytes(&bytes).and_then(decode) {
            Ok(count) => {
                assert_eq!(count, 2);
                accepted += 1;
            }
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 100 && accepted > 100, "{refused} refused, {accepted} accepted");
}
