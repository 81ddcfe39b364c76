//! Forward-backward on a tagger's lattice, with its φ arcs and with them expanded.

fn main() {
    #[cfg(feature = "tagger")]
    {
        let mut criterion = criterion::Criterion::default().configure_from_args();
        for tag_count in [17, 100, 1000] {
            inference::compare(&mut criterion, tag_count);
        }
        criterion.final_summary();
    }
}

#[cfg(feature = "tagger")]
mod inference {
    use std::collections::HashSet;
    use std::hint::black_box;
    use std::time::Duration;

    use criterion::{Criterion, Throughput};
    use phifst::lattice::{ForwardBackward, Lattice, LatticeBuilder};
    use phifst::semiring::Real;
    use phifst::tagger::{Corpus, Features, Tagger, Trainer};

    /// The contexts besides the single tags: with 17 tags, the budget is the default of 256.
    const LONGER_CONTEXTS: usize = 239;
    const SENTENCE_LENGTH: usize = 16;
    const SENTENCES: usize = 500;

    pub(crate) fn compare(criterion: &mut Criterion, tag_count: usize) {
        let (tagger, words) = trained(tag_count);
        let with_phi = tagger.lattice(&words).unwrap();
        let without_phi = expanded(&with_phi);
        let mut posteriors = ForwardBackward::new();
        let costs =
            [&with_phi, &without_phi].map(|lattice| posteriors.run(lattice).unwrap().cost());
        assert!((costs[0] - costs[1]).abs() < 1e-9, "the lattices differ: {costs:?}");
        println!(
            "{} tags, {} contexts, {} histories, {} arcs a token without φ",
            tagger.tags().len(),
            tagger.contexts().count(),
            with_phi.state_count() / (SENTENCE_LENGTH + 1),
            without_phi.arc_count() / SENTENCE_LENGTH
        );

        let mut group = criterion.benchmark_group(format!("{tag_count} tags"));
        group.throughput(Throughput::Elements(SENTENCE_LENGTH as u64)).sample_size(10);
        group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
        for (name, lattice) in [("with phi", with_phi), ("without phi", without_phi)] {
            group.bench_function(name, |bencher| {
                bencher.iter(|| posteriors.run(black_box(&lattice)))
            });
        }
        group.finish();
    }

    /// A tagger of a made-up language, and one of its sentences. Half of the time a tag follows
    /// from the two before it, and each word can have three tags.
    fn trained(tag_count: usize) -> (Tagger, Vec<String>) {
        let (mut random, mut corpus, mut words) =
            (fastrand::Rng::with_seed(1), Corpus::new(), Vec::new());
        for sentence in 0..SENTENCES {
            let mut tags = vec![2 * sentence % tag_count, (2 * sentence + 1) % tag_count];
            while let [.., second_last, last] = tags[..]
                && tags.len() < SENTENCE_LENGTH
            {
                let regular = (7 * last + second_last % 2) % tag_count;
                tags.push(if random.bool() { regular } else { random.usize(..tag_count) });
            }
            words = tags.iter().map(|tag| format!("w{}", tag + random.usize(..3))).collect();
            corpus.push(words.iter().zip(tags.iter().map(|tag| format!("T{tag}")))).unwrap();
        }
        let trainer = Trainer::new().features(Features::Basic).epochs(4);
        (trainer.budget(tag_count + LONGER_CONTEXTS).train(&corpus).unwrap(), words)
    }

    /// The same lattice with an arc for each state and tag. A tagger's φ arcs all weigh 1.
    fn expanded(lattice: &Lattice<Real>) -> Lattice<Real> {
        let mut builder = LatticeBuilder::new();
        for state in lattice.states() {
            builder.add_state();
            let mut read = HashSet::new();
            let fallback = |&holder: &_| lattice.fallback(holder).map(|(fallback, _)| fallback);
            let arcs = std::iter::successors(Some(state), fallback)
                .flat_map(|holder| lattice.arcs(holder));
            for arc in arcs.filter(|arc| read.insert(arc.label)) {
                builder.add_arc(state, arc.label, lattice.weights()[arc.id.index()], arc.target);
            }
            if let Some(&weight) = lattice.final_weight(state) {
                builder.set_final(state, weight);
            }
        }
        builder.build().unwrap()
    }
}
