//! TEI as editions have it.

use phifst::{Decision, DocumentOptions, Markup, TeiOutput};

use crate::support::{assert_changes, normalized, options};

fn xml() -> DocumentOptions {
    options(Markup::Xml)
}

#[test]
fn markup_within_a_word_keeps_its_place() {
    assert_changes(
        &xml(),
        &[
            "<l><hi rend='v'>⟦V|U⟧</hi>nto mor<lb break='no'/>ta⟦ll|l⟧</l>",
            "<l>mor\n  <pb n='2'/>\n  <lb break='no'/>\n ta⟦ll|l⟧</l>",
            "<l>mor¬<lb break='no'/>ta⟦ll|l⟧ mor<pb/>ta⟦ll|l⟧ mor<lb/>tall</l>",
            "<l>mor-\n <lb break='no'/>ta⟦ll|l⟧ mor-<lb/>ta⟦ll|l⟧</l>",
            "<l>⟦som|some⟧<g ref='char:EOLhyphen'/>\n<pb/><fw type='catch'>vs</fw>\nthing</l>",
            "<l>co<g ref='char:cmbAbbrStroke'>⟦\u{304}|m⟧</g>position</l>",
            "<l>mor<note>⟦v|u⟧s</note>ta⟦ll|l⟧ mor<!-- vs --><?pi vs?>ta⟦ll|l⟧</l>",
            "<l>mor<del>v</del><add>ta⟦ll|l⟧</add></l>",
            "<t:l xmlns:t='urn:t'>mor<t:lb break='no'/>ta⟦ll|l⟧</t:l>",
            "<l>mor<own>ta⟦ll|l⟧</own></l>",
            "<l><own>mor</own>ta⟦ll|l⟧</l>",
            "<data><a>mor</a><b>tall</b></data>",
            "<lg><l>mor</l><l>tall</l></lg>",
            "<l><w>mor</w><w>tall</w></l>",
        ],
    );
}

#[test]
fn what_cannot_be_judged_stays() {
    assert_changes(
        &xml(),
        &[
            "<TEI><teiHeader><title>vs</title></teiHeader><text>⟦v|u⟧s</text></TEI>",
            "<l><foreign>vt</foreign> v<gap><desc>vs</desc></gap>s ⟦v|u⟧s v<g ref='#que'/></l>",
            "<l>v<choice><sic/><corr>v</corr></choice>s <choice><orig>vs</orig><reg>vs</reg></choice></l>",
            "<text xml:lang='la'>vt <q xml:lang='eng'>⟦v|u⟧s</q> vt <q xml:lang='en-GB'>⟦v|u⟧s</q></text>",
            "<l><w norm='x'>vs</w> <w part='I'>vs</w> vs<lb break='maybe'/>vs</l>",
            "<lg><l>vs<lb break='no'/></l><l><lb break='no'/>vs</l></lg>",
        ],
    );
    let latin = normalized("<text xml:lang='la'>vt</text>", &xml());
    assert!(latin.warnings[0].message.contains("\"la\""));
}

#[test]
fn the_user_names_further_elements() {
    let options = xml().skip("tei:persName").skip("speaker").inline("foreign");
    let case = "<sp><speaker>Vs</speaker><persName>Vs</persName> <foreign>⟦v|u⟧s</foreign></sp>";
    assert_changes(&options, &[case]);
}

#[test]
fn a_note_does_not_interrupt_the_sentence() {
    let source = "<p>é <hi>V</hi>n<note>a vp</note>to</p>";
    let words = normalized(source, &xml()).words;
    let inputs: Vec<_> = words.iter().map(|word| word.input.as_str()).collect();
    assert_eq!(inputs, ["é", "Vnto", "a", "vp"]);
    assert_eq!(&source[words[1].bytes.clone()], "V</hi>n<note>a vp</note>to");
    assert_eq!(words[3].chars, 24..26);
}

#[test]
fn choice_wraps_whole_elements() {
    assert_changes(
        &xml().tei(TeiOutput::Choice),
        &[
            "<l>⟦|<choice><orig>⟧<hi>V</hi>nto⟦|</orig><reg>Unto</reg></choice>⟧</l>",
            "<l><hi>⟦|<choice><orig>⟧vs⟦|</orig><reg>us</reg></choice>⟧</hi></l>",
            "<l>⟦|<choice><orig>⟧mor-<lb break='no'/>tall⟦|</orig><reg>mortal</reg></choice>⟧</l>",
            "<t:l xmlns:t='urn:t'>⟦|<t:choice><t:orig>⟧vs⟦|</t:orig><t:reg>us</t:reg></t:choice>⟧</t:l>",
        ],
    );
    assert_changes(
        &xml().tei(TeiOutput::Choice).cert(true).resp("#a\"b"),
        &[
            r##"<l>⟦|<choice><orig>⟧wilbe⟦|</orig><reg cert="1.00" resp="#a&quot;b">will be</reg></choice>⟧</l>"##,
        ],
    );
}

#[test]
fn norm_uses_the_tokens_that_the_text_has() {
    assert_changes(
        &xml().tei(TeiOutput::Norm).resp("#m"),
        &[
            r##"<l>⟦|<w norm="us" resp="#m">⟧vs⟦|</w>⟧ <w>it</w></l>"##,
            r##"<l><w lemma='we'⟦| norm="Us" resp="#m"⟧><hi>V</hi>s</w><pc>.</pc></l>"##,
            r##"<l><w resp='#ed'⟦| norm="up/us"⟧> vp/vs </w></l>"##,
            r##"<l>⟦|<w norm="&amp;c&lt;&quot;_%" resp="#m">⟧etc⟦|</w>⟧</l>"##,
        ],
    );
}

#[test]
fn a_word_that_cannot_be_wrapped_is_reported() {
    for tei in [TeiOutput::Choice, TeiOutput::Norm] {
        let source = "<l>\n<hi>go V</hi>nto <![CDATA[ vs ]]></l>";
        let document = normalized(source, &xml().tei(tei));
        assert_eq!(document.output, source);
        let places: Vec<_> = document.warnings.iter().map(|at| (at.line, at.column)).collect();
        assert_eq!(places, [(2, 8), (2, 28)]);
        assert!(document.warnings[0].message.contains("\"Unto\""));
        assert_eq!(document.words[1].decision, Decision::Skipped);
    }
}
