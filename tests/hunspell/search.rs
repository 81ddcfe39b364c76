//! The search of linked lexicons, held to plain Dijkstra and to the verdict on random dictionaries.

use fastrand::Rng;
use phifst::fst::{Arc, Cost, FstBuilder, Label};
use phifst::grammar::Editor;
use phifst::{Checker, Model, Options, Status, Strategy};

use crate::support::{Folder, outputs};

/// None spells a Roman numeral, which a checker would pass over.
const LETTERS: [char; 3] = ['a', 'b', 'k'];

fn word(rng: &mut Rng, lengths: std::ops::Range<usize>) -> String {
    (0..rng.usize(lengths)).map(|_| LETTERS[rng.usize(..LETTERS.len())]).collect()
}

fn flags(rng: &mut Rng, from: &str) -> String {
    from.chars().filter(|_| rng.u8(..3) == 0).collect()
}

/// Prefixes `P` and `Q`, suffixes `S` and `T`, and some ways of compounding.
fn dictionary(rng: &mut Rng) -> (String, String) {
    let mut affixes = "NOSPLITSUGS;COMPOUNDMIN 2;NEEDAFFIX N;COMPOUNDPERMITFLAG M;".to_owned();
    let options =
        ["COMPOUNDFLAG C;", "FULLSTRIP;", "CHECKCOMPOUNDDUP;", "COMPOUNDRULE 1;COMPOUNDRULE X*Y;"];
    affixes.extend(options.into_iter().filter(|_| rng.bool()));
    for (kind, class, followers) in
        [("PFX", 'P', "NM"), ("PFX", 'Q', "M"), ("SFX", 'S', "TPNMC"), ("SFX", 'T', "M")]
    {
        affixes += &format!("{kind} {class} {} 2;", if rng.u8(..4) == 0 { 'N' } else { 'Y' });
        for _ in 0..2 {
            let [strip, append] =
                [0..2, 0..3].map(|lengths| Some(word(rng, lengths)).filter(|it| !it.is_empty()));
            let (strip, append) = (strip.unwrap_or("0".into()), append.unwrap_or("0".into()));
            let condition = [".", ".", "[ab]", "[^a].", "k"][rng.usize(..5)];
            affixes +=
                &format!("{kind} {class} {strip} {append}/{} {condition};", flags(rng, followers));
        }
    }
    let entries = (0..6).map(|_| format!("{}/{}", word(rng, 2..5), flags(rng, "PQSSTCCNXY")));
    (affixes, entries.collect::<Vec<_>>().join(";"))
}

fn assert_agrees_with_dijkstra(model: &Model, input: &str, options: &Options, case: &str) {
    let [fast, plain] = [Strategy::Fastest, Strategy::Dijkstra]
        .map(|strategy| model.lookup_with(input, &options.clone().strategy(strategy)).unwrap());
    assert_eq!((fast.status, plain.status), (Status::Complete, Status::Complete));
    assert_eq!(fast.results, plain.results, "{input} in {case}");
}

#[test]
fn the_lexicon_has_just_the_words_that_are_right() {
    let (mut right_words, options) = (0, Options::new().k(1000).beam(f64::INFINITY));
    for seed in 0..25 {
        let rng = &mut Rng::with_seed(seed);
        let (affixes, words) = dictionary(rng);
        let folder = Folder::with(&affixes, &words);
        folder.write("copy.att", "0\t0\t<rho>\t<rho>\n0\n");
        let model = Model::compile(&[folder.path("copy.att"), folder.path("xx_XX.dic")]).unwrap();
        let mut checker = Checker::new(&model);
        for input in (0..300).map(|_| word(rng, 2..7)) {
            let is_right = checker.is_right(&input).unwrap();
            let is_found = outputs(&model, &input, &options) == [input.as_str()];
            assert_eq!(is_found, is_right, "{input} in {affixes} {words}");
            right_words += usize::from(is_right);
        }
    }
    assert!(right_words > 300, "{right_words}");
}

#[test]
fn filtered_results_are_exactly_the_best() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let (affixes, words) = dictionary(rng);
        let model = Folder::with(&affixes, &words).model().unwrap();
        for input in (0..5).map(|_| word(rng, 1..7)) {
            let options = Options::new().k(4).max_cost(20.0);
            assert_agrees_with_dijkstra(&model, &input, &options, &format!("{affixes} {words}"));
        }
    }
}

/// Only a large dictionary has links between states with letters, so these are made directly.
#[test]
fn any_lexicon_with_links_is_searched_exactly() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut builder = FstBuilder::new();
        let states: Vec<_> = (0..10).map(|_| builder.add_state()).collect();
        let cost = |rng: &mut Rng| Cost::new(f64::from(rng.u8(1..30)) / 10.0).unwrap();
        for (index, &state) in states.iter().enumerate() {
            let (later, has_letters) = (&states[index + 1..], rng.u8(..4) > 0);
            for letter in LETTERS.map(|letter| builder.symbol(&letter.to_string())) {
                if has_letters && !later.is_empty() && rng.bool() {
                    let target = later[rng.usize(..later.len())];
                    builder.add_arc(state, Arc::new(letter, letter, cost(rng), target));
                }
            }
            if rng.bool() {
                let target = states[rng.usize(..states.len())];
                builder.add_arc(state, Arc::new(Label::EPSILON, Label::EPSILON, cost(rng), target));
            }
            if rng.u8(..3) == 0 {
                builder.set_final(state, cost(rng));
            }
        }
        let editor = Editor::new().alphabet("abk").insert(1.5).change_cost(f64::from(rng.u8(..2)));
        let model = Model::builder().stage("edits", editor.build().unwrap());
        let model = model.stage("words", builder.build().unwrap()).build().unwrap();
        for input in (0..4).map(|_| word(rng, 0..7)) {
            let options = Options::new().k(3).max_cost(12.0);
            assert_agrees_with_dijkstra(&model, &input, &options, &format!("seed {seed}"));
        }
    }
}

#[test]
fn a_matcher_gives_only_right_words_and_with_the_capitals_of_its_text() {
    let affixes = "COMPOUNDFLAG C;CHECKCOMPOUNDDUP;COMPOUNDWORDMAX 2";
    let model = Folder::with(affixes, "foo/C;bar/C").model().unwrap();
    let (mut matcher, mut checker) = (model.matcher(), Checker::new(&model));
    for text in ["foof", "Foo", "Foofoo"] {
        matcher.clear();
        matcher.push_str(text);
        assert_eq!(matcher.best(3).unwrap().results, model.lookup(text, 3).unwrap().results);
        let completions = matcher.completions(3).unwrap().results;
        assert!(!completions.is_empty());
        for output in completions.into_iter().map(|result| result.output) {
            assert!(checker.is_right(&output).unwrap(), "{output} for {text}");
            assert_eq!(output.starts_with(char::is_uppercase), text.starts_with('F'), "{output}");
        }
    }
}
