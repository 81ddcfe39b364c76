//! Seeded random cascades: every strategy must give exactly the enumerated list, in its order.

use fastrand::Rng;
use phifst::{Model, Options, Status, Strategy};

use crate::definition::{Machine, Ranking, Tenths, enumerate, model, ranking};
use crate::generate::{self, SYMBOLS};

const STRATEGIES: [Strategy; 6] = [
    Strategy::Dijkstra,
    Strategy::AStar,
    Strategy::PartialExpansion,
    Strategy::Lookahead,
    Strategy::Dominance,
    Strategy::Fastest,
];
const LETTERS: [&str; 3] = ["a", "b", "ç"];
const INPUT_LETTERS: [&str; 7] = ["a", "b", "ç", "a", "b", "ç", "z"];

/// `PHIFST_TEST_ROUNDS=50` tries fifty times as many cascades.
fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    let rounds = std::env::var("PHIFST_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(|seed| (seed, Rng::with_seed(seed)))
}

struct Case<'a> {
    seed: u64,
    model: &'a Model,
    word: String,
    options: Options,
    expected: Ranking,
}

impl<'a> Case<'a> {
    fn new(
        seed: u64,
        model: &'a Model,
        stages: &[Machine],
        word: String,
        limit: Option<Tenths>,
    ) -> Option<Self> {
        let options =
            Options::new().max_cost(limit.map_or(f64::INFINITY, |limit| limit as f64 / 10.0));
        Some(Self { seed, model, expected: enumerate(stages, &word, limit)?, word, options })
    }

    fn first(&self, k: usize) -> &[(String, Tenths)] {
        &self.expected[..k.min(self.expected.len())]
    }

    fn assert_gives(&self, options: Options, expected: &[(String, Tenths)]) {
        let lookup = self.model.lookup_with(&self.word, &options).unwrap();
        let (seed, word) = (self.seed, &self.word);
        assert_eq!(ranking(&lookup), expected, "seed {seed}, {word:?}, {options:?}");
        assert_eq!(lookup.status, Status::Complete);
    }

    /// Returns whether there was a choice among results.
    fn check(&self, random: &mut Rng) -> bool {
        for strategy in STRATEGIES {
            for k in [1, 3, 40] {
                self.assert_gives(self.options.clone().k(k).strategy(strategy), self.first(k));
            }
        }
        self.check_cutoffs(random);
        self.check_truncation(random);
        self.check_iterator();
        self.check_explanations();
        self.expected.len() > 1
    }

    /// The cutoffs lie exactly on a result's cost, which they must include.
    fn check_cutoffs(&self, random: &mut Rng) {
        let Some((_, edge)) = random.choice(self.first(8)) else { return };
        let within = self.expected.partition_point(|(_, cost)| cost <= edge).min(40);
        let strategy =
            if random.bool() { Strategy::Fastest } else { STRATEGIES[random.usize(..5)] };
        let options = self.options.clone().k(40).strategy(strategy);
        let beam = (edge - self.expected[0].1) as f64 / 10.0;
        let per_char = *edge as f64 / 10.0 / self.word.chars().count().max(1) as f64;
        self.assert_gives(options.clone().max_cost(*edge as f64 / 10.0), self.first(within));
        self.assert_gives(options.clone().beam(beam), self.first(within));
        self.assert_gives(options.max_cost_per_char(per_char), self.first(within));
    }

    fn check_truncation(&self, random: &mut Rng) {
        for strategy in [Strategy::Dijkstra, Strategy::Fastest] {
            let options = self.options.clone().k(20).strategy(strategy);
            let needed = self.model.lookup_with(&self.word, &options).unwrap().stats.steps;
            let cap = random.u64(1..needed + 2);
            let lookup = self.model.lookup_with(&self.word, &options.max_steps(cap)).unwrap();
            let length = if lookup.status == Status::Complete { 20 } else { lookup.results.len() };
            assert_eq!(ranking(&lookup), self.first(length), "seed {}, cap {cap}", self.seed);
            assert!(lookup.stats.steps <= cap);
        }
    }

    fn check_iterator(&self) {
        let mut searcher = self.model.searcher();
        let results = searcher.results(&self.word, &self.options).unwrap().take(30);
        let outputs: Vec<String> = results.map(|result| result.unwrap().output).collect();
        assert!(
            outputs.iter().eq(self.first(30).iter().map(|(output, _)| output)),
            "seed {}",
            self.seed
        );
    }

    fn check_explanations(&self) {
        let options = self.options.clone().k(2).explain(true);
        for result in self.model.lookup_with(&self.word, &options).unwrap().results {
            let total: f64 = result.stages.iter().map(|share| share.cost).sum();
            assert!((total - result.cost).abs() < 1e-9, "seed {}: {result:?}", self.seed);
            assert_eq!(result.stages.len(), self.model.stage_names().len());
            assert_eq!(result.stages.last().unwrap().output, result.output);
        }
    }
}

/// Checks `count` cascades on a few words each, every other one through its compiled bytes.
fn check_cascades(
    count: u64,
    limit: Option<Tenths>,
    mut cascade: impl FnMut(&mut Rng) -> Vec<Machine>,
) {
    let (mut cases, mut with_choice) = (0, 0);
    for (seed, mut random) in seeds(count) {
        let stages = cascade(&mut random);
        let mut model = model(&stages);
        if seed % 2 == 0 {
            model = Model::from_bytes(&model.to_bytes().unwrap()).unwrap();
        }
        for _ in 0..3 {
            let word =
                generate::word(&mut random, &INPUT_LETTERS, 0..if limit.is_some() { 7 } else { 4 });
            cases += 1;
            with_choice += u64::from(
                Case::new(seed, &model, &stages, word, limit)
                    .is_some_and(|case| case.check(&mut random)),
            );
        }
    }
    assert!(with_choice > cases / 8, "only {with_choice} of {cases} words had several results");
}

fn transducers(random: &mut Rng, costs: std::ops::Range<Tenths>) -> Vec<Machine> {
    (0..random.usize(1..=5)).map(|_| generate::transducer(random, costs.clone())).collect()
}

#[test]
fn cascades_of_one_to_five_stages() {
    check_cascades(300, None, |random| transducers(random, 0..30));
}

#[test]
fn negative_costs_also_on_cycles() {
    check_cascades(300, None, |random| transducers(random, -8..20));
}

#[test]
fn nearly_everything_ties() {
    check_cascades(300, None, |random| transducers(random, 0..2));
}

#[test]
fn an_editor_and_a_lexicon() {
    check_cascades(40, Some(65), |random| {
        vec![generate::editor(random, &LETTERS, &SYMBOLS), generate::lexicon(random, &SYMBOLS, 150)]
    });
}

#[test]
fn an_editor_and_language_models() {
    check_cascades(30, Some(70), |random| {
        let mut stages = vec![
            generate::editor(random, &LETTERS, &LETTERS),
            generate::language_model(random, &LETTERS),
        ];
        match random.u8(..3) {
            0 => stages.push(generate::lexicon(random, &LETTERS, 200)),
            1 => stages.push(generate::transducer(random, 0..5)),
            _ => {}
        }
        stages
    });
}

#[test]
fn an_editor_that_backs_off() {
    check_cascades(30, Some(45), |random| {
        let last = if random.bool() {
            generate::lexicon(random, &LETTERS, 100)
        } else {
            generate::language_model(random, &LETTERS)
        };
        vec![generate::editor_with_backoff(random, &LETTERS), last]
    });
}

/// More symbols than a label mask has bits or the context table has classes. The words' own letters
/// are the rarest, so they are the ones that must share.
#[test]
fn large_alphabets() {
    let crowd: Vec<String> = ('α'..).take(70).map(String::from).collect();
    let crowded = |mut machine: Machine| {
        let dead = machine.size;
        for (symbol, state) in
            crowd.iter().flat_map(|symbol| (dead..dead + 150).map(move |state| (symbol, state)))
        {
            machine.arc(state, dead + 150, symbol, symbol, 0);
        }
        machine
    };
    check_cascades(8, Some(60), |random| {
        let last = if random.bool() {
            generate::lexicon(random, &LETTERS, 100)
        } else {
            generate::language_model(random, &LETTERS)
        };
        vec![generate::editor(random, &LETTERS, &LETTERS), crowded(last)]
    });
}

/// Too large to enumerate, so the fast paths are held to the plain one, which the tests above hold
/// to the definition. Negative costs and searches of many thousand steps come in here.
#[test]
fn fast_paths_agree_with_the_general_one_on_long_words() {
    let letters = ["a", "b", "c", "d", "e", "f"];
    let mut saved_steps = [0, 0];
    for (seed, mut random) in seeds(40) {
        let kind = (seed % 2) as usize;
        let last = [
            generate::lexicon(&mut random, &letters, 2000),
            generate::language_model(&mut random, &letters),
        ];
        let mut stages = [generate::editor(&mut random, &letters, &letters), last[kind].clone()];
        for arc in stages[0].arcs.iter_mut().filter(|arc| !arc.input.is_empty()) {
            arc.cost -= 3 * random.i64(0..2);
        }
        stages[1].finals.values_mut().for_each(|cost| *cost -= 12);
        let model = model(&stages);
        for k in [1, 5, 60] {
            let word = generate::word(&mut random, &letters, 4..14);
            let lookup = |strategy| {
                model
                    .lookup_with(&word, &Options::new().k(k).max_steps(0).strategy(strategy))
                    .unwrap()
            };
            let (plain, fast) = (lookup(Strategy::Dominance), lookup(Strategy::Fastest));
            assert_eq!(fast.results, plain.results, "seed {seed}, {word:?}");
            saved_steps[kind] += usize::from(fast.stats.steps < plain.stats.steps);
        }
    }
    assert!(
        saved_steps.iter().all(|&lookups| lookups > 3),
        "a fast path was hardly taken: {saved_steps:?}"
    );
}

#[test]
fn an_approximate_search_gives_true_results_and_a_wide_one_all() {
    for (seed, mut random) in seeds(20) {
        let editor = match seed % 2 {
            0 => generate::editor(&mut random, &LETTERS, &LETTERS),
            _ => generate::editor_with_backoff(&mut random, &LETTERS),
        };
        let stages = [editor, generate::language_model(&mut random, &LETTERS)];
        let model = model(&stages);
        let case =
            Case::new(seed, &model, &stages, generate::word(&mut random, &LETTERS, 1..6), Some(70))
                .unwrap();
        let lookup = |width| {
            model
                .lookup_with(&case.word, &case.options.clone().k(5).approximate(width).max_steps(0))
                .unwrap()
        };
        assert_eq!(ranking(&lookup(100.0)), case.first(5));
        assert_eq!(lookup(100.0).status == Status::Approximate, !case.expected.is_empty());
        for (output, cost) in ranking(&lookup(0.5)) {
            assert!(case.expected.iter().any(|(text, least)| *text == output && *least <= cost));
        }
    }
}
