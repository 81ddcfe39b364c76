//! One table in many layouts gives the same pairs or a refusal, never other pairs.

use fastrand::Rng;
use serde_json::json;

use crate::reading::*;

const ROUNDS: u64 = 600;
const SOURCE_NAMES: [&str; 5] = ["orig", "dipl", "Original", "forme originale", "source"];
const TARGET_NAMES: [&str; 5] = ["reg", "norm", "Normalisierung", "forma moderna", "target"];
const COUNT_NAMES: [&str; 4] = ["count", "Anzahl", "fréquence", "n"];

/// A name, and a cell for each row.
type Column = (&'static str, Vec<String>);

fn word(random: &mut Rng) -> String {
    let letters = Vec::from_iter("abcdefghiklmnoprstuvwäé".chars());
    (0..random.usize(4..10)).map(|_| letters[random.usize(..letters.len())]).collect()
}

/// Distinct pairs that differ in a letter, with counts that have a long tail.
fn table(random: &mut Rng) -> Vec<Counted> {
    let rows = random.usize(5..40);
    let pair = |row: usize| {
        let target = word(random) + ["", "", "", "", "", " an", ", so", "'s"][random.usize(..8)];
        let source = format!(
            "{}{}",
            random.lowercase(),
            &target[target.chars().next().unwrap().len_utf8()..]
        );
        (source, target, if row == 1 { random.u32(5000..90_000) } else { random.u32(1..900) })
    };
    (0..rows).map(pair).collect()
}

fn aside(random: &mut Rng, rows: usize) -> Column {
    let (kind, first) = (random.usize(..8), random.usize(..2));
    let name = ["id", "", "year", "place", "pos", "source", "note", "Seite"][kind];
    let cell = |row: usize| match kind {
        0 => format!("w{}", 3 * row + 1),
        1 => (row + first).to_string(),
        2 => random.u32(1450..1700).to_string(),
        3 => format!("{}r,{}", row / 4 + 1, row % 4 + 1),
        4 => ["NN", "VVFIN", "APPR", "KON"][random.usize(..4)].to_owned(),
        5 => ["RIDGES", "Anselm"][row * 2 / rows].to_owned(),
        6 => ["", "", "", "sic; see \"p. 3\""][random.usize(..4)].to_owned(),
        _ => (20 + row / 3).to_string(),
    };
    (name, (0..rows).map(cell).collect())
}

fn grouped(count: u32, mark: &str) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{}{mark}{:03}", count / 1000, count % 1000)
    }
}

/// Without a header the sides keep their order, since nothing else could tell them apart.
fn arranged(random: &mut Rng, mut columns: Vec<Column>, has_header: bool) -> Vec<Column> {
    if has_header {
        random.shuffle(&mut columns);
    }
    for _ in 0..random.usize(..4) {
        let column = aside(random, columns[0].1.len());
        if columns.iter().all(|(name, _)| *name != column.0) {
            columns.insert(random.usize(..=columns.len()), column);
        }
    }
    columns
}

fn written(random: &mut Rng, columns: &[Column], has_header: bool) -> String {
    let cells = |row: usize| columns.iter().map(move |(name, cells)| (*name, cells[row].as_str()));
    let rows = 0..columns[0].1.len();
    if random.usize(..6) == 0 {
        let object = |row| {
            Vec::from_iter(cells(row).map(|(name, cell)| format!("{name:?}: {}", json!(cell))))
        };
        let array = |row| Vec::from_iter(cells(row).map(|(_, cell)| json!(cell).to_string()));
        let item = |row| match has_header {
            true => format!("{{{}}}", object(row).join(", ")),
            false => format!("[{}]", array(row).join(", ")),
        };
        return format!("[{}]", Vec::from_iter(rows.map(item)).join(",\n"));
    }
    let separator = ["\t", ";", ",", "|", ", ", " | "][random.usize(..6)];
    let (quotes_all, ending) = (random.bool(), ["\n", "\r\n", "\n\n"][random.usize(..3)]);
    let quoted = |cell: &str| match quotes_all
        || cell.contains([separator.trim_matches(' ').chars().next().unwrap(), '"'])
    {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell.to_owned(),
    };
    let line =
        |cells: Vec<&str>| Vec::from_iter(cells.into_iter().map(quoted)).join(separator) + ending;
    let header = has_header.then(|| line(columns.iter().map(|(name, _)| *name).collect()));
    let body = rows.map(|row| line(cells(row).map(|(_, cell)| cell).collect()));
    let preamble = ["", "", "\u{feff}", "# from the herbal, 1532\n"][random.usize(..4)];
    preamble.to_owned() + &String::from_iter(header.into_iter().chain(body))
}

fn counts(random: &mut Rng, table: &[Counted]) -> Column {
    let mark = ["", ",", ".", "\u{a0}"][random.usize(..4)];
    let cells = table.iter().map(|pair| grouped(pair.2, mark)).collect();
    (COUNT_NAMES[random.usize(..4)], cells)
}

#[test]
fn pairs_are_the_same_in_every_layout() {
    let mut refused = 0;
    for seed in 0..ROUNDS {
        let random = &mut Rng::with_seed(seed);
        let (mut table, has_header) = (table(random), random.bool());
        let mut columns = vec![
            (SOURCE_NAMES[random.usize(..5)], table.iter().map(|pair| pair.0.clone()).collect()),
            (TARGET_NAMES[random.usize(..5)], table.iter().map(|pair| pair.1.clone()).collect()),
        ];
        match random.bool() {
            true => columns.push(counts(random, &table)),
            false => table.iter_mut().for_each(|pair| pair.2 = 1),
        }
        let columns = arranged(random, columns, has_header);
        let text = written(random, &columns, has_header);
        match pairs_of(&text) {
            Ok(pairs) => assert_eq!(pairs, table, "seed {seed}:\n{text}"),
            Err(error) => {
                assert!(error.settings().count() > 0, "seed {seed}: {error}\n{text}");
                refused += 1;
            }
        }
    }
    assert!(refused <= ROUNDS / 50, "{refused} layouts were refused");
}

#[test]
fn words_and_counts_are_the_same_in_every_layout() {
    let mut refused = 0;
    for seed in 0..ROUNDS {
        let random = &mut Rng::with_seed(seed);
        let (table, has_header, has_counts_too) =
            (table(random), random.bool(), random.u8(..4) > 0);
        let name = ["word", "Wort", "mot", "form"][random.usize(..4)];
        let mut columns = vec![(name, table.iter().map(|pair| pair.1.clone()).collect())];
        columns.extend(has_counts_too.then(|| counts(random, &table)));
        let mut columns = arranged(random, columns, has_header);
        // Without a header, page numbers alone look like the counts of rare words.
        columns.retain(|(name, _)| *name != "Seite" || has_header || has_counts_too);
        let text = written(random, &columns, has_header);
        let words = table
            .iter()
            .map(|(_, word, count)| (&**word, has_counts_too.then_some(f64::from(*count))));
        match list_of(&text, "") {
            Ok(model) => {
                assert!(has_counts(&model, &Vec::from_iter(words)), "seed {seed}:\n{text}")
            }
            Err(error) => {
                assert!(error.to_string().contains("`columns`"), "seed {seed}: {error}");
                println!("REFUSED {error}");
                refused += 1;
            }
        }
    }
    assert!(refused <= ROUNDS / 5, "{refused} layouts were refused");
}
