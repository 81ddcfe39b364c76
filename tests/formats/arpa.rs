use std::f64::consts::LN_10;

use phifst::Model;

use crate::support::*;

#[test]
fn sentences_score_as_in_kenlm() {
    assert_answers_as_recorded(&open("sources/words.arpa", ""), "words");
}

#[test]
fn a_model_of_characters_without_unk_scores_as_in_kenlm() {
    assert_answers_as_recorded(&open("sources/letters.arpa", ""), "letters");
}

#[test]
fn dialects_give_the_same_scores() {
    let clean = fixture_text("sources/words.arpa");
    for text in [
        format!("Made by a toolkit.\nThe data begins at: \\data\\\nngram 1=nr\n\n{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\t', "  ").replace('\n', " \n"),
        clean.replace("ngram 1=", "ngram  1=    "),
        clean.replace("<unk>", "<UNK>"),
        clean.replace('.', ","),
        clean.replace("\n\n", "\n"),
        clean.replace("the cat sat", "the cat sat\t-7"),
    ] {
        assert_answers_as_recorded(&read(&text, "").unwrap(), "words");
    }
    assert_answers_as_recorded(&read(gzip(clean.as_bytes()), "").unwrap(), "words");
}

const WITHOUT_CONTEXTS: &str = "\\data\\\nngram 1=3\nngram 2=0\nngram 3=1\n\
    \\1-grams:\n-1 a -0.5\n-2 b\n-4 </s>\n\\2-grams:\n\\3-grams:\n-0.25 a b </s>\n\\end\\\n";

#[test]
fn an_n_gram_counts_although_its_context_is_not_listed() {
    let expected = answers_of(&[("ab", (1.0 + 0.5 + 2.0 + 0.25) * LN_10)]);
    assert_close(&answers(&read(WITHOUT_CONTEXTS, "").unwrap(), "ab"), &expected, "ab");
}

#[test]
fn a_model_of_one_letter_words_alone_takes_them_with_or_without_spaces() {
    let scratch = Scratch::new();
    let model = Model::load(scratch.write("model.arpa", WITHOUT_CONTEXTS)).unwrap();
    assert_eq!(answers(&model, "a b")["a b"], answers(&model, "ab")["ab"]);
    let strict = read(WITHOUT_CONTEXTS, "tokens = 'characters'").unwrap();
    assert!(answers(&strict, "a b")["a b"] > 100.0 * LN_10);
}

#[test]
fn faults_are_named_with_their_line() {
    let clean = fixture_text("sources/words.arpa");
    for (right, wrong, cause) in [
        ("ngram 2=6", "ngram 2=99999999999999", ":23: the header announces 99999999999999 2-grams"),
        ("ngram 2=6", "ngram 3=6", ":3: expected ngram 2=COUNT"),
        ("-0.8\tthe naïve", "-0.8\tthe dog", ":18: \"dog\" is not among the 1-grams"),
        ("-0.8\tthe naïve", "-0.8\tthe cat", ":18: this n-gram is listed twice"),
        ("-0.8\tthe naïve", "-0.8\tthe", ":18: expected a log probability, a 2-gram"),
        ("-0.8\tthe naïve", "nan\tthe naïve", ":18: \"nan\" is not a number"),
        ("\\3-grams:", "\\4-grams:", ":23: expected \\3-grams:"),
        ("\\end\\", "", "cut short"),
    ] {
        assert_refused(read(clean.replace(right, wrong), ""), cause);
    }
}
