//! Reports for spreadsheets.

use crate::support::Scratch;

/// The rows of a report, as an independent reader of CSV finds them.
fn rows(report: &str) -> Vec<Vec<String>> {
    assert!(report.ends_with("\r\n"));
    let report = report.strip_prefix('\u{feff}').expect("Excel needs a byte-order mark");
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(report.as_bytes());
    reader.records().map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect()
}

fn speller() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("words", "café\ncave\n");
    scratch.write(
        "m.toml",
        "[[stage]]\ntype = 'editor'\nmax-edits = 1\n[[stage]]\ntype = 'words'\nfile = 'words'",
    );
    scratch
}

#[test]
fn normalize_writes_the_cells_of_its_tsv_and_no_formula() {
    let scratch = speller();
    let tokens = ["cafe", "=1+1", "+cmd", "-2", "@SUM(A1)", "＝1", "a\"b,c"];
    scratch.write("tokens", tokens.join("\n"));
    let run = |format| {
        scratch
            .run(&format!("normalize m.toml tokens --token-per-line -k 2 --format {format}"), b"")
    };
    let (table, tsv) = (rows(&run("csv").output), run("tsv").output);
    assert_eq!(
        table[0][3..9],
        ["input", "output", "confidence", "decision", "alternative 1", "confidence 1"]
    );
    let inputs = Vec::from_iter(table[1..].iter().map(|row| row[3].as_str()));
    assert_eq!(inputs, ["cafe", "'=1+1", "'+cmd", "'-2", "'@SUM(A1)", "'＝1", "a\"b,c"]);
    for (row, line) in table[1..].iter().zip(tsv.lines()) {
        assert!(row.iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{row:?}");
        assert_eq!(row.join("\t").replace('\'', "").trim_end(), line);
    }
}

#[test]
fn several_files_share_one_header() {
    let scratch = speller();
    scratch.write("=a.txt", "cafe\n");
    scratch.write("b.txt", "cave cavee\n");
    let run = scratch.run("check m.toml =a.txt b.txt -k 1 --format csv", b"");
    let expected = [
        ["path", "line", "column", "word", "suggestion 1"],
        ["'=a.txt", "1", "1", "cafe", "café"],
        ["b.txt", "1", "6", "cavee", "cave"],
    ];
    assert_eq!(rows(&run.output), expected);
    assert_eq!(run.code, Some(3));
    let table = rows(&scratch.run("normalize m.toml =a.txt b.txt --format csv", b"").output);
    assert!(table.iter().map(|row| &row[0]).eq(["path", "'=a.txt", "b.txt", "b.txt"]));
}

#[test]
fn words_to_keep_may_come_from_a_spreadsheet() {
    let scratch = speller();
    scratch.write("keep.csv", "word;note\ncafe;a name\n");
    scratch.write("keep.json", r#"["cavee"]"#);
    let run = scratch.run("check m.toml --keep keep.csv --keep keep.json", b"cafe cavee\n");
    assert_eq!((run.code, run.output.as_str()), (Some(0), ""));
}

#[test]
fn lookup_has_a_row_for_each_result() {
    let table =
        rows(&speller().run("lookup m.toml =cave zzzzzz --explain --format csv", b"").output);
    assert_eq!(table[0][..4], ["input", "output", "cost", "stage 1"]);
    assert_eq!(table[1], ["'=cave", "cave", "1", "editor", "cave", "1", "words", "cave", "0"]);
    assert_eq!(table[2][..3], ["zzzzzz", "", ""]);
}
