//! XML's syntax, its encodings and its limits.

use phifst::{DocumentOptions, ErrorKind, Markup, Result};

use crate::support::{assert_changes, normalizer, options, xmllint};

fn rewritten(source: &[u8]) -> Result<Vec<u8>> {
    let mut output = Vec::new();
    normalizer().rewrite_document(source, &mut output, &DocumentOptions::new())?;
    Ok(output)
}

#[test]
fn all_but_the_changed_letters_stays() {
    assert_changes(
        &options(Markup::Xml),
        &[
            "\u{feff}<?xml version='1.0'?>\r\n<p  n = 'vs' >⟦v|u⟧s\r\n&amp; ⟦&#x76;|u⟧&#115;</p >\r\n",
            "<p>goodne⟦&#x17F;&#x17F;e|ss⟧ <![CDATA[⟦v|u⟧s & <b>]]></p>",
            "<p>⟦etc|&amp;c&lt;\"_%⟧ <![CDATA[⟦etc|&c<\"_%⟧]]></p>",
            "<!DOCTYPE p [<!-- vs > --><!ENTITY s 'ſ'><!ENTITY n 'vs vs'>]><p>goodne⟦&s;&s;e|ss⟧ &n;</p>",
            "<!DOCTYPE p SYSTEM 'missing.dtd'><p>⟦v|u⟧&eacute; v&own;</p>",
            "<!DOCTYPE p [<!ENTITY e SYSTEM 'missing.txt'>]><p>&e; ⟦v|u⟧s</p>",
            "<html><body><p>⟦v|u⟧s <code>vs</code></p><pre>vs</pre></body></html>",
        ],
    );
}

#[test]
fn the_declared_encoding_is_kept() {
    let document = |label: &str, text: &[u8]| {
        [format!("<?xml version='1.0' encoding='{label}'?><p>").as_bytes(), text, b"</p>"].concat()
    };
    for (label, source, expected) in [
        ("ISO-8859-1", &b"v\xe9 longs"[..], &b"u\xe9 &#x17F;\xe9&#x2019;"[..]),
        ("windows-1252", b"longs", b"&#x17F;\xe9\x92"),
        ("US-ASCII", b"longs", b"&#x17F;&#xE9;&#x2019;"),
        ("Shift_JIS", b"\x82\xa0 vs", b"\x82\xa0 us"),
    ] {
        assert_eq!(rewritten(&document(label, source)).unwrap(), document(label, expected));
    }
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let source = "\u{feff}<?xml version='1.0' encoding='UTF-16'?><p>😀 vs</p>";
    assert_eq!(rewritten(&utf16(source)).unwrap(), utf16(&source.replace("vs", "us")));
    assert_eq!(rewritten(&document("UTF-8", b"\n\xe9")).unwrap_err().line(), Some(2));
    // This is a second code for a character, which would be written with its first.
    assert!(rewritten(&document("Shift_JIS", b"\x87\x90")).is_err());
}

#[test]
fn a_fault_is_named_with_its_line() {
    let faults = [
        "</q>",
        "<q>",
        "a & b",
        "a < b",
        "&nbsp;",
        "&#0;",
        "\u{1}",
        "]]>",
        "<q a=b/>",
        "<q a='<'/>",
        "<q a='1' a='2'/>",
        "<q a='1'b='2'/>",
        "<q a='&'/>",
        "<1/>",
        "<!-- a -- b -->",
        "<!-- a",
        "<![CDATA[",
        "</p><p>",
        "</p>a<!--",
        "<?xml version='1.0'?>",
        "<!DOCTYPE p>",
        "<q a='",
    ];
    let filler = "<pb/>\n<pb/>\r\n<pb/>\r".repeat(3333);
    for fault in faults {
        let error = rewritten(format!("<?xml version='1.0'?><p>{filler}{fault}</p>").as_bytes());
        let error = error.expect_err(fault);
        assert_eq!((error.kind(), error.line()), (ErrorKind::Invalid, Some(10_000)), "{error}");
    }
}

#[test]
fn damaged_documents_get_the_verdict_of_xmllint() {
    let sound = "<p a='b&amp;c' d=\"e\">f<!-- g --><q/><![CDATA[h]]>&#105;<?j k?><l>m</l></p>";
    let mut random = fastrand::Rng::with_seed(1);
    let damage = |_| {
        let (mut text, place) = (sound.to_owned(), random.usize(..sound.len()));
        let put = random.choice(["", "<", ">", "&", "'", "\"", " ", "/", "-", "]", "=", "1", "?"]);
        text.replace_range(place..place + random.usize(..2), put.unwrap());
        text
    };
    let documents: Vec<_> = (0..1500).map(damage).collect();
    let mut normalizer = normalizer();
    for (document, is_sound) in documents.iter().zip(xmllint(&documents).unwrap_or_default()) {
        let outcome = normalizer.analyze_document(document, &options(Markup::Xml));
        assert_eq!(outcome.is_ok(), is_sound, "{document}");
    }
}

#[test]
fn nesting_and_entities_have_limits() {
    let entity = |level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10));
    let laughs: String = (1..=9).map(entity).collect();
    for source in [
        format!("<!DOCTYPE p [<!ENTITY e0 'ha'>{laughs}]><p>&e9;</p>"),
        format!("<!DOCTYPE p [<!ENTITY e0 'ha'>{laughs}]><p a='&e9;'/>"),
        "<!DOCTYPE p [<!ENTITY a '&b;'><!ENTITY b '&a;'>]><p>&a;</p>".to_owned(),
        format!("<TEI>{}", "<hi>".repeat(1000)),
    ] {
        assert_eq!(rewritten(source.as_bytes()).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn output_flows_before_a_long_paragraph_has_ended() {
    let source = format!(
        "<TEI><p>{}",
        format!("mortall <hi>v</hi>s<note>vp</note> {} ", "1".repeat(200)).repeat(3000)
    );
    let mut output = Vec::new();
    let outcome =
        normalizer().rewrite_document(source.as_bytes(), &mut output, &options(Markup::Xml));
    assert!(outcome.unwrap_err().to_string().contains("ends before <p> is closed"));
    let expected = source.replace("mortall", "mortal").replace('v', "u");
    assert!(output.len() > expected.len() / 3 && expected.as_bytes().starts_with(&output));
}
