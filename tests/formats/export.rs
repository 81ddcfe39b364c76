//! `export` and `draw`. `.ci/formats` has the other tools read what they write.

use std::fs;

use phifst::Model;

use crate::support::*;

fn exported(scratch: &Scratch, arguments: &str) -> Model {
    let run = scratch.run(&format!("export {arguments} -o exported"), b"");
    assert_eq!(run.code, Some(0), "{run:?}");
    Model::load(scratch.path("exported")).unwrap()
}

#[test]
fn fixtures_read_back_with_the_recorded_answers() {
    let scratch = Scratch::new();
    for (file, options, name) in [
        ("cafe.fst", "", "cafe"),
        ("flags.foma", "", "flags"),
        ("any.hfstol", "", "any"),
        ("sources/letters.arpa", "", "letters"),
        ("sources/letters.arpa", " --expand", "letters"),
        ("rewrite.fst.gz", " --labels bytes", "rewrite"),
    ] {
        fs::copy(fixture(file), scratch.path("model")).unwrap();
        for format in ["att", "foma-att", "openfst"] {
            // Pynini's rules copy line feeds, for which text has no spelling.
            if name != "rewrite" || format == "openfst" {
                let model = exported(&scratch, &format!("model --format {format}{options}"));
                assert_answers_as_recorded(&model, name);
            }
        }
    }
}

#[test]
fn random_machines_read_back_the_same_with_phi_and_rho_or_expanded() {
    let (scratch, words) = (Scratch::new(), strings(&["a", "b", "c", "x"], 3));
    for seed in 0..12 {
        let text = random_machine(&mut fastrand::Rng::with_seed(seed));
        let original = Model::load(scratch.write("model", text)).unwrap();
        for arguments in ["model", "model --format openfst", "model --expand"] {
            let copy = exported(&scratch, arguments);
            for word in &words {
                assert_eq!(answers(&copy, word), answers(&original, word), "seed {seed}, {word}");
            }
        }
        let expanded = fs::read_to_string(scratch.path("exported")).unwrap();
        assert!(!expanded.contains("<phi>") && !expanded.contains("<rho>"));
    }
}

#[test]
fn text_begins_with_the_start_and_keeps_what_is_not_inherited() {
    let scratch = Scratch::new();
    scratch.write("model", "1 0 <phi> <phi> 0.5\n1 0 @_SPACE_@ @0@\n0");
    let run = scratch.run("export model --inherit-final false --save-symbols table", b"");
    assert_eq!(run.output, "0\t1\t@_SPACE_@\t@0@\t0\n0\t1\t<phi>\t<phi>\t0.5\n0\tInfinity\n1\t0\n");
    assert!(run.errors.contains("--expand"));
    assert_eq!(
        fs::read_to_string(scratch.path("table")).unwrap(),
        "@0@\t0\n@_SPACE_@\t1\n<phi>\t2\n"
    );
}

#[test]
fn a_model_of_several_stages_needs_one_chosen() {
    let scratch = Scratch::new();
    fs::copy(fixture("speller.zhfst"), scratch.path("model")).unwrap();
    for arguments in ["export model", "draw model --stage 3", "export model --stage 0"] {
        let run = scratch.run(arguments, b"");
        assert_eq!(run.code, Some(2));
        assert!(run.errors.contains("2 is \"acceptor.default.hfst\""), "{run:?}");
    }
    for stage in ["2", "acceptor.default.hfst"] {
        let lexicon = exported(&scratch, &format!("model --stage {stage}"));
        assert_eq!(answers(&lexicon, "cart"), answers_of(&[("cart", 3.0)]));
    }
}

#[test]
fn a_failed_export_leaves_the_old_file() {
    let scratch = Scratch::new();
    scratch.write("model", "0 1 10 97\n1");
    scratch.write("old", "precious");
    let run = scratch.run("export model --labels bytes -o old", b"");
    assert!(
        run.code == Some(1) && run.errors.contains("cannot hold the symbol \"\\n\""),
        "{run:?}"
    );
    assert_eq!(fs::read_to_string(scratch.path("old")).unwrap(), "precious");
    assert_eq!(scratch.run("export model --labels bytes -o ./model", b"").code, Some(2));
}

#[test]
fn a_drawing_keeps_symbols_as_text() {
    let scratch = Scratch::new();
    scratch.write("model", "0 1 \" \\N 0.5\n1 0 <phi> <phi> 2\n1 1 &lt; @0@\n1 0.25");
    let drawing = scratch.run("draw model", b"").output;
    for statement in [
        r#"0 -> 1 [label="\":\\N/0.5"]"#,
        r#"1 -> 1 [label="&amp;lt;:ε"]"#,
        r#"1 -> 0 [label="φ/2", style=dashed]"#,
        r#"1 [shape=doublecircle, label="1/0.25"]"#,
    ] {
        assert!(drawing.contains(statement), "{drawing}");
    }
}

#[test]
fn expanding_a_machine_without_symbols_writes_identity_and_new_long_inputs_are_named() {
    let scratch = Scratch::new();
    scratch.write("copy.att", "0\t0\t<rho>\t<rho>\n0\n");
    assert!(scratch.run("export copy.att --expand", b"").output.contains("@_IDENTITY_SYMBOL_@"));
    scratch.write("long.att", "0\t0\t<rho>\t<rho>\n0\t0\tx\tab\n0\n");
    assert!(scratch.run("export long.att --expand", b"").errors.contains("\"ab\""));
}

#[test]
fn a_phi_label_that_no_arc_has_is_refused() {
    assert_refused(read("0\t1\t#0\t<eps>\n1\n", "phi = '#1'"), "no arc has that label");
}
