//! Word lists.

use crate::reading::*;
use crate::support::assert_refused;

#[track_caller]
fn assert_all_have(texts: &[&str], words: &[(&str, Option<f64>)]) {
    let outcome = |text| list_of(text, "").map(|model| has_counts(&model, words));
    let wrong = texts.iter().map(|text| (text, outcome(text).map_err(|error| error.to_string())));
    let wrong = Vec::from_iter(wrong.filter(|(_, outcome)| *outcome != Ok(true)));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn counts_are_found_among_other_columns() {
    assert_all_have(
        &[
            "der|5000\nNew York|400\nund|30\n",
            "der: 5,000\nNew York: 400\nund: 30\n",
            "der=5000\nNew York=400\nund=30\n",
            "der 5\u{a0}000\nNew York 400\nund 30\n",
            "   5000 der\n    400 New York\n     30 und\n",
            "1\tder\t5000\n2\tNew York\t400\n3\tund\t30\n",
            "7\tder\tder\t5000\n101\tNew York\tnew york\t400\n950\tund\tund\t30\n",
            "1) der 5000\n2) New York 400\n3) und 30\n",
            "1 der 5000\n2 New York 400\n3 und 30\n",
            "und,30,3\nNew York,400,2\nder,5000,1\n",
            "der;5.000;1532\nNew York;400;1664\nund;30;1487\n",
            "der\tART\t5000\nNew York\tNE\t400\nund\tKON\t30\n",
            "w1,der,5000,0.92\nw2,New York,400,0.07\nw3,und,30,0.01\n",
            "Rang;Wort;Häufigkeit\n1;der;5000\n2;New York;400\n3;und;30\n",
            "lemma,word,freq,year\nd,der,5000,1\nn,New York,400,9\nu,und,30,4\n",
            "palabra,frecuencia\nder,5000\nNew York,400\nund,30\n",
            "Word\tFREQcount\tCDcount\tFREQlow\tSUBTLWF\tLg10WF\nder\t5000\t9\t70\t92.1\t3.7\n\
             New York\t400\t8\t0\t7.4\t2.6\nund\t30\t2\t30\t0.5\t1.5\n",
            "Spelling,BNC_freq,FreqCount,LogFreq(Zipf),DomPoS\nder,1,5000,6.1,det\n\
             New York,2,400,5.0,name\nund,9,30,3.9,conj\n",
            "{\n \"der\": 5000,\n \"New York\": 400,\n \"und\": 30\n}\n",
            r#"{"der": 1.250, "New York": 0.1, "und": 0.0075}"#,
            r#"[["der", 5000], ["New York", 400], ["und", 30]]"#,
            r#"[{"id": 9, "word": "der", "count": 5000}, {"id": 2, "word": "New York", "count": 400},
                {"id": 70, "word": "und", "count": 30}]"#,
            r#"{"der": {"count": 5000}, "New York": {"count": 400}, "und": {"count": 30}}"#,
        ],
        &[("der", Some(5000.0)), ("New York", Some(400.0)), ("und", Some(30.0))],
    );
    let tagged =
        ["the DET 500\ncat NOUN 20\n", "1 500 the det\n2 20 cat n\n3 0 of prep\n4 0 a det"];
    assert_all_have(&tagged[..1], &[("the", Some(500.0)), ("cat", Some(20.0))]);
    assert_eq!(list_of(tagged[1], "").unwrap().lookup("cat", 1).unwrap().results.len(), 1);
    let tally = "      1 the\n      2 of\n      3 and\n";
    assert_all_have(&[tally], &[("the", Some(1.0)), ("of", Some(2.0)), ("and", Some(3.0))]);
}

#[test]
fn ranks_ids_and_years_are_no_counts() {
    let lists = [
        "rank,word\n1,the\n2,of\n3,and\n4,zebra\n",
        "1\tthe\n2\tof\n3\tand\n4\tzebra\n",
        "the 1\nof 2\nand 3\nzebra 4\n",
        "1. the\n2. of\n3. and\n4. zebra\n",
        "word;year\nthe;900\nof;700\nand;725\nzebra;1600\n",
        "the,1150\nof,1200\nand,1125\nzebra,1600\n",
        "id,word\nw7,the\nw9,of\nw2,and\nw1,zebra\n",
        "the\tDET\nof\tADP\nand\tCCONJ\nzebra\tNOUN\n",
        r#"{"the": 0, "of": 1, "and": 2, "zebra": 3}"#,
    ];
    let words = ["the", "of", "and", "zebra"].map(|word| (word, None));
    assert_all_have(&lists, &words);
    for list in lists {
        assert!(warned(|| list_of(list, "")).1.contains("left out column"), "{list}");
    }
    assert_all_have(
        &[r#"["the", "of", "and", "zebra"]"#, r#"{"words": ["the", "of", "and", "zebra"]}"#],
        &words,
    );
}

#[test]
fn marks_without_numbers_are_part_of_the_words() {
    for words in [["Haus|tür", "Haus|dach"], ["10:30", "11:45"], ["[", "[sic]"], ["\"a\"b", "{"]] {
        assert_all_have(&[&words.join("\n")], &words.map(|word| (word, None)));
    }
    assert_all_have(&["\",1\nthe,2\n\",1\n"], &[("\"", Some(2.0)), ("the", Some(2.0))]);
    assert!(warned(|| list_of("cat (3)\ndog (1)\n", "")).1.contains("`separator`"));
}

#[test]
fn a_doubt_is_refused_with_both_readings_and_settled_by_a_key() {
    let list = "the,50,7\nof,4,90\nand,300,12\n";
    assert_refused(
        list_of(list, ""),
        r#"`columns = "1,2"` reads the word "the" with the count 50"#,
    );
    assert_refused(list_of(list, ""), r#"`columns = "1,3"` reads the word "the" with the count 7"#);
    let counts = [("the", Some(7.0)), ("of", Some(90.0)), ("and", Some(12.0))];
    assert!(has_counts(&list_of(list, "columns = '1,3'").unwrap(), &counts));
    assert!(has_counts(&list_of("the/7\nof/90\nand/12", "separator = '/'").unwrap(), &counts));
    assert_refused(list_of("word,count\n,3\n,1\n", ""), "no words");
    assert_refused(list_of("```json\n[\"the\"]\n```\n", ""), "Markdown");
    assert!(warned(|| list_of("1 the\n2 of\n", "")).1.contains("as the count"));
    assert_refused(list_of("der 12 000\nund 30\n", ""), "spaces between its digits");
    assert_refused(list_of("[[stage]]\ntype = 'words'\n", ""), "a manifest");
}

#[test]
fn a_fraction_in_a_workbook_has_no_thousands() {
    let model = list_in(&fixture("two-tables.xlsx"), "sheet = 'Words'").unwrap();
    assert!(has_counts(&model, &[("und", Some(3.0)), ("über", Some(1.0))]));
}
