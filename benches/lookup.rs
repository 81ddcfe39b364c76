//! Lookups, compiling and opening, on a made-up language, so that no outside data is needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use fastrand::Rng;
use phifst::fst::Fst;
use phifst::grammar::{Editor, Lexicon, Ngram};
use phifst::{Model, Options, Strategy};
use priority_queue::PriorityQueue;

const CONSONANTS: &[u8] = b"tnsrldhcmfpgwbvk";
const VOWELS: &[u8] = b"eaoiu";
const QUERIES: usize = 100;

/// Earlier letters are more frequent.
fn letter(random: &mut Rng, letters: &[u8]) -> char {
    letters[random.usize(..letters.len()).min(random.usize(..letters.len()))].into()
}

fn words(count: usize, syllables: usize) -> Vec<String> {
    let mut random = Rng::with_seed(1);
    let mut word = || {
        let pattern = [CONSONANTS, VOWELS].into_iter().cycle();
        let length = random.usize(syllables..=3 * syllables);
        pattern.take(length).map(|letters| letter(&mut random, letters)).collect()
    };
    (0..count).map(|_| word()).collect()
}

/// Some of the words, each with one letter changed.
fn misspellings(words: &[String]) -> Vec<String> {
    let mut random = Rng::with_seed(2);
    let misspell = |word: &String| {
        let place = random.usize(..word.len());
        format!("{}{}{}", &word[..place], letter(&mut random, CONSONANTS), &word[place + 1..])
    };
    words.iter().take(QUERIES).map(misspell).collect()
}

fn lexicon(words: &[String]) -> Fst {
    let zipf = |lexicon: Lexicon, (rank, word): (u32, &String)| {
        lexicon.counted_word(word, 1e9 / f64::from(rank))
    };
    (1..).zip(words).fold(Lexicon::new(), zipf).build().unwrap()
}

fn behind_editor(editor: Editor, stage: Fst) -> Model {
    let editor = editor.insert(8.0).delete(8.0).substitute(9.0).transpose(8.0).alphabet_of(&stage);
    Model::builder().stage("editor", editor.build().unwrap()).stage("words", stage).build().unwrap()
}

fn speller(words: &[String]) -> Model {
    behind_editor(Editor::new().max_edits(2), lexicon(words))
}

fn time_lookups(
    criterion: &mut Criterion,
    name: &str,
    model: &Model,
    queries: &[String],
    cases: &[(&str, Options)],
) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(queries.len() as u64)).sample_size(10);
    let mut searcher = model.searcher();
    for (case, options) in cases {
        group.bench_function(*case, |bencher| {
            bencher.iter(|| {
                for word in queries {
                    black_box(searcher.lookup(word, options).unwrap());
                }
            });
        });
    }
}

fn lookups(criterion: &mut Criterion) {
    let k = |k| Options::new().k(k).max_steps(0);
    let by_k = [("k=1", k(1)), ("k=10", k(10)), ("k=100", k(100))];
    for (name, count, syllables) in
        [("speller", 100_000, 4), ("a million words", 1_000_000, 4), ("long words", 100_000, 40)]
    {
        let words = words(count, syllables);
        time_lookups(criterion, name, &speller(&words), &misspellings(&words), &by_k);
    }
    let words = words(100_000, 4);
    let queries = misspellings(&words);
    time_lookups(
        criterion,
        "speller",
        &speller(&words),
        &queries,
        &[("dijkstra", k(1).strategy(Strategy::Dijkstra))],
    );
    let model = behind_editor(Editor::new(), Ngram::new(5).build(&words).unwrap());
    let cases = [("k=1", k(1)), ("k=10", k(10)), ("approximate", k(1).approximate(8.0))];
    time_lookups(criterion, "language model", &model, &queries, &cases);
}

fn compiling(criterion: &mut Criterion) {
    let words = words(100_000, 4);
    let bytes = speller(&words).to_bytes().unwrap();
    let mut group = criterion.benchmark_group("model");
    group.sample_size(10);
    group.bench_function("compile", |bencher| bencher.iter(|| speller(&words)));
    group.bench_function("open", |bencher| bencher.iter(|| Model::from_bytes(&bytes).unwrap()));
}

/// The frontier's pattern of use: three pushes for every two pops, with rising keys that are never
/// lowered. It is why the search has a plain heap in place of a queue with decrease-key.
fn queues(criterion: &mut Criterion) {
    const PUSHES: u32 = 3000;
    let mut random = Rng::with_seed(3);
    let keys: Vec<(i64, u32)> =
        (0..PUSHES).map(|path| (i64::from(path) + random.i64(0..5000), path)).collect();
    let mut group = criterion.benchmark_group("queue");
    group.throughput(Throughput::Elements(PUSHES.into()));
    let mut heap = BinaryHeap::new();
    group.bench_function(BenchmarkId::from_parameter("BinaryHeap"), |bencher| {
        bencher.iter(|| {
            heap.clear();
            for &(key, path) in &keys {
                heap.push(Reverse(i128::from(key) << 64 | i128::from(path)));
                black_box((path % 3 > 0).then(|| heap.pop()));
            }
        });
    });
    let mut queue = PriorityQueue::<_, _, hashbrown::DefaultHashBuilder>::with_default_hasher();
    group.bench_function(BenchmarkId::from_parameter("PriorityQueue"), |bencher| {
        bencher.iter(|| {
            queue.clear();
            for &(key, path) in &keys {
                queue.push(path, Reverse(key));
                black_box((path % 3 > 0).then(|| queue.pop()));
            }
        });
    });
}

criterion_group!(benches, lookups, compiling, queues);
criterion_main!(benches);
