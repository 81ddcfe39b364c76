//! Tables of pairs.

use phifst::formats::TableOptions;

use crate::reading::*;
use crate::support::Scratch;

#[track_caller]
fn assert_all_read_as(texts: &[&str], expected: &[(&str, &str, u32)]) {
    let wrong = texts.iter().map(|text| (text, pairs_of(text).map_err(|error| error.to_string())));
    let wrong = Vec::from_iter(wrong.filter(|(_, found)| *found != Ok(counted(expected))));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

const ONCE: [(&str, &str, u32); 3] = [("vnd", "und", 1), ("vber", "über", 1), ("frawe", "frau", 1)];

#[test]
fn the_separator_is_judged_by_the_whole_table() {
    assert_all_read_as(
        &[
            "place;original;normalized\n1r,1;vnd;und\n1r,2;vber;über\n1v,1;frawe;frau\n",
            "1r,1;vnd;und\n1r,2;vber;über\n1v,1;frawe;frau\n",
            "vnd,und,a;b;c\nvber,über,d;e;f\nfrawe,frau,g;h;i\n",
            "vnd;und;Case=Nom|Num=Sg\nvber;über;Case=Dat|Num=Pl\nfrawe;frau;Case=Nom|Num=Sg\n",
            "1r,1 vnd und\n1r,2 vber über\n1v,1 frawe frau\n",
            "vnd->und\nvber->über\nfrawe->frau\n",
            "vnd => und\nvber => über\nfrawe => frau\n",
            "vnd: und\nvber: über\nfrawe: frau\n",
            "vnd ||| und\nvber ||| über\nfrawe ||| frau\n",
            "| norm | dipl |\n| --- | :-- |\n| und | vnd |\n| über | vber |\n| frau | frawe |\n",
            "\"reg\" \"orig\"\n\"1\" \"und\" \"vnd\"\n\"2\" \"über\" \"vber\"\n\"3\" \"frau\" \"frawe\"\n",
        ],
        &ONCE,
    );
}

#[test]
fn ids_places_years_and_tags_are_neither_words_nor_counts() {
    assert_all_read_as(
        &[
            "id,orig,reg\nw1,vnd,und\nw2,vber,über\nw3,frawe,frau\n",
            "w1,vnd,und\nw2,vber,über\nw3,frawe,frau\n",
            "t1_a,t1_b,vnd,und\nt2_a,t2_b,vber,über\nt3_a,t3_b,frawe,frau\n",
            "source,original,normalized\nRIDGES,vnd,und\nRIDGES,vber,über\nAnselm,frawe,frau\n",
            "source,word,normalized\nRIDGES,vnd,und\nRIDGES,vber,über\nAnselm,frawe,frau\n",
            "Augsburg,vnd,und\nKöln,vber,über\nMainz,frawe,frau\n",
            "de,de,vnd,und\nde,de,vber,über\nde,de,frawe,frau\n",
            "vnd,und,1532\nvber,über,1487\nfrawe,frau,1611\n",
            "1\tvnd\tund\n2\tvber\tüber\n3\tfrawe\tfrau\n",
            "vnd,und,12\nvber,über,12\nfrawe,frau,14\n",
            ",orig,reg\n0,vnd,und\n1,vber,über\n2,frawe,frau\n",
            "orig,reg,page\nvnd,und,212\nvber,über,3\nfrawe,frau,17\n",
            "source id,target,source\n7,und,vnd\n90,über,vber\n2,frau,frawe\n",
            "vnd\tund\tund\nvber\tüber\tüberall\nfrawe\tfrau\tfräulein\n",
        ],
        &ONCE,
    );
    assert_all_read_as(
        &["w1,мир,mir,NOUN\nw2,да,da,PART\n"],
        &[("мир", "mir", 1), ("да", "da", 1)],
    );
    assert_all_read_as(&["l1ke,like,VERB\nt0,to,ADP\n"], &[("l1ke", "like", 1), ("t0", "to", 1)]);
}

#[test]
fn headers_are_known_in_several_languages() {
    let headers = [
        "norm\tdipl",
        "Forme normalisée\tForme originale",
        "forma moderna\tforma antigua",
        "normalizzato\toriginale",
        "correctie\tfout",
        "норма\tоригинал",
        "normForm\torigForm",
        "Normalisierung\tHandschrift",
        "# reg\torig",
        "Exported\t2024-05-01\nreg\torig",
    ];
    let texts = headers.map(|header| format!("{header}\nund\tvnd\nüber\tvber\nfrau\tfrawe\n"));
    assert_all_read_as(&texts.each_ref().map(String::as_str), &ONCE);
    assert_all_read_as(&["reg,orig\nund,vnd\nreg,orig\nüber,vber\nfrau,frawe\n"], &ONCE);
    for first in ["orignal\toriginal", "std\tstandard", "he came from a town\tto be sure"] {
        assert_eq!(pairs_of(&format!("{first}\nvp\tup")).unwrap().len(), 2, "{first}");
    }
}

#[test]
fn counts_are_read_in_one_way() {
    assert_all_read_as(
        &[
            "     30 vber\tyber\n   1000 vber\tüber\n",
            "  30 vber,yber\n1000 vber,über\n",
            "     30 vber yber\n   1000 vber über\n",
            "30 vber\tyber\n1000 vber\tüber\n",
            "Normalisierung;Original;Anzahl\nyber;vber;30\nüber;vber;1000\n",
            "original;normalized;count\nvber;yber;30\nvber;über;1.000\n",
            "original,normalized,count\nvber,yber,30\nvber,über,\"1,000\"\n",
            "original;normalized;fréquence\nvber;yber;30\nvber;über;1\u{202f}000\n",
            "original,normalized,n,percent\nvber,yber,30.0,2.9\nvber,über,1000.0,97.1\n",
            "vber\tyber\t30\nvber\tüber\t1000\n",
        ],
        &[("vber", "yber", 30), ("vber", "über", 1000)],
    );
    let in_the_order_of_the_text = "vnd,und,412\nvnd,und,3\n";
    assert_all_read_as(&[in_the_order_of_the_text], &[("vnd", "und", 1), ("vnd", "und", 1)]);
    assert_all_read_as(
        &["1 Kinges\t1 Kings\n2 daies\t2 days\n"],
        &[("1 Kinges", "1 Kings", 1), ("2 daies", "2 days", 1)],
    );
}

#[test]
fn json_has_pairs_in_many_forms() {
    assert_all_read_as(
        &[
            r#"{"vnd": "und", "vber": "\u00fcber", "frawe": "frau"}"#,
            r#"[["vnd", "und"], ["vber", "über"], ["frawe", "frau"]]"#,
            r#"[{"reg": "und", "orig": "vnd"}, {"orig": "vber", "reg": "über"},
                {"orig": "frawe", "reg": "frau", "more": [1]}]"#,
            "{\"src\": \"vnd\", \"tgt\": \"und\"}\n{\"src\": \"vber\", \"tgt\": \"über\"}\n{\"src\": \"frawe\", \"tgt\": \"frau\"}\n",
            r#"{"reg": ["und", "über", "frau"], "orig": ["vnd", "vber", "frawe"]}"#,
            r#"{"orig": {"0": "vnd", "1": "vber", "2": "frawe"}, "reg": {"0": "und", "1": "über", "2": "frau"}}"#,
            r#"{"version": 1, "pairs": [["vnd", "und"], ["vber", "über"], ["frawe", "frau"]]}"#,
            r#"{"name": "herbal", "pairs": {"vnd": "und", "vber": "über", "frawe": "frau"}}"#,
            r#"{"pairs": {"vnd": "und", "vber": "über", "frawe": "frau"}}"#,
            r#"{"columns": ["reg", "orig"], "data": [["und", "vnd"], ["über", "vber"], ["frau", "frawe"]]}"#,
        ],
        &ONCE,
    );
    let error = pairs_of("{\n\"vnd\": \"und\",\n}").unwrap_err();
    assert!(error.line() == Some(3) && error.to_string().contains("JSON"), "{error}");
}

#[test]
fn two_readings_are_both_shown() {
    for (text, shown) in [
        (
            "dipl,norm,modern\nvnd,unde,und\n",
            [r#""1,2"` reads "vnd" -> "unde""#, r#""1,3"` reads "vnd" -> "und""#],
        ),
        (
            "frau,frawen,frauen\ngehen,gieng,ging\n",
            [r#""frau" -> "frawen""#, r#""frawen" -> "frauen""#],
        ),
        ("мир,mir,вселенная\nда,da,угу\n", [r#""мир" -> "mir""#, r#""мир" -> "вселенная""#]),
        ("orig,reg,count,freq\nvnd,und,3,40\n", ["3 times", "40 times"]),
        ("a,a,b;c;c\n", [r#"`separator = ";"`"#, r#"`separator = ","`"#]),
    ] {
        let message = pairs_of(text).unwrap_err().to_string();
        assert!(shown.iter().all(|reading| message.contains(reading)), "{message}");
    }
}

#[test]
fn what_is_not_a_table_of_pairs_is_refused() {
    for (text, cause) in [
        ("word,count\nund,5\n", "no pairs"),
        ("      5 und\n      2 über\n", "no pairs"),
        ("orig,reg,count\nvnd,und,1,000\n", "needs quotes"),
        ("<?xml version=\"1.0\"?>\n<a b=\"c\"/>\n", "XML"),
        ("SQLite format 3\0", "SQLite"),
    ] {
        let message = pairs_of(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn no_column_is_left_out_in_silence() {
    let warnings = |text| warned(|| pairs_of(text).unwrap()).1;
    assert_eq!(warnings("orig,reg,count\nvnd,und,3\n"), "");
    assert!(warnings("id,orig,reg\nw1,vnd,und\n").contains(r#"left out column 1 ("id")"#));
    assert!(warnings("vnd,und\nvber,über,sic\nvp,up\n").contains(r#"left out column 3 ("sic")"#));
    assert!(warnings("vnd,um,1\nvnd,und,90\n").contains(r#"column 3 ("1") as the count"#));
    assert!(warnings("vnd,um,1\nvnd,und,3\n").contains("as the count"));
    assert!(warnings("('vnd', 'und')\n('vp', 'up')\n").contains("on every cell"));
    assert!(warnings("Handschrift,Lesung\nvnd,und\n").contains("`header = true`"));
    let file = Scratch::new();
    let chosen =
        || pairs_in(&file.write("p", "id,a,b\n1,vnd,und"), &TableOptions::new().columns("A,b"));
    let (pairs, warnings) = warned(chosen);
    assert_eq!((pairs.unwrap(), warnings.as_str()), (counted(&ONCE[..1]), ""));
}

#[test]
fn workbooks_are_tables() {
    let herbal = counted(&[("vnd", "und", 1200), ("vber", "über", 30), ("frawe", "Frau", 2)]);
    for name in ["herbal.xlsx", "herbal.xls", "herbal.ods"] {
        assert_eq!(pairs_in(&fixture(name), &TableOptions::new()).unwrap(), herbal, "{name}");
    }
    let (_, warnings) = warned(|| pairs_in(&fixture("herbal.xlsx"), &TableOptions::new()));
    assert!(warnings.contains(r#"left out "Notes""#), "{warnings}");
    let plain = pairs_in(&fixture("pairs.xlsx"), &TableOptions::new()).unwrap();
    assert!(plain.contains(&("frawe".into(), "frau".into(), 1)), "{plain:?}");

    let several = fixture("two-tables.xlsx");
    let error = pairs_in(&several, &TableOptions::new()).unwrap_err();
    assert!(error.settings().any(|setting| setting.name() == "sheet"), "{error}");
    assert_eq!(pairs_in(&several, &TableOptions::new().sheet("pairs")).unwrap(), herbal);
    assert_eq!(pairs_in(&several, &TableOptions::new().sheet("3")).unwrap().len(), 1);
}

#[test]
fn a_damaged_workbook_is_an_error_or_a_table() {
    let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(1));
    for name in ["herbal.xlsx", "herbal.xls", "herbal.ods"] {
        let whole = std::fs::read(fixture(name)).unwrap();
        for _ in 0..60 {
            let mut bytes = whole.clone();
            bytes[random.usize(8..whole.len())] = random.u8(..);
            bytes.truncate(random.usize(whole.len() / 2..2 * whole.len()));
            if let Err(error) = pairs_in(&scratch.write(name, bytes), &TableOptions::new()) {
                assert!(error.file().is_some_and(|file| file.ends_with(name)), "{error}");
            }
        }
    }
}
