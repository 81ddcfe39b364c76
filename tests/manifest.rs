//! Manifests, and the word lists that they read.
#![cfg(feature = "formats")]

use std::fs;

use phifst::grammar::Lexicon;
use phifst::{Model, Options, Result};

const WORDS: &str = "[[stage]]\ntype = 'words'\nfile = 'list'\n";

fn load(manifest: &str, files: &[(&str, &str)]) -> Result<Model> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain(&[("model.toml", manifest)]) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    Model::load(folder.path().join("model.toml"))
}

#[track_caller]
fn assert_best(model: &Model, input: &str, output: &str, cost: f64) {
    let results = model.lookup(input, 1).unwrap().results;
    let best = results.first().unwrap_or_else(|| panic!("no result for {input:?}"));
    assert_eq!(best.output, output);
    assert!((best.cost - cost).abs() < 1e-5, "{input:?} costs {}, not {cost}", best.cost);
}

#[track_caller]
fn assert_error(result: Result<Model>, file: &str, line: usize, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.file().is_some_and(|path| path.ends_with(file)), "{error}");
    assert_eq!(error.line(), Some(line), "{error}");
    assert!(error.to_string().contains(cause), "{error}");
}

#[test]
fn version_1_files_keep_their_meaning() {
    let model = Model::load("tests/fixtures/v1/all-stages.toml").unwrap();
    let names: Vec<_> = model.stage_names().collect();
    assert_eq!(names, ["marks", "spelling", "slips", "letters", "words"]);
    let (common, rare) = (4_f64.ln(), 8_f64.ln());
    assert_best(&model, "Vnto", "Unto", 0.3 + common);
    assert_best(&model, "lo*ue", "love", 1.0 + 0.5 + common);
    assert_best(&model, "al", "hall", 1.0 + 0.75 + common);
    assert_best(&model, "vntoe", "unto", 0.3 + 0.25 + common);
    assert_best(&model, "fuͤr", "für", 0.125 + rare);
    assert_best(&model, "fu\u{308}r", "für", rare);
    assert_best(&model, "foto", "photo", 2.0 + 0.5 + 0.25 + rare);
    assert_best(&model, "phtoo", "photo", 4.0 + 0.25 + rare);
    assert_best(&model, "zzz", "zzz", 99.0);
}

#[test]
fn word_lists_are_read_as_people_save_them() {
    for list in [
        "new york\t3000\nb2\t1000\n",
        "new york 3000\nb2 1000\n",
        "   3000 new york\n   1000 b2\n",
        "\u{feff}new york,3000\r\n\r\nb2,1000\r\n,,\r\n",
        "new york, 3000\nb2, 1000\n",
        "Eintrag;Anzahl\nnew york;0,75\nb2;0,25\n",
        "sep=;\n\"new york\";\"3.000\";;\n\"b2\";\"1.000\";;\n",
        "new york 3,000\nb2 1,000\n",
        "new york,\"3,000\"\nb2,500\nb2,500\n",
        "new york,2\n,\nnew york,1\nb2,1\nTotal,4\n",
        "word count\nnew york 3e3\nb2 1e3\n",
        "# made in May\nnew york\t3\nb2\t1\n",
        "My list\nRank,Word,Frequency\n1,new york,3\n2,b2,1\n",
        "New York\t2\nnew york\t1\nB2\t1\n",
    ] {
        let model = load(&format!("fold-case = true\n{WORDS}"), &[("list", list)]);
        let model = model.unwrap_or_else(|error| panic!("{list:?}: {error}"));
        assert_best(&model, "new york", "new york", -0.75_f64.ln());
        assert_best(&model, "b2", "b2", -0.25_f64.ln());
    }
}

#[test]
fn words_without_counts_are_free_and_whole() {
    let words = ["word", "route 66", "1,000", "new york", "nan", "#tag", "\"", ",", "word"];
    let model = load(WORDS, &[("list", &words.join("\n"))]).unwrap();
    words.iter().for_each(|word| assert_best(&model, word, word, 0.0));
    let model = load(&format!("{WORDS}columns = ['word']"), &[("list", "route 66\n")]).unwrap();
    assert_best(&model, "route 66", "route 66", 0.0);
}

#[test]
fn punctuation_may_be_counted() {
    let model = load(WORDS, &[("list", "#\t1\n\"\t1\n,\t1\n\"\t1\n")]).unwrap();
    assert_best(&model, "\"", "\"", 2_f64.ln());
    assert_best(&model, "#", "#", 4_f64.ln());
}

#[test]
fn a_word_without_a_count_among_counted_ones_is_the_rarest() {
    let manifest = "[[stage]]\ntype = 'words'\nfile = ['counted', 'plain']";
    let model = load(manifest, &[("counted", "a 4\nb 2\nc 0\n"), ("plain", "d\n")]).unwrap();
    assert_best(&model, "c", "c", 8_f64.ln());
    assert_best(&model, "d", "d", 8_f64.ln());
}

#[test]
fn doubtful_word_lists_are_refused() {
    for (list, line, cause) in [
        ("a 1\nb\nc 2\n", 2, "`columns`"),
        ("new york\nroute 66\nb 1\n", 1, "`columns`"),
        ("1\t5\n2\t6\n", 1, "`columns`"),
        ("1\tthe\t50\n2\tof\t40\n", 1, "`columns`"),
        ("went\tgo\nsaw\tsee\n", 1, "`columns`"),
        ("a\nb\nc\t3\n", 3, "2 fields"),
        ("a,1\nb,many\nc,2\n", 2, "no count"),
        ("a,n/a\nb,1\nc,2\n", 1, "`header = true`"),
        ("a,1\n,5\nc,2\n", 2, "no word"),
        ("a 1\nb -2.5\n", 2, "not negative"),
        ("a\t0.5\nb\t1,234\n", 2, "ambiguous"),
        ("2\nwalk/DGS\ntalk/DGS\n", 1, "Hunspell"),
    ] {
        assert_error(load(WORDS, &[("list", list)]), "list", line, cause);
    }
    assert!(load(WORDS, &[("list", "\n\n")]).unwrap_err().to_string().contains("no words"));
    assert!(Lexicon::new().counted_word("a", f64::NAN).build().is_err());
}

#[test]
fn columns_settle_a_doubtful_list() {
    let manifest = format!("{WORDS}columns = ['skip', 'word', 'count']");
    let model = load(&manifest, &[("list", "1\tthe\t3\n2\tof\t1\n")]).unwrap();
    assert_best(&model, "of", "of", 4_f64.ln());
}

#[test]
fn rules_and_lists_are_normalized_as_the_input_is() {
    let manifest = format!(
        "normalization = 'nfd'\nfold-case = true\n[[stage]]\ntype = 'rules'\nfile = 'rules'\n{WORDS}"
    );
    let model = load(&manifest, &[("rules", "[ÄÖ] -> E / [Ü] _"), ("list", "ÜE\n")]).unwrap();
    assert_best(&model, "üö", "u\u{308}e", 1.0);
}

#[test]
fn an_editor_takes_its_alphabet_from_beyond_a_stage_that_copies() {
    let manifest =
        format!("[[stage]]\ntype = 'editor'\n[[stage]]\ntype = 'rules'\nfile = 'rules'\n{WORDS}");
    let model = load(&manifest, &[("rules", "a -> b : 9"), ("list", "xyz\n")]).unwrap();
    assert_best(&model, "x☃", "xyz", 2.0);
    assert_best(&model, "", "xyz", 3.0);
}

#[test]
fn tokens_may_be_words() {
    let editor = "tokens = 'words'\n[[stage]]\ntype = 'editor'\n";
    let model = load(&format!("{editor}{WORDS}"), &[("list", "the old man\n")]).unwrap();
    assert_best(&model, "old the man laughs", "the old man", 2.0);

    let manifest =
        format!("{editor}delete = inf\n[[stage]]\ntype = 'ngram'\norder = 2\ntext = 'text'");
    let text = "the old man\n".repeat(20) + "a man\n";
    let model = load(&manifest, &[("text", &text)]).unwrap();
    assert_eq!(model.lookup("the odl man", 1).unwrap().results[0].output, "the old man");
}

#[test]
fn default_limits_apply() {
    let count = |defaults: &str| {
        let manifest = format!("[defaults]\n{defaults}\n[[stage]]\ntype = 'editor'\n{WORDS}");
        let model = load(&manifest, &[("list", "ab\nabc\nabcd\nabcde\n")]).unwrap();
        model.lookup_with("ab", &Options::new()).unwrap().results.len()
    };
    assert_eq!(count("k = 3"), 3);
    assert_eq!(count("k = 9\nmax-cost = 1"), 2);
    assert_eq!(count("k = 9\nmax-cost-per-char = 1"), 3);
    assert_eq!(count("k = 9\nbeam = 0"), 1);
}

#[test]
fn a_machine_can_be_inverted_and_projected() {
    let files = [("m.att", "0\t1\ta\tb\t2\n1\n")];
    let machine =
        |keys| load(&format!("[[stage]]\ntype = 'machine'\nfile = 'm.att'\n{keys}"), &files);
    assert_best(&machine("invert = true").unwrap(), "b", "a", 2.0);
    assert_best(&machine("project = 'output'").unwrap(), "b", "b", 2.0);
    assert_best(&machine("invert = true\nproject = 'output'").unwrap(), "a", "a", 2.0);
}

#[test]
fn final_costs_need_not_be_inherited() {
    let files = [("m.att", "0\t1\t<phi>\t<phi>\t2\n1\t1\ta\ta\n1\n")];
    let machine =
        |keys| load(&format!("[[stage]]\ntype = 'machine'\nfile = 'm.att'\n{keys}"), &files);
    assert_best(&machine("").unwrap(), "", "", 2.0);
    assert_eq!(machine("inherit-final = false").unwrap().lookup("", 1).unwrap().results, []);
}

#[cfg(feature = "builtin")]
#[test]
fn a_manifest_can_extend_the_english_word_list() {
    let manifest = "[[stage]]\ntype = 'editor'\nmax-edits = 1\n\
        [[stage]]\ntype = 'words'\nfile = ['builtin:en-words.txt', 'mine']\nscale = 0";
    let model = load(manifest, &[("mine", "phifst\n")]).unwrap();
    assert_best(&model, "phfist", "phifst", 1.0);
    assert_best(&model, "transducre", "transducer", 1.0);
}

#[test]
fn mistakes_are_named_with_their_line() {
    let files = [("list", "a\n"), ("m.att", "0\t0\ta\ta\n0\n"), ("rules", "\nv u\n")];
    let stage = |keys: &str| format!("\n[[stage]]\n{keys}");
    for (manifest, line, cause) in [
        (format!("version = 2\nnovelty = 1\n{WORDS}"), 1, "version 2"),
        (format!("\nfold_case = true\n{WORDS}"), 2, "unknown key `fold_case`"),
        (format!("\nnormalization = 'nfx'\n{WORDS}"), 2, "nfkc"),
        (format!("[defaults]\nbeam = -1\n{WORDS}"), 2, "zero or more"),
        (format!("[defaults]\nk = 0\n{WORDS}"), 2, "k must"),
        (format!("[defaults]\nmaxcost = 1\n{WORDS}"), 2, "max-cost"),
        (format!("{WORDS}scale = 'big'"), 4, "`scale`"),
        (format!("{WORDS}scale = nan"), 4, "finite"),
        (format!("{WORDS}fold-case = true"), 4, "unknown key"),
        (format!("{WORDS}columns = ['count']"), 4, "one \"word\""),
        (format!("{WORDS}file = 'again'"), 4, "duplicate"),
        ("\nstage = 1".to_owned(), 2, "tables"),
        (stage("file = 'list'"), 2, "needs a `type`"),
        (stage("type = 'lexicon'"), 3, "words"),
        (stage("type = 'words'"), 2, "needs `file`"),
        (stage("type = 'words'\nfile = 'absent'"), 4, "absent"),
        (stage("type = 'words'\nfile = 'builtin:absent'"), 4, "absent"),
        (stage("type = 'machine'\nfile = 'absent'"), 2, "absent"),
        (stage("type = 'machine'\nfile = 'm.att'\nlabel = 'bytes'"), 5, "label"),
        (stage("type = 'editor'"), 2, "alphabet"),
        (stage("type = 'editor'\nmax-edits = -1"), 4, "`max-edits`"),
        (stage("type = 'editor'\nalphabet = 'a'\ninsert = -1"), 2, "cycle"),
        (stage("type = 'editor'\nrewrites = [\n{ from = 'a', to = 'b' }]"), 5, "`cost`"),
        (stage("type = 'ngram'\nwords = 'list'\norder = 0"), 2, "order"),
        (format!("tokens = 'words'{}", stage("type = 'rules'\nfile = 'rules'")), 2, "characters"),
    ] {
        assert_error(load(&manifest, &files), "model.toml", line, cause);
    }
    assert_error(load(&stage("type = 'rules'\nfile = 'rules'"), &files), "rules", 2, "arrow");
}
