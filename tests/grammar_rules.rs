//! Rules and editors against a direct enumeration of what they are defined to do.

use fastrand::Rng;
use phifst::fst::{ArcIter, Fst, Label, StateId};
use phifst::grammar::{Editor, Rules};

/// Every path as its output and cost, sorted. Repeats count, since sums count paths.
type Paths = Vec<(String, i64)>;

fn paths(fst: &Fst, input: &str) -> Paths {
    fn walk(fst: &Fst, state: StateId, rest: &[Label], output: &str, cost: f64, found: &mut Paths) {
        if rest.is_empty() && fst.final_cost(state).is_finite() {
            found.push((output.to_owned(), (cost + fst.final_cost(state).to_f64()) as i64));
        }
        let read = rest.split_first().map(|(&first, rest)| (first, rest));
        for (input, rest) in [(Label::EPSILON, rest)].into_iter().chain(read) {
            fst.for_each_arc(state, input, &mut |arc| {
                let mut output = output.to_owned();
                output.extend(fst.symbols().character(arc.output));
                walk(fst, arc.target, rest, &output, cost + arc.cost.to_f64(), found);
            });
        }
    }
    let labels: Vec<_> = input.chars().map(|letter| fst.symbols().char_label(letter)).collect();
    let mut found = Vec::new();
    walk(fst, fst.start(), &labels, "", 0.0, &mut found);
    found.sort();
    found
}

fn outputs(rules: &str, input: &str) -> Vec<String> {
    let fst = rules.parse::<Rules>().unwrap().build().unwrap();
    paths(&fst, input).into_iter().map(|(output, _)| output).collect()
}

/// Elements of contexts, and the strings that each matches; `#` is the boundary, and `z` a letter
/// that no rule mentions.
const ELEMENTS: [(&str, &[&str]); 8] = [
    ("a", &["a"]),
    ("b", &["b"]),
    ("[bc]", &["b", "c"]),
    ("[^a]", &["b", "c", "z"]),
    ("?", &["a", "b", "c", "z"]),
    ("[# a]", &["#", "a"]),
    ("[b \"ab\" ∅]", &["b", "ab", ""]),
    ("#", &["#"]),
];

struct Rule {
    from: String,
    to: String,
    /// Each side from the rewrite outwards, as indices of `ELEMENTS`.
    contexts: Vec<[Vec<usize>; 2]>,
    cost: i64,
    is_obligatory: bool,
}

fn random_text(rng: &mut Rng, letters: &str, most: usize) -> String {
    (0..rng.usize(..=most))
        .map(|_| rng.choice(letters.as_bytes()).map(|&b| b as char).unwrap())
        .collect()
}

fn random_change(rng: &mut Rng) -> (String, String) {
    let (from, to) = (random_text(rng, "aabc", 2), random_text(rng, "abx", 2));
    if from == to { random_change(rng) } else { (from, to) }
}

impl Rule {
    fn random(rng: &mut Rng) -> Self {
        let side = |rng: &mut Rng| {
            let length = rng.usize(..3);
            // Only the outermost element may be the bare boundary.
            (1..=length).map(|at| rng.usize(..ELEMENTS.len() - usize::from(at < length))).collect()
        };
        let (from, to) = random_change(rng);
        let contexts = (0..rng.usize(1..3)).map(|_| [side(rng), side(rng)]).collect();
        Self { from, to, contexts, cost: rng.i64(-2..9), is_obligatory: rng.u8(..4) == 0 }
    }

    fn line(&self) -> String {
        let contexts = self.contexts.iter().map(|[left, right]| {
            let left: Vec<_> = left.iter().rev().map(|&index| ELEMENTS[index].0).collect();
            let right: Vec<_> = right.iter().map(|&index| ELEMENTS[index].0).collect();
            format!("{} _ {}", left.join(" "), right.join(" "))
        });
        let contexts = contexts.collect::<Vec<_>>().join(", ");
        let arrow = if self.is_obligatory { "=>" } else { "->" };
        format!("{:?} {arrow} {:?} / {contexts} : {}\n", self.from, self.to, self.cost)
    }

    fn matches(&self, input: &str, at: usize) -> bool {
        fn holds(
            side: &[usize],
            text: &str,
            strip: for<'a> fn(&'a str, &str) -> Option<&'a str>,
        ) -> bool {
            let Some((&first, rest)) = side.split_first() else { return true };
            let mut remainders = ELEMENTS[first].1.iter().filter_map(|member| strip(text, member));
            remainders.any(|text| holds(rest, text, strip))
        }
        let Some(after) = input[at..].strip_prefix(&self.from) else { return false };
        self.contexts.iter().any(|[left, right]| {
            holds(left, &format!("#{}", &input[..at]), |text, end| text.strip_suffix(end))
                && holds(right, &format!("{after}#"), |text, start| text.strip_prefix(start))
        })
    }
}

#[derive(Default)]
struct Definition {
    rules: Vec<Rule>,
    edits: Vec<(String, String, i64)>,
    max_edits: u32,
    change_cost: i64,
    start_cost: i64,
}

/// A choice of applications so far.
#[derive(Clone, Default)]
struct Choice {
    output: String,
    cost: i64,
    edits: u32,
    is_changed: bool,
    /// For each letter read, whether it was copied.
    copied: Vec<bool>,
    /// The gaps in which a rule inserted something, or which lie inside a rewrite.
    filled_gaps: Vec<usize>,
}

impl Choice {
    fn rewritten(&self, from: &str, to: &str, cost: i64) -> Self {
        let mut next = Self { is_changed: true, cost: self.cost + cost, ..self.clone() };
        next.output += to;
        next.filled_gaps.extend((1..from.len()).map(|offset| self.copied.len() + offset));
        next.copied.extend(from.chars().map(|_| false));
        next
    }
}

impl Definition {
    fn text(&self) -> String {
        self.rules.iter().map(Rule::line).collect()
    }

    fn paths(&self, input: &str) -> Paths {
        let mut found = Vec::new();
        self.extend(input, &Choice::default(), &mut found);
        found.sort();
        found
    }

    fn extend(&self, input: &str, choice: &Choice, found: &mut Paths) {
        let at = choice.copied.len();
        if let Some(letter) = input[at..].chars().next() {
            let mut next = choice.clone();
            next.output.push(letter);
            next.copied.push(true);
            self.extend(input, &next, found);
        } else if !self.neglects_an_obligation(input, choice) {
            let surcharge = if choice.is_changed { self.change_cost } else { 0 };
            found.push((choice.output.clone(), choice.cost + surcharge));
        }
        for rule in self.rules.iter().filter(|rule| rule.matches(input, at)) {
            let mut next = choice.rewritten(&rule.from, &rule.to, rule.cost);
            if rule.from.is_empty() {
                if choice.filled_gaps.contains(&at) {
                    continue;
                }
                next.filled_gaps.push(at);
            }
            self.extend(input, &next, found);
        }
        for (from, to, cost) in &self.edits {
            if choice.edits < self.max_edits && input[at..].starts_with(from) {
                let cost = cost + if at == 0 { self.start_cost } else { 0 };
                let next = Choice { edits: choice.edits + 1, ..choice.rewritten(from, to, cost) };
                self.extend(input, &next, found);
            }
        }
    }

    fn neglects_an_obligation(&self, input: &str, choice: &Choice) -> bool {
        self.rules.iter().filter(|rule| rule.is_obligatory).any(|rule| {
            (0..=input.len()).filter(|&at| rule.matches(input, at)).any(|at| {
                match rule.from.len() {
                    0 => !choice.filled_gaps.contains(&at),
                    length => choice.copied[at..at + length].iter().all(|&copied| copied),
                }
            })
        })
    }
}

#[test]
fn each_choice_of_rule_applications_is_one_path() {
    let mut rng = Rng::with_seed(1);
    let mut path_count = 0;
    for _ in 0..1000 {
        let rules = (0..rng.usize(1..5)).map(|_| Rule::random(&mut rng)).collect();
        let definition = Definition { rules, ..Definition::default() };
        let fst = definition.text().parse::<Rules>().unwrap().build().unwrap();
        for _ in 0..12 {
            let input = random_text(&mut rng, "aabbcz", 5);
            let expected = definition.paths(&input);
            assert_eq!(paths(&fst, &input), expected, "{input:?} with\n{}", definition.text());
            path_count += expected.len();
        }
    }
    assert!(path_count > 50_000, "the rules hardly ever applied: {path_count} paths");
}

/// A random editor, and the same as a list of edits. `swappable` may be swapped with the alphabet.
fn random_editor(
    rng: &mut Rng,
    alphabet: &str,
    swappable: &str,
    max_edits: u32,
) -> (Fst, Definition) {
    let [insert, delete, substitute, transpose, change_cost, start_cost] =
        [(); 6].map(|()| rng.i64(0..7));
    let rules = (0..rng.usize(..3)).map(|_| Rule::random(rng)).collect();
    let mut definition =
        Definition { rules, max_edits, change_cost, start_cost, edits: Vec::new() };
    let mut editor = Editor::new()
        .alphabet(alphabet)
        .insert(insert as f64)
        .delete(delete as f64)
        .substitute(substitute as f64)
        .transpose(transpose as f64)
        .change_cost(change_cost as f64)
        .start_cost(start_cost as f64)
        .max_edits(max_edits)
        .rules(definition.text().parse().unwrap());
    let mut set = |from: String, to: String, cost| {
        definition.edits.retain(|edit| (&edit.0, &edit.1) != (&from, &to));
        definition.edits.extend((from != to).then_some((from, to, cost)));
    };
    "abcz".chars().for_each(|read| set(read.into(), String::new(), delete));
    for symbol in alphabet.chars() {
        set(String::new(), symbol.into(), insert);
        "abcz".chars().for_each(|read| set(read.into(), symbol.into(), substitute));
        for next in swappable.chars() {
            set(format!("{symbol}{next}"), format!("{next}{symbol}"), transpose);
        }
    }
    for (from, to) in [random_change(rng), random_change(rng), ("ab".into(), "ba".into())] {
        let cost = rng.i64(10..20);
        editor = editor.rewrite(&from, &to, cost as f64);
        set(from, to, cost);
    }
    (editor.build().unwrap(), definition)
}

fn check_editors(rounds: usize, alphabet: &str, swappable: &str, max_edits: u32) {
    let mut rng = Rng::with_seed(2);
    for _ in 0..rounds {
        let (fst, definition) = random_editor(&mut rng, alphabet, swappable, max_edits);
        for _ in 0..6 {
            let input = random_text(&mut rng, "abcz", 3);
            let rules = definition.text();
            assert_eq!(paths(&fst, &input), definition.paths(&input), "{input:?} with\n{rules}");
        }
    }
}

#[test]
fn each_choice_of_edits_and_rules_is_one_path() {
    check_editors(100, "ab", "ab", 2);
}

#[test]
fn a_large_alphabet_has_the_same_edits() {
    let alphabet: String = "ab".chars().chain(('一'..).take(130)).collect();
    check_editors(15, &alphabet, "abcz", 1);
}

#[test]
fn a_large_alphabet_needs_few_arcs_for_each_symbol() {
    let alphabet: String = ('一'..).take(5000).collect();
    assert!(Editor::new().alphabet(&alphabet).build().unwrap().arc_count() < 15 * 5000);
}

#[test]
fn an_infinite_cost_forbids_an_edit() {
    let never = f64::INFINITY;
    let editor = Editor::new().alphabet("ab").insert(never).delete(never).transpose(never);
    let fst = editor.rewrite("a", "b", never).build().unwrap();
    assert_eq!(paths(&fst, "ab"), [("aa".to_owned(), 1), ("ab".to_owned(), 0)]);
}

#[test]
fn neighbouring_rules_share_their_context() {
    assert_eq!(outputs("u => v / a _ a", "auaua"), ["avava"]);
    assert_eq!(outputs("a => b / a _", "aaa"), ["abb"]);
}

#[test]
fn a_named_class_is_one_member_and_brackets_are_any() {
    assert_eq!(outputs("<c> = [l-n]\n<c><c> => <c>", "llmn"), ["lmn"]);
    assert_eq!(outputs("<c> = [lm]\n<v> = [ae]\n<c><v> ⇒ <v><c>", "lame"), ["alem"]);
    assert_eq!(outputs("[ab] → [abc]", "a"), ["a", "b", "c"]);
    assert_eq!(outputs("[a ∅] [a ∅] b => c", "ab"), ["ac", "c"]);
}

#[test]
fn members_keep_their_accents_and_quotes_make_any_character_a_letter() {
    assert_eq!(outputs("[uͤoͤ] => x", "uͤuoͤ"), ["xux"]);
    assert_eq!(outputs(r##""#\"" => " 0" : 0,5 # a comment"##, "a#\""), ["a 0"]);
    assert_eq!(outputs("- => ∅ / _ #", "a-b-"), ["a-b"]);
}

#[test]
fn epsilon_is_a_letter_among_greek_ones_or_in_quotes() {
    assert_eq!(outputs("η => ε", "η"), ["ε"]);
    assert_eq!(outputs("e => \"ε\"", "e"), ["ε"]);
}

#[test]
fn mistakes_are_named_with_their_line() {
    for (line, cause) in [
        ("v u", "expected an arrow"),
        ("v > u", "expected an arrow"),
        ("v ->", "∅"),
        ("v -> u 0.3", "a cost follows a colon"),
        ("e -> 0 / _ #", "nothing is written ∅"),
        ("e -> ε / _ #", "nothing is written ∅"),
        ("Ø->e", "nothing is written ∅"),
        ("v -> u / #", "expected `_`"),
        ("v -> u / _ a # note", "edge of the word"),
        ("e -> ∅ # : 1", "belongs in a context"),
        ("e -> ∅ #", "belongs in a context"),
        ("v -> u : cheap", "a number for the cost"),
        ("v -> u : nan", "a number for the cost"),
        ("v -> u : 1e12", "a cost must be"),
        ("v -> u / _ <vowel>", "no class <vowel>"),
        ("v -> u / _ [ae", "`]`"),
        ("v -> u / _ (e)", "in quotes"),
        ("v -> \"u", "never closed"),
        ("? -> u", "only in a context"),
        ("<v> = a e", "in brackets"),
        ("<known> = [b]", "defined twice"),
        ("[z-a] -> b", "not a range"),
        ("[] -> b", "must have members"),
        ("a -> b / [^\"ch\"] _", "single characters"),
        ("[a-z][a-z][a-z][a-z] -> b", "more than 100000"),
    ] {
        let error = format!("<known> = [a]\n\n{line}").parse::<Rules>().unwrap_err();
        assert_eq!(error.line(), Some(3), "{line}");
        assert!(error.to_string().contains(cause), "{line}: {error}");
    }
}

#[test]
fn no_jumble_of_syntax_panics() {
    let pieces: Vec<_> =
        "a é -> => / _ # [ ] ^ - < > = \" \\ ∅ ? , : 1 \n <a>=[a]\n".split(' ').collect();
    let mut rng = Rng::with_seed(3);
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(..9)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        for text in [format!("a->{text}"), text] {
            match text.parse::<Rules>() {
                Ok(rules) => assert!(rules.build().is_ok(), "{text}"),
                Err(error) => assert!(error.line().is_some(), "{text}"),
            }
        }
    }
}
