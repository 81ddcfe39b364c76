//! Machines whose labels are the bytes of UTF-8.

use phifst::Model;

use crate::support::*;

#[test]
fn rewrite_rules_give_pynini_s_answers_as_text() {
    for name in ["rewrite", "rewrite-valid"] {
        assert_answers_as_recorded(&open(&format!("{name}.fst.gz"), "labels = 'bytes'"), name);
    }
    assert_refused(Model::load(fixture("rewrite.fst.gz")), "--labels bytes");
}

#[test]
fn a_stage_over_characters_reads_what_one_over_bytes_writes() {
    let scratch = Scratch::new();
    let lexicon = scratch.write("lexicon", "0 1 ø\n1 2 €\n2");
    let model = cascade(&[(&fixture("rewrite.fst.gz"), "labels = 'bytes'"), (&lexicon, "")]);
    assert_eq!(answers(&model.unwrap(), "ö€"), answers_of(&[("ø€", 0.0)]));
}

#[test]
fn rho_and_phi_work_on_single_bytes() {
    // Each byte costs 1, but the two of ä cost 0.25 and 0.5.
    let text = "0 0 1000 1000 1\n0 1 195 195 0.25\n1 0 164 164 0.5\n1 0 1001 1001 2\n0";
    let model = read(text, "labels = 'bytes'\nrho = 1000\nphi = 1001").unwrap();
    assert_eq!(answers(&model, "xäö€😀"), answers_of(&[("xäö€😀", 1.0 + 0.75 + 3.25 + 3.0 + 4.0)]));
}

#[test]
fn a_code_point_is_not_a_byte() {
    assert_refused(read("0 1 955 955\n1", "labels = 'bytes'"), "label 955 is not a byte");
}

const LETTERS: [&str; 5] = ["a", "ä", "ö", "€", "Ф"];

/// Source, target, input, output and cost; 0 is ε.
type ByteArc = (usize, usize, u8, u8, f64);

/// Paths that rewrite random strings, with their bytes aligned anyhow, and perhaps a loop that
/// copies every byte. State 0 is the start and the end.
fn random_arcs(random: &mut fastrand::Rng) -> Vec<ByteArc> {
    let mut arcs = Vec::new();
    if random.bool() {
        arcs.extend((1..=255).map(|byte| (0, 0, byte, byte, 0.0)));
    }
    let mut states = 1;
    for _ in 0..4 {
        let mut side = |least| -> Vec<u8> {
            let count = random.usize(least..3);
            (0..count).flat_map(|_| random.choice(LETTERS).unwrap().bytes()).collect()
        };
        let (mut input, mut output) = (side(1), side(0));
        let length = input.len().max(output.len()) + random.usize(..2);
        for bytes in [&mut input, &mut output] {
            while bytes.len() < length {
                bytes.insert(random.usize(..=bytes.len()), 0);
            }
        }
        for index in 0..length {
            let source = if index == 0 { 0 } else { states + index };
            let target = if index + 1 == length { 0 } else { states + index + 1 };
            arcs.push((source, target, input[index], output[index], random.u8(..4).into()));
        }
        states += length;
    }
    arcs
}

fn walk(arcs: &[ByteArc], state: usize, rest: &[u8], path: (Vec<u8>, f64), found: &mut Answers) {
    if let (0, [], Ok(text)) = (state, rest, str::from_utf8(&path.0)) {
        let best = found.entry(text.to_owned()).or_insert(path.1);
        *best = best.min(path.1);
    }
    for &(_, target, input, output, cost) in arcs.iter().filter(|arc| arc.0 == state) {
        if let Some(rest) = if input == 0 { Some(rest) } else { rest.strip_prefix(&[input]) } {
            let written = path.0.iter().copied().chain((output != 0).then_some(output));
            walk(arcs, target, rest, (written.collect(), path.1 + cost), found);
        }
    }
}

#[test]
fn random_machines_agree_with_a_walk_over_the_bytes() {
    let words = strings(&[&LETTERS[..], &["😀"]].concat(), 2);
    let mut answered = 0;
    for seed in 0..60 {
        let arcs = random_arcs(&mut fastrand::Rng::with_seed(seed));
        let line = |(from, to, input, output, cost): &ByteArc| {
            format!("{from} {to} {input} {output} {cost}\n")
        };
        let text = arcs.iter().map(line).collect::<String>() + "0\n";
        let model = read(text, "labels = 'bytes'").unwrap();
        for word in &words {
            let mut expected = Answers::new();
            walk(&arcs, 0, word.as_bytes(), (Vec::new(), 0.0), &mut expected);
            assert_eq!(answers(&model, word), expected, "seed {seed}, {word}");
            answered += usize::from(expected.len() > 1);
        }
    }
    assert!(answered > 100);
}
