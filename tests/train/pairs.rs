use phifst::Result;
use phifst::train::Pairs;

fn read(bytes: impl AsRef<[u8]>) -> Result<Pairs> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Pairs::read(&file, None)
}

fn assert_reads(text: &str, expected: &[(&str, &str, u32)]) {
    assert_eq!(read(text).unwrap().iter().collect::<Vec<_>>(), expected, "{text:?}");
}

#[test]
fn every_way_of_saving_gives_the_same_pairs() {
    let expected = [("vnd", "und", 1), ("fuͤr", "für", 1)];
    for text in [
        "vnd\tund\nfuͤr\tfür",
        "\u{feff}vnd\tund\r\n\r\n\t\r\nfuͤr \t fu\u{308}r\r\n",
        "vnd,und\nfuͤr,für\n,\n",
        "sep=;\nOriginal;Normalized\nvnd;und\nfuͤr;für\n",
        "\"vnd\", \"und\"\n\"fuͤr\", \"für\"\n",
        "vnd  und\nfuͤr für\n",
        "vnd\tund\tKON, 1\nfuͤr\tfür\tAPPR, 2\n",
        "vnd,und,\"a note, on\ntwo lines\"\nfuͤr,für,\n",
        "vnd\tKON\tund\nfuͤr\tAPPR\tfür\n",
        "Original;Modernisiert\nvnd;und\nfuͤr;für\n",
        "1;vnd;und\n2;fuͤr;für\n",
        "page,modern form,old form\n1r,und,vnd\n1v,für,fuͤr\n",
        "# from the herbal, 1532\nvnd\tund\nfuͤr\tfür\n",
        "My pairs\n\nword\tcorrection\nvnd\tund\nfuͤr\tfür\n",
    ] {
        assert_reads(text, &expected);
    }
    let utf16: Vec<u8> =
        "\u{feff}vnd\tund\r\nfuͤr\tfür".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(utf16).unwrap().iter().collect::<Vec<_>>(), expected);
}

#[test]
fn punctuation_is_a_token_between_tabs() {
    assert_reads(
        "\"\t\"\n,\t,\n#\t#\n\"\"\"a\"\tb c",
        &[("\"", "\"", 1), (",", ",", 1), ("#", "#", 1), ("\"a", "b c", 1)],
    );
}

#[test]
fn a_first_pair_is_not_taken_for_a_header() {
    for first in ["to\tto", "form\tfrom", "olde\told", "rigth\tright", "to-morrow\tto morrow"] {
        assert_eq!(read(format!("{first}\nvp\tup")).unwrap().iter().len(), 2, "{first}");
    }
}

#[test]
fn a_count_needs_a_header() {
    assert_reads("source,target,count\nye,the,12\nye,yea,0\n", &[("ye", "the", 12)]);
    assert_reads("ye,the,12\n", &[("ye", "the", 1)]);
}

#[test]
fn half_filled_lines_are_listed() {
    assert_eq!(read("a,b\n\nc,\n,d\ne,f").unwrap().skipped_lines(), [3, 4]);
}

#[test]
fn faults_name_their_line() {
    for (text, line, cause) in [
        ("a\tb\n\nc d\ne\tf", Some(3), "expected two columns"),
        ("a,b\n\nc,d,\"note\ne,f\n", Some(3), "never closed"),
        ("a,b\n\",\nc,\"\nd,e", Some(2), "quotation mark"),
        ("old,new,count\na,b,1.5", Some(2), "whole number"),
        ("a b\nc d e\nf g", Some(2), "tabs"),
        ("one\ntwo\n", None, "no pairs"),
        ("", None, "no pairs"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.to_string().contains(cause) && error.file().is_some(), "{text:?}: {error}");
        assert_eq!(error.line(), line, "{text:?}");
    }
}
