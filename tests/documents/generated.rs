//! Properties of every output, on seeded random editions.

use fastrand::Rng;
use phifst::{Markup, Model, Normalizer, TeiOutput};

use crate::support::{normalizer, options, xmllint};

const TEXTS: [&str; 20] = [
    "vs",
    "V",
    "nto",
    "mor",
    "tall",
    "wilbe",
    "loue",
    "etc",
    "the",
    "haue",
    " ",
    " ",
    " ",
    "\r\n",
    ", ",
    "-",
    "&amp;",
    "&#x76;",
    "<![CDATA[vp]]>",
    "<!-- vs -->",
];
const EMPTY: [&str; 7] = [
    "<lb/>",
    "<lb break='no'/>",
    "<pb/>",
    "<gap/>",
    "<g ref='char:EOLhyphen'/>",
    "<choice ><sic>vs</sic><corr>vp</corr></choice >",
    "<own/>",
];
/// The space in an end tag tells the edition's elements from those that are added.
const ELEMENTS: [&str; 9] = ["hi", "hi", "seg", "note", "foreign", "w", "l", "own", "del"];

fn content(random: &mut Rng, depth: usize) -> String {
    let length = random.usize(..12 - 3 * depth);
    let part = |_| match random.usize(..10) {
        0 => random.choice(EMPTY).unwrap().to_owned(),
        1 | 2 if depth < 3 => {
            let name = random.choice(ELEMENTS).unwrap();
            format!("<{name} n='1'>{}</{name} >", content(random, depth + 1))
        }
        _ => random.choice(TEXTS).unwrap().to_owned(),
    };
    (0..length).map(part).collect()
}

fn without(text: &str, start: &str, end: &str) -> String {
    let mut parts = text.split(start);
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |kept, part| kept + part.split_once(end).unwrap().1)
}

fn without_additions(output: &str) -> String {
    let output = without(output, "</orig><reg", "</choice>").replace("<choice><orig>", "");
    without(&without(&output, "<w norm=", ">").replace("</w>", ""), " norm=\"", "\"")
}

fn tags(document: &str) -> Vec<&str> {
    let tags = document.split('<').skip(1).filter(|tag| !tag.starts_with("![CDATA["));
    tags.map(|tag| tag.split('>').next().unwrap()).collect()
}

fn assert_properties(mut normalizer: Normalizer, rounds: u64) {
    let (mut outputs, mut changed) = (Vec::new(), 0);
    for seed in 0..rounds {
        let source = format!("<p>{}</p>", content(&mut Rng::with_seed(seed), 0));
        for tei in [TeiOutput::Replace, TeiOutput::Choice, TeiOutput::Norm] {
            let options = options(Markup::Xml).tei(tei);
            let output = normalizer.analyze_document(&source, &options).unwrap().output;
            let mut streamed = Vec::new();
            normalizer.rewrite_document(source.as_bytes(), &mut streamed, &options).unwrap();
            assert_eq!(String::from_utf8(streamed).unwrap(), output);
            if tei == TeiOutput::Replace {
                assert_eq!(tags(&output), tags(&source));
            } else {
                assert_eq!(without_additions(&output), source);
                assert_eq!(
                    normalizer.analyze_document(&output, &options).unwrap().output,
                    output,
                    "{source}"
                );
            }
            changed += u64::from(output != source);
            outputs.push(output);
        }
    }
    assert!(changed > rounds / 2);
    for (output, is_sound) in outputs.iter().zip(xmllint(&outputs).unwrap_or_default()) {
        assert!(is_sound, "{output}");
    }
}

#[test]
fn additions_can_be_removed_and_are_made_once() {
    assert_properties(normalizer(), 1500);
}

#[test]
fn the_same_holds_for_a_model_that_reads_context() {
    assert_properties(Normalizer::new(&Model::load("early-modern-en").unwrap()), 150);
}
