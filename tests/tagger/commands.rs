//! `phifst tagger`, as a user runs it.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::fixture;

/// With a comment, a multiword token, an empty node, a wrong tag, and no blank line at the end.
const TREEBANK: &str = "\
# sent_id = 1
# text = We walk tothe river.
1\tWe\twe\t{PRON}\tPRP\tCase=Nom\t2\tnsubj\t2:nsubj\t_
2\twalk\twalk\t{VERB}\t_\t_\t0\troot\t_\t_
3-4\ttothe\t_\t_\t_\t_\t_\t_\t_\t_
3\tto\tto\t{ADP}\t_\t_\t5\tcase\t_\t_
4\tthe\tthe\t{DET}\t_\t_\t5\tdet\t_\t_
4.1\tgo\tgo\tX\t_\t_\t_\t_\t2:conj\t_
5\triver\triver\t{NOUN}\t_\t_\t2\tobl\t_\tSpaceAfter=No
6\t.\t.\t{PUNCT}\t_\t_\t2\tpunct\t_\t_


# newpar
1\tThe\t_\t{DET}\t_\t_\t_\t_\t_\t_
2\twalk\t_\t{NOUN}\t_\t_\t_\t_\t_\t_
3\tended\t_\t{VERB}\t_\t_\t_\t_\t_\t_";

fn gold() -> String {
    TREEBANK.replace(['{', '}'], "")
}

fn with_every_tag(tag: &str) -> String {
    TREEBANK.split(['{', '}']).step_by(2).collect::<Vec<_>>().join(tag)
}

/// A folder with the stored tagger and its sentences.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        for name in ["tagger.phi", "tagger.tsv"] {
            fs::copy(fixture(name), folder.path().join(name)).unwrap();
        }
        Self(folder)
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), contents).unwrap();
        self
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
        command.current_dir(self.0.path()).arg("tagger").args(arguments.split(' '));
        command
    }

    /// Standard output and standard error of a command that must end with `code`.
    #[track_caller]
    fn run(&self, arguments: &str, code: i32) -> [String; 2] {
        let output = self.command(arguments).output().unwrap();
        let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(code), "{arguments}: {texts:?}");
        texts
    }
}

#[track_caller]
fn tagged(input: impl AsRef<[u8]>, options: &str) -> String {
    let [output, _] =
        Folder::new().with("in", input).run(&format!("tag tagger.phi in{options}"), 0);
    output
}

#[test]
fn tagging_changes_the_tags_of_words_and_nothing_else() {
    for (before, options) in [("_", ""), ("SYM", " --viterbi")] {
        for ending in ["\n", "\r\n"] {
            let input = with_every_tag(before).replace('\n', ending);
            assert_eq!(tagged(input, options), gold().replace('\n', ending));
        }
    }
    assert_eq!(tagged("", ""), "");
}

#[test]
fn a_list_of_tokens_gets_a_second_column() {
    let output = tagged("# a comment\nThe\nwalk\tX\nended\n\n\nWe\nwalk\n.\n", "");
    assert_eq!(
        output,
        "# a comment\nThe\tDET\nwalk\tNOUN\nended\tVERB\n\n\nWe\tPRON\nwalk\tVERB\n.\tPUNCT\n"
    );
    assert_eq!(tagged("#\n#boats\n\n1\n", "").matches('\t').count(), 3);
}

#[test]
fn other_encodings_are_read() {
    let utf16: Vec<_> = "\u{feff}The\ncafé\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(tagged(utf16, ""), "The\tDET\ncafé\tNOUN\n");
    assert_eq!(tagged(b"The\ncaf\xe9\n", " --encoding latin1"), "The\tDET\ncafé\tNOUN\n");
}

#[test]
fn marginals_sum_to_one_and_replace_earlier_ones() {
    for input in [gold(), "The\nwalk\nended\n".to_owned()] {
        let output = tagged(&input, " --marginals");
        assert_eq!(tagged(&output, " --marginals"), output);
        let lists: Vec<_> =
            output.lines().filter_map(|line| line.split_once("Marginals=")).collect();
        assert_eq!(lists.len(), if input == gold() { 9 } else { 3 });
        for (before, list) in lists {
            let marginals: Vec<_> =
                list.split(',').map(|item| item.split_once(':').unwrap()).collect();
            assert!(before.contains(&format!("\t{}\t", marginals[0].0)), "{before}{list}");
            let sum: f64 = marginals.iter().map(|(_, share)| share.parse::<f64>().unwrap()).sum();
            assert!((sum - 1.0).abs() < 1e-3, "{list}");
        }
    }
    assert!(tagged(gold(), " --marginals").contains("\tSpaceAfter=No|Marginals=NOUN:"));
}

#[test]
fn signs_in_a_tag_do_not_break_the_marginals() {
    let folder = Folder::new().with("odd", "a\tN|Case=1,2:%\n");
    folder.run("train odd -o odd.phi", 0);
    let [output, _] = folder.run("tag odd.phi odd --marginals", 0);
    assert_eq!(output, "a\tN|Case=1,2:%\tMarginals=N%7CCase%3D1%2C2%3A%25:1.0000\n");
}

#[test]
fn a_sentence_is_answered_before_the_next_arrives() {
    let folder = Folder::new();
    let mut child = folder
        .command("tag tagger.phi")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    for _ in 0..2 {
        child.stdin.as_ref().unwrap().write_all(b"We\nwalk\n.\n\n").unwrap();
        assert!(answers.by_ref().take(4).eq(["We\tPRON", "walk\tVERB", ".\tPUNCT", ""]));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn eval_counts_words_only() {
    let folder = Folder::new().with("gold", gold().replace("ended\t_\tVERB", "Ended\t_\tAUX"));
    let [report, _] = folder.run("eval tagger.phi gold --format json", 0);
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    for (path, right, total) in
        [("/tokens", 8, 9), ("/unseen", 0, 0), ("/sentences", 1, 2), ("/by_tag/AUX", 0, 1)]
    {
        assert_eq!(
            report.pointer(path),
            Some(&serde_json::json!({ "right": right, "total": total }))
        );
    }
    let [table, warning] = folder.run("eval tagger.phi gold", 0);
    assert!(warning.contains("gold: the tagger lacks 1 of the tags, such as \"AUX\""), "{warning}");
    assert!(table.lines().nth(1).unwrap().split_whitespace().eq(["tokens", "88.89%", "8", "9"]));
}

#[test]
fn training_shows_its_progress_and_reads_only_forms_and_tags() {
    let others_changed = gold().replace("\twe\t", "\tus\t").replace("PRP\tCase=Nom", "_\t_");
    let folder = Folder::new().with("one", gold()).with("other", others_changed);
    let [output, progress] =
        folder.run("train one --dev tagger.tsv --budget 10 --epochs 3 -o one.phi", 0);
    assert!(output.is_empty() && progress.contains("epoch 3: loss "), "{progress}");
    let silent =
        folder.run("train other --dev tagger.tsv --budget 10 --epochs 3 -o other.phi -q", 0);
    assert_eq!(silent, ["", ""]);
    let [one, other] =
        ["one.phi", "other.phi"].map(|name| fs::read(folder.0.path().join(name)).unwrap());
    assert!(one == other);
    assert!(folder.run("train one --budget 2 -o one.phi -q", 0)[1].contains("the 4 rarest tags"));
}

#[test]
fn a_bad_line_is_named_and_no_tagger_is_written() {
    let cases = [
        (gold().replace("\t0\troot", " 0\troot"), "in:4: CoNLL-U has 10 columns"),
        (gold().replace("4.1\t", "4.x\t"), "in:8: \"4.x\" is not an ID"),
        (gold().replace("\n5\t", "\n7\t"), "in:9: the ID is 7, where 5 comes next"),
        (gold().replace("\n\n\n", "\n"), "in:12: a new sentence begins"),
        (gold().replace("\tThe\t", "\t\t"), "in:14: the word is empty"),
        (gold().replace('\t', " "), "in:3: \"1 We we PRON"),
        (gold().replace("\tADP\t", "\t_\t"), "in:6: the word \"to\" has no tag in the UPOS column"),
        ("a\tX\nb\n".to_owned(), "in:2: the word \"b\" has no tag after a tab"),
        ("a\tX\nb\tX Y\n".to_owned(), "in:2: the tag \"X Y\""),
        ("1\ta\tX\n".to_owned(), "in:1: the line has 3 columns"),
        ("# no words\n\n".to_owned(), "in: there are no tagged sentences"),
    ];
    for (input, message) in cases {
        let folder = Folder::new().with("in", input);
        for command in
            ["train in -o new.phi", "train tagger.tsv --dev in -o new.phi", "eval tagger.phi in"]
        {
            let [_, error] = folder.run(command, 1);
            assert!(error.contains(message), "{command}: {error}");
        }
        assert!(!folder.0.path().join("new.phi").exists());
    }
}

#[test]
fn tagging_stops_at_a_bad_sentence_and_keeps_those_before() {
    let [output, error] =
        Folder::new().with("in", "We\n\nThe\nold ferry\n").run("tag tagger.phi in", 1);
    assert_eq!(output, "We\tPRON\n\n");
    assert!(error.contains("in:4: \"old ferry\" is not one token"), "{error}");
}

#[test]
fn wrong_files_and_options_are_refused() {
    let folder = Folder::new();
    assert!(
        folder.run("tag tagger.tsv tagger.phi", 1)[1]
            .contains("tagger.tsv: this is not a compiled")
    );
    assert!(folder.run("train tagger.tsv -o tagger.tsv", 2)[1].contains("would replace"));
    assert!(!folder.run("train tagger.tsv -o no/such.phi", 1)[1].contains("epoch"));
    folder.run("train tagger.tsv --budget 0 -o new.phi", 2);
}
