//! The command line's options for tables and for encodings.

use crate::support::Scratch;

const PAIRS: &str = "vnd\tund\nvber\tüber\n";

#[test]
fn the_option_that_a_refusal_names_settles_that_file() {
    let scratch = Scratch::new();
    scratch.write("clear", PAIRS);
    scratch.write("tiny.dic", "2\nthe\nand\n");
    scratch.write("tiny.aff", "SET UTF-8\n");
    scratch.write("pairs", "dipl,norm,modern\nvnd,unde,und\n");
    scratch.write("words", "the,50,7\nof,4,90\nand,300,12\n");
    assert_eq!(scratch.run("train -q clear -o model", b"").code, Some(0));
    for (command, option) in [
        ("train -q pairs -o out", "--columns 1,3"),
        ("train -q clear --dev pairs -o out", "--columns pairs=1,3"),
        ("train -q clear --lexicon words -o out", "--columns words=1,3"),
        ("compile tiny.dic --frequencies words -o out", "--frequency-columns 1,3"),
        ("eval model pairs", "--columns 1,3"),
        ("normalize model --exceptions pairs", "--columns pairs=1,3"),
    ] {
        let refused = scratch.run(command, b"");
        assert!(refused.code == Some(1) && refused.errors.contains(option), "{refused:?}");
        let settled = scratch.run(&format!("{command} {option}"), b"");
        assert_eq!((settled.code, settled.errors.as_str()), (Some(0), ""), "{command}");
    }
    let run = scratch.run("normalize model --exceptions pairs --columns dipl,norm", b"vnd\n");
    assert_eq!(run.output, "unde\n");
}

#[test]
fn a_word_list_of_leipzig_has_all_its_words() {
    let scratch = Scratch::new();
    scratch.write("pairs", "vnd\tund\n");
    scratch.write(
        "words",
        "1\tder\t500000\n2\tdie\t400000\n3\tund\t300000\n4\tNew York\t20\n5\t\"\t10\n",
    );
    let run = scratch.run("train -q pairs --lexicon words -o model", b"");
    assert!(run.errors.contains("left out column 1") && run.errors.contains("--columns words=2,3"));
    assert!(scratch.run("info model", b"").output.contains(" 5 listed"));
}

#[test]
fn an_encoding_for_several_files_spares_those_in_utf8() {
    let scratch = Scratch::new();
    scratch.write("pairs", PAIRS);
    scratch.write("words", b"caf\xe9\n");
    scratch.write("exceptions", b"cafe\tcaf\xe9\n");
    scratch.write("text", "vber cafe\nüber\n");
    scratch.write("legacy", b"vber cafe\n\xfcber\n");
    assert_eq!(
        scratch.run("train -q pairs --lexicon words --encoding latin1 -o model", b"").errors,
        ""
    );
    for text in ["text", "legacy"] {
        let command = format!("normalize model {text} --exceptions exceptions --encoding latin1");
        assert_eq!(scratch.run(&command, b"").output, "über café\nüber\n");
    }
    scratch.write("copier", "0 0 <rho> <rho> 0\n0");
    let alone = scratch.run("lookup copier --encoding latin1", "é\n".as_bytes());
    assert_eq!(alone.output, "Ã©\tÃ©\t0\n");
}

#[test]
fn scan_and_compile_spare_files_in_utf8_too() {
    let scratch = Scratch::new();
    scratch.write("new", "0 1 é è\n1");
    scratch.write("old", b"0 1 \xe8 \xe9\n1");
    assert_eq!(scratch.run("compile new old --encoding latin1 -o model", b"").errors, "");
    assert_eq!(scratch.run("lookup model é", b"").output, "é\té\t0\n");
    assert_eq!(
        scratch.run("scan model new old -c --encoding latin1", b"").output,
        "new:1\nold:1\n"
    );
}

#[test]
fn a_header_says_which_of_two_parallel_lines_is_the_original() {
    let scratch = Scratch::new();
    scratch.write("lines", "modern\toriginal\nmy love and I\tmy loue and I\n");
    assert_eq!(scratch.run("train -q --parallel lines -o model", b"").code, Some(0));
    assert!(scratch.run("lookup model loue", b"").output.starts_with("loue\tlove\t"));
}
