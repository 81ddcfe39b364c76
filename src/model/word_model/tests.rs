use super::*;
use crate::{Model, Result};

const ARPA: &str = "\\data\\\nngram 1=6\nngram 2=3\n\n\\1-grams:\n-99 <s> -0.5\n-1 </s>\n\
    -0.5 THE -0.25\n-3 the\n-1.5 HEIR\n-2 O’ER\n\n\\2-grams:\n-0.1 <s> THE\n-0.2 THE HEIR\n\
    -0.3 HEIR </s>\n\\end\\\n";

/// The model of a manifest with this `[context]`, after a trip through its compiled form.
fn compiled(context: &str, files: &[(&str, &[u8])]) -> Result<Model> {
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!(
        "fold-case = true\n[[stage]]\ntype = \"editor\"\nalphabet = \"a\"\n[context]\n{context}"
    );
    for (name, bytes) in files.iter().chain([&("m.toml", manifest.as_bytes())]) {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    Model::from_bytes(&Model::load(folder.path().join("m.toml"))?.to_bytes()?)
}

fn cost(model: &Model, sentence: &str) -> f64 {
    let model = model.word_model().unwrap().unwrap();
    let (history, cost) =
        model.words(sentence).fold((model.start(), 0.0), |(history, sum), word| {
            let (history, cost) = model.step(history, word);
            (history, sum + cost)
        });
    cost + model.end_cost(history)
}

#[test]
fn an_arpa_model_is_folded_and_charges_an_unknown_word_as_its_rarest() {
    let model = compiled("arpa = \"a\"\nscale = 0.25", &[("a", ARPA.as_bytes())]).unwrap();
    assert_eq!(model.settings().scales.scale, 0.25);
    for (sentence, log) in
        [("the heir", 0.6), ("heir", 0.5 + 1.5 + 0.3), ("the o'er", 0.1 + 2.25 + 1.0), ("x", 4.5)]
    {
        assert!((cost(&model, sentence) - log * 10f64.ln()).abs() < 1e-4, "{sentence}");
    }
}

#[test]
fn a_text_is_cut_at_stops_and_not_at_line_breaks() {
    let handling = compiled("text = \"t\"", &[("t", b"a")]).unwrap().settings().text;
    let cut = |text| Vec::from_iter(sentences(text, handling).iter().map(|words| words.join(" ")));
    assert_eq!(
        cut("The heir\nof Mr. X’s. Her hair\n\nis"),
        ["the heir of mr x's", "her hair", "is"]
    );
    assert_eq!(cut("the heir\nher hair\n\nis\n"), ["the heir", "her hair", "is"]);
}

#[test]
fn a_model_of_a_text_prefers_its_phrases_until_they_are_pruned() {
    let files: [(&str, &[u8]); 1] = [("t", b"The heir came. Her hair fell. The heir fell.")];
    let gain = |context| {
        let model = compiled(context, &files).unwrap();
        cost(&model, "heir the") - cost(&model, "the heir")
    };
    assert!(gain("text = \"t\"") > 2.0);
    assert!(gain("text = \"t\"\nmax-ngrams = 0").abs() < 1e-4);
}

#[test]
fn a_faulty_context_is_named() {
    let files: [(&str, &[u8]); 3] =
        [("a", ARPA.as_bytes()), ("t", b"1 2\n"), ("cut", &ARPA.as_bytes()[..70])];
    for (context, message) in [
        ("", "m.toml:5: [context] needs one of"),
        ("arpa = \"a\"\ntext = \"t\"", "needs one of"),
        ("arpa = \"t\"", "t: this is not an ARPA file"),
        ("arpa = \"cut\"", "cut"),
        ("arpa = \"a\"\norder = 2", "`order` is for"),
        ("text = \"t\"", "t: the text has no words"),
        ("text = \"t\"\norder = 0", "m.toml:7: the order"),
        ("packed = \"a\"", "a: the packed word model is damaged"),
        ("arpa = \"a\"\nscale = nan", "m.toml:7: the number"),
        ("arpa = \"a\"\nsize = 1", "unknown key `size`"),
    ] {
        let error = compiled(context, &files).unwrap_err().to_string();
        assert!(error.contains(message), "{context}: {error}");
    }
}

#[test]
fn damage_to_the_word_model_is_found_when_it_is_first_used() {
    let mut bytes =
        compiled("arpa = \"a\"", &[("a", ARPA.as_bytes())]).unwrap().to_bytes().unwrap();
    *bytes.iter_mut().nth_back(40).unwrap() ^= 1;
    let model = Model::from_bytes(&bytes).unwrap();
    assert!(model.lookup("a", 1).is_ok());
    assert!(model.word_model().is_err_and(|error| error.to_string().contains("damaged")));
}

#[test]
fn no_change_to_a_packed_model_makes_unpacking_panic() {
    let whole = b"\x89phifst n-grams 1\n\x02a\n\x03\x03\x01\x01\x03\0\x01\x02\x05\0\0\0\x02\0\x05\x05\x0a\x83\x01\x02";
    let model = WordModel::new(packed::unpack(whole).unwrap());
    let (history, cost) = model.step(model.start(), model.word("a"));
    assert_eq!((cost, model.end_cost(history)), (0.2, 0.4));
    assert_eq!(model.step(history, model.word("b")), (History::NONE, 2.4));
    for place in 0..whole.len() {
        assert!(packed::unpack(&whole[..place]).is_err());
        for byte in [0, 1, 2, 3, 0x7f, 0x80, 0x81, 0xff] {
            let mut changed = *whole;
            changed[place] = byte;
            if let Ok(model) = packed::unpack(&changed).map(WordModel::new) {
                assert!(model.step(model.start(), model.word("a")).1.is_finite());
            }
        }
    }
}

/// The costs are those of PocketSphinx's own file. Pruning and rounding change them a little.
#[test]
fn the_english_model_charges_what_its_source_does() {
    let model = compiled("packed = \"builtin:en-context.ngrams\"", &[]).unwrap();
    for (sentence, expected) in [
        ("this is one of the best", 17.93),
        ("i don't know what you mean", 15.45),
        ("it is better than that", 16.49),
        ("it is better then that", 24.84),
        ("the united states of america", 13.65),
    ] {
        assert!((cost(&model, sentence) - expected).abs() < 0.7, "{sentence}");
    }
}
