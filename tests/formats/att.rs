use crate::support::*;

#[test]
fn each_tool_s_text_gives_its_answers() {
    for (file, name) in [
        ("cafe-openfst.att", "cafe"),
        ("sources/cafe.txt", "cafe"),
        ("flags-hfst.att", "flags"),
        ("flags-foma.att", "flags"),
        ("any-hfst.att", "any"),
        ("any-foma.att", "any"),
        ("nouns-lttoolbox.att", "nouns"),
        ("nouns-escaped.att", "nouns"),
    ] {
        assert_answers_as_recorded(&open(file, ""), name);
    }
}

#[test]
fn a_symbol_table_serves_for_numbers_and_for_names() {
    let table = format!("symbols = '{}'", fixture("sources/cafe.syms").display());
    assert_answers_as_recorded(&open("cafe-numbers.att", &table), "cafe");
    assert_answers_as_recorded(&open("cafe-openfst.att", &table), "cafe");
    assert_refused(read("0 1 c x\n1\n", &table), ":1: \"x\" is not in the symbol table");
    assert_refused(read("0 1 1 9\n1\n", &table), ":1: label 9 is not in the output symbol table");
}

#[test]
fn acceptors_have_one_label_and_perhaps_a_cost() {
    let model = open("acceptor-numbers.att", "labels = 'unicode'");
    assert_eq!(answers(&model, "λx"), answers_of(&[("λx", 0.75)]));
    for (text, cost) in [("0 1 a\n1", 0.0), ("0 1 a 0.5\n1", 0.5), ("0 1 a 2\n0 1 b\n1", 2.0)] {
        assert_eq!(answers(&read(text, "").unwrap(), "a"), answers_of(&[("a", cost)]));
    }
}

#[test]
fn an_ambiguous_file_names_the_option_that_settles_it() {
    let cases = [
        ("0\t1\ta\t2\n1", "--columns", "columns = 'acceptor'", "a", ("a", 2.0)),
        ("0\t1\ta\t2\n1", "--columns", "columns = 'transducer'", "a", ("2", 0.0)),
        ("0\t1\t97\t98\n1", "--labels", "labels = 'bytes'", "a", ("b", 0.0)),
        ("0\t1\t97\t98\n1", "--labels", "labels = 'names'", "97", ("98", 0.0)),
        ("0\t1\ta\tε\n1", "--epsilon", "epsilon = 'ε'", "a", ("", 0.0)),
        ("0\t1\ta\tε\n1", "--epsilon", "epsilon = '@0@'", "a", ("ε", 0.0)),
    ];
    for (text, option, keys, word, expected) in cases {
        assert_refused(read(text, ""), option);
        assert_eq!(answers(&read(text, keys).unwrap(), word), answers_of(&[expected]));
    }
}

#[test]
fn digits_and_greek_letters_are_symbols() {
    for (text, word, output) in [
        ("0\t1\t1\t0\n1", "1", "0"),
        ("0\t1\tα\tε\n1", "α", "ε"),
        ("0\t1\te\tε\n0\t1\tx\t@0@\n1", "e", "ε"),
        ("0\t1\tof course\tyes\n1", "of course", "yes"),
    ] {
        assert_eq!(answers(&read(text, "").unwrap(), word), answers_of(&[(output, 0.0)]));
    }
}

#[test]
fn state_numbers_may_be_huge() {
    let model = read("18000000000000000000 3 a b\n3 4000000000 a b\n4000000000", "").unwrap();
    assert_eq!(answers(&model, "aa"), answers_of(&[("bb", 0.0)]));
}

#[test]
fn a_flag_acts_on_the_input_side_only() {
    let text = "0 1 @P.F.X@ x\n1 2 a @P.F.Y@\n2 3 @R.F.X@ @R.F.X@\n3";
    assert_eq!(answers(&read(text, "").unwrap(), "a"), answers_of(&[("x", 0.0)]));
}

#[test]
fn final_costs_are_inherited_unless_that_is_turned_off() {
    let text = "0 1 <phi> <phi> 0.5\n1 0.25";
    assert_eq!(answers(&read(text, "").unwrap(), ""), answers_of(&[("", 0.75)]));
    assert_eq!(answers(&read(text, "inherit-final = false").unwrap(), ""), answers_of(&[]));
}

#[test]
fn faults_are_named_with_their_line() {
    for (text, cause) in [
        ("", "the file is empty"),
        ("apple\npear", ":1: not a stage file of any known format"),
        ("0 1 a b\n-1 2 a b", ":2: expected the number of a state, not \"-1\""),
        ("0 1 a b\n\n1 2 a b cheap", ":3: \"cheap\" is not a number"),
        ("0 1 a b\n1 2 a b -inf", ":2: a cost must be a number between"),
        ("0 1 a b\n1 2 a", ":2: this arc has one label"),
        ("0 1 a b\n1 2 a b 1 2", ":2: an AT&T line has at most five fields"),
        ("0 1 a b\n1 2 <phi> x", ":2: a φ arc cannot write a symbol"),
        ("0 1 <phi> <phi>\n0 2 <phi> <phi>", ":2: a state may have only one φ arc"),
        ("0 1 a b\n1 2 @0@ <rho>", ":2: an arc that reads ε has no symbol"),
        ("0\t1\ta\tb\n1\t2\t\tb\t1", ":2: a field is empty"),
    ] {
        assert_refused(read(text, ""), cause);
    }
}
