//! Learning from text: context, parallel lines, rivals and confidence.

use std::sync::LazyLock;

use fastrand::Rng;
use phifst::train::{Pairs, ParallelText, Trained, Trainer, evaluate, evaluate_without_context};
use phifst::{Model, Normalizer, Options};

use crate::language::{modern_words, old_spelling};

static WORDS: LazyLock<Vec<String>> = LazyLock::new(|| modern_words(40));
static TRAINED: LazyLock<Trained> =
    LazyLock::new(|| Trainer::new().train(&ParallelText::align(lines(1, 250)).pairs).unwrap());

/// Old and modern. *Heyre* is *heir* after *the* and *hair* after *her*. *My selfe* is one word, and
/// *in to* is one word only now and then.
fn lines(seed: u64, count: usize) -> Vec<(String, String)> {
    let phrases = [
        ("the heyre", "the heir"),
        ("her heyre", "her hair"),
        ("my selfe", "myself"),
        ("tis", "it is"),
        ("&", "and"),
        ("in to", "in to"),
    ];
    let mut random = Rng::with_seed(seed);
    let line = |_| {
        let (mut old, mut modern) = (Vec::new(), Vec::new());
        for _ in 0..3 {
            let (word, phrase) = (&WORDS[random.usize(..WORDS.len())], phrases[random.usize(..6)]);
            let is_joined = phrase.0 == "in to" && random.u8(..8) == 0;
            old.extend([old_spelling(word), phrase.0.to_owned()]);
            modern.extend([&**word, if is_joined { "into" } else { phrase.1 }]);
        }
        (old.join(" ") + ".", modern.join(" ") + ".")
    };
    (0..count).map(line).collect()
}

fn aligned(original: &str, modern: &str) -> Vec<String> {
    let text = ParallelText::align([(original, modern)]);
    text.pairs.iter().map(|(source, target, _)| format!("{source}>{target}")).collect()
}

#[test]
fn lines_are_aligned_through_joins_splits_signs_and_omissions() {
    for (original, modern, pairs) in [
        ("To morrow,  tis  gone", "Tomorrow it is gone!", "To morrow>Tomorrow|tis>it is|gone>gone"),
        ("le Ciel, & la foy", "le Ciel et la foi", "le>le|Ciel>Ciel|&>et|la>la|foy>foi"),
        ("ſee the olde 12 houſe", "see old 12 house", "ſee>see|olde>old|houſe>house"),
        ("haue yee", "[Enter Ghost] have ye", "haue>have|yee>ye"),
        ("‘th’ other’ qu' il", "‘the other’ qu'il", "th’>the|other>other|qu' il>qu'il"),
        ("no, thing", "nothing", "thing>nothing"),
        ("дом мир", "dom mir", "дом>dom|мир>mir"),
        ("one line of a play", "quite another speech altogether here", ""),
        ("", "words", ""),
    ] {
        assert_eq!(aligned(original, modern).join("|"), pairs);
    }
}

#[test]
fn a_long_line_is_aligned_past_a_long_omission() {
    let (mut random, words) = (Rng::with_seed(2), modern_words(500));
    let modern: Vec<_> = (0..600).map(|_| &*words[random.usize(..500)]).collect();
    let kept = || modern[..200].iter().chain(&modern[230..]);
    let old: Vec<_> = kept().map(|word| old_spelling(word)).collect();
    let expected: Vec<_> =
        old.iter().zip(kept()).map(|(old, word)| format!("{old}>{word}")).collect();
    assert_eq!(aligned(&old.join(" "), &modern.join(" ")), expected);
}

#[test]
fn context_settles_what_one_word_cannot() {
    let model = Model::from_bytes(&TRAINED.model.to_bytes().unwrap()).unwrap();
    let (test, options) = (ParallelText::align(lines(2, 100)).pairs, Options::new());
    let with = evaluate(&model, &test, &options).unwrap();
    let without = evaluate_without_context(&model, &test, &options).unwrap();
    assert!(with.in_context && !without.in_context);
    // What is left is the few times that "in to" is one word, which nothing foretells.
    let confusions = &with.word_confusions;
    assert!(confusions.iter().all(|wrong| wrong.expected == "into"), "{confusions:?}");
    assert!(without.all.accuracy < 0.97 && without.memorization == with.memorization);
    assert!(
        TRAINED.pairs_are_text && TRAINED.running_words_right > TRAINED.running_words_right_alone
    );
}

#[test]
fn running_text_is_joined_where_the_examples_mostly_were() {
    let text = Normalizer::new(&TRAINED.model).rewrite("Her heyre & the heyre. Tis my selfe in to");
    assert_eq!(text.unwrap(), "Her hair and the heir. It is myself in to");
}

#[test]
fn a_list_teaches_no_context_however_it_is_ordered() {
    let text = ParallelText::align(lines(1, 120)).pairs;
    let mut list: Vec<_> = text.iter().map(|(source, target, _)| (source, target)).collect();
    Rng::with_seed(3).shuffle(&mut list);
    let (shuffled, repeated) = (list.clone(), list[..60].repeat(12));
    list.sort_unstable();
    for list in [shuffled, repeated, list] {
        let pairs: Pairs = list.into_iter().collect();
        let trained = Trainer::new().train(&pairs).unwrap();
        assert!(!trained.pairs_are_text && !trained.model.has_context());
    }
}

#[test]
fn a_modern_text_gives_a_list_its_context_and_its_words() {
    let pairs = [("heyre", "heir"), ("heyre", "hair"), ("fayre", "fair"), ("loue", "love")];
    let text = "The heir gave her hair away. ".repeat(5);
    let model = Trainer::new().text(text).train(&pairs.into_iter().collect()).unwrap().model;
    let rewritten = Normalizer::new(&model).rewrite("the heyre gaue her heyre").unwrap();
    assert_eq!(rewritten, "the heir gave her hair");
    assert!(Trainer::new().text("1, 2").train(&pairs.into_iter().collect()).is_err());
}

#[test]
fn the_spelling_of_a_passage_tells_which_edition_it_is_from() {
    // Two scribes, whose editors differ over one word. Its neighbours are the same for both.
    let passage = |random: &mut Rng, scribe: usize| {
        let mut pairs = Vec::new();
        for _ in 0..30 {
            for word in &WORDS[random.usize(..3)..3] {
                pairs.push((format!("{word}{}", ["", "e"][scribe]), word.clone()));
            }
            let fixed =
                [("a", "a"), ("b", "b"), ("nu", ["nu", "now"][scribe]), ("c", "c"), ("d", "d")];
            pairs.extend(fixed.map(|(source, target)| (source.to_owned(), target.to_owned())));
        }
        pairs
    };
    let text = |seed, passages| -> Pairs {
        let mut random = Rng::with_seed(seed);
        (0..passages).flat_map(|index| passage(&mut random, index % 2)).collect()
    };
    let model = Trainer::new().train(&text(1, 14)).unwrap().model;
    let accuracy = evaluate(&model, &text(2, 2), &Options::new()).unwrap().all.accuracy;
    assert!(accuracy > 0.985, "{accuracy}");
}

#[test]
fn a_word_seen_once_has_the_rivals_that_others_had() {
    let mut pairs = Pairs::new();
    for word in &WORDS[..20] {
        pairs.push(word, word, 2);
        pairs.push(word, format!("{word}e"), 1);
    }
    pairs.push("stein", "stein", 1);
    let model = Trainer::new().words(["steine"]).train(&pairs).unwrap().model;
    let results = model.lookup("stein", 2).unwrap().results;
    // Twenty surprises in thirty opportunities, and four more from the prior.
    assert_eq!([&results[0].output, &results[1].output], ["stein", "steine"]);
    assert!((results[1].cost - (34f64 / 20.0).ln()).abs() < 0.02, "{results:?}");
}

#[test]
fn the_language_selects_the_rules_for_capitals() {
    let pairs: Pairs = [("IRMAQ", "IRMAK"), ("İqi", "İki")].into_iter().collect();
    let model = Trainer::new().language("tr").train(&pairs).unwrap().model;
    assert_eq!(model.language(), Some("tr"));
    assert_eq!(model.lookup("ırmaq", 1).unwrap().results[0].output, "ırmak");
    assert!(Trainer::new().language("not a tag").train(&pairs).is_err());
}
