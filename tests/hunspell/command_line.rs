//! Dictionaries by name, in manifests, and in training.

use std::fs;

use crate::support::Folder;

const PLURALS: &str = "SFX S Y 1;SFX S 0 s .";

fn first_output(table: &str) -> &str {
    table.split('\t').nth(1).unwrap_or_default()
}

#[test]
fn a_name_is_compiled_once_and_again_when_it_changes() {
    let folder = Folder::with("MAXDIFF 3", "house");
    let first = folder.run("lookup xx_XX hause", "");
    assert!(first_output(&first.out) == "house" && first.errors.contains("MAXDIFF"));
    assert_eq!(fs::read_dir(folder.path("cache")).unwrap().count(), 1);

    // Only compiling warns.
    let second = folder.run("lookup xx-XX hause", "");
    assert_eq!((second.out, second.errors), (first.out, String::new()));

    folder.write("xx_XX.dic", "2\nhouse\nhauser\nhause\n");
    assert_eq!(first_output(&folder.run("lookup xx_XX hause", "").out), "hause");
}

#[test]
fn models_lists_names_with_their_files() {
    let folder = Folder::with("", "house");
    let listing = folder.run("models", "").out;
    let line = format!("xx_XX\thunspell\t{}\n", folder.path("xx_XX.dic").display());
    assert!(listing.starts_with("en\tbuilt-in") && listing.contains(&line), "{listing}");
}

#[test]
fn an_editor_chooses_a_dictionary() {
    let answer = Folder::with(PLURALS, "house/S").run("pipe -a -d xx_XX", "houses hauses\n").out;
    assert!(answer.contains("\n*\n& hauses ") && answer.contains(" 7: houses"), "{answer}");
}

#[test]
fn frequencies_rank_the_forms() {
    let folder = Folder::with(PLURALS, "cart/S;cast/S");
    for (counts, best) in
        [("carts 900\ncasts 2\n", "carts"), ("casts 900\nnonword 5000\n", "casts")]
    {
        folder.write("counts.txt", counts);
        let compiled = folder.run("compile xx_XX --frequencies ../counts.txt -o xx.phi", "");
        assert_eq!(compiled.code, Some(0), "{}", compiled.errors);
        assert_eq!(first_output(&folder.run("lookup xx.phi cats", "").out), best);
    }
    assert_eq!(folder.run("compile en --frequencies ../counts.txt -o xx.phi", "").code, Some(2));
    assert_eq!(folder.run("compile xx_XX -o ../xx_XX.aff", "").code, Some(2));
}

#[test]
fn a_dictionary_is_a_stage_of_a_manifest() {
    let folder = Folder::with("FORBIDDENWORD F;SFX S Y 1;SFX S 0 s .", "Uhr/S;Uhrs/F;Ufer/S");
    let stage = "[[stage]]\ntype = 'hunspell'\nfile = 'xx_XX'\n";
    let editor = "[[stage]]\ntype = 'editor'\nmax-edits = 2\n";
    folder.write("old.toml", format!("fold-case = true\n{editor}{stage}scale = 0.1\n"));
    assert_eq!(first_output(&folder.run("lookup ../old.toml Vfers", "").out), "Ufers");
    assert_eq!(first_output(&folder.run("lookup ../old.toml vhrs", "").out), "uhr");

    folder.write("speller.toml", format!("{stage}editor = true\n"));
    assert_eq!(first_output(&folder.run("lookup ../speller.toml ufres", "").out), "Ufers");

    folder.write("wrong.toml", format!("{stage}{editor}alphabet = 'a'\n"));
    assert!(folder.run("lookup ../wrong.toml a", "").errors.contains("only acceptors"));
}

#[test]
fn a_dictionary_is_a_lexicon_to_train_with() {
    let folder = Folder::with(PLURALS, "love/S;have;move/S;dove/S;cause/S;house/S;mouse/S");
    let pairs = "loue\tlove\nhaue\thave\nmoue\tmove\ncause\tcause\nhouse\thouse\nmouse\tmouse\n";
    folder.write("pairs.tsv", pairs);
    let trained = folder.run("train ../pairs.tsv --lexicon xx_XX -o old.phi", "");
    assert_eq!(trained.code, Some(0), "{}", trained.errors);
    assert_eq!(first_output(&folder.run("lookup old.phi doues", "").out), "doves");
}
