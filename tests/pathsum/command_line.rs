//! `phifst pathsum` and `phifst lattice`.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// `x` is one of three letters. After `a`, the model has its own `a` and backs off for the others.
const FILES: [(&str, &str); 6] = [
    ("editor.att", "0\t0\tx\ta\t1\n0\t0\tx\tb\t1\n0\t0\tx\tc\t1\n0\n"),
    (
        "model.att",
        "0\t1\ta\ta\t1\n0\t0\tb\tb\t2\n0\t0\tc\tc\t3\n1\t1\ta\ta\t0.5\n1\t0\t<phi>\t<phi>\t1\n0\n",
    ),
    ("inserting.att", "0\t0\t@0@\tb\t1\n0\t0\ta\ta\n0\n"),
    ("two.att", "0\t1\t<rho>\t<rho>\n1\t2\t<rho>\t<rho>\n2\n"),
    ("any.att", "0\t0\t<rho>\t<rho>\n0\n"),
    ("broken.att", "0\t1\ta\ta\n1\t2\tb\tb\tcheap\n2\n"),
];

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, text) in FILES {
            fs::write(folder.0.path().join(name), text).unwrap();
        }
        folder.output("compile editor.att model.att -o both.phi");
        folder
    }

    /// The exit code, standard output and standard error.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
        let done = command.args(arguments.split(' ')).current_dir(&self.0).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
    }

    fn output(&self, arguments: &str) -> String {
        let (code, output, errors) = self.run(arguments);
        assert_eq!(code, 0, "{arguments}: {errors}");
        output
    }

    fn value(&self, arguments: &str) -> f64 {
        self.output(arguments).trim_end().split('\t').nth(1).unwrap().parse().unwrap()
    }
}

#[test]
fn each_semiring_has_its_value_and_its_zero() {
    let folder = Folder::new();
    let total: f64 = [3.0f64, 3.0, 4.0].iter().map(|cost| (-cost).exp()).sum();
    assert!((folder.value("pathsum both.phi x") + total.ln()).abs() < 1e-6);
    assert!((folder.value("pathsum both.phi x --semiring real") - total).abs() < 1e-12);
    for (semiring, value, zero) in
        [("tropical", "4.5", "inf"), ("count", "9", "0"), ("boolean", "true", "false")]
    {
        let output = folder.output(&format!("pathsum both.phi xx y --semiring {semiring}"));
        assert_eq!(output, format!("xx\t{value}\ny\t{zero}\n"));
    }
    assert_eq!(folder.output("pathsum both.phi y"), "y\tinf\n");
    assert_eq!(folder.output("pathsum both.phi x --max-cost 3 --semiring count"), "x\t2\tpruned\n");
}

#[test]
fn counts_and_probabilities_have_no_limit_of_range() {
    let (folder, word) = (Folder::new(), "x".repeat(1000));
    let count = folder.output(&format!("pathsum both.phi {word} --semiring count"));
    assert!(count.ends_with("\t1.32207082e477\n"), "3^1000 is not {count}");
    assert!(folder.output(&format!("pathsum both.phi {word} --semiring real")).contains("e-"));
}

#[test]
fn wild_cards_sum_over_the_alphabet() {
    let folder = Folder::new();
    assert_eq!(
        folder.output("pathsum model.att --input-lattice two.att --semiring count"),
        "two.att\t9\n"
    );
    let all = "pathsum model.att --input-lattice any.att --algorithm";
    assert_eq!(
        folder.value(&format!("{all} closure")),
        folder.value(&format!("{all} shortest-distance"))
    );
}

#[test]
fn a_written_lattice_has_failure_arcs_and_the_same_sum() {
    let folder = Folder::new();
    assert!(folder.output("lattice both.phi xxx").contains("<phi>"));
    assert!(!folder.output("lattice both.phi xxx --expand").contains("<phi>"));
    assert!(folder.output("lattice both.phi xxx --format dot").starts_with("digraph"));
    for options in ["", " --expand"] {
        folder.output(&format!("lattice both.phi xxx -o saved.att{options}"));
        assert_eq!(
            folder.value("pathsum saved.att --input-lattice any.att"),
            folder.value("pathsum both.phi xxx")
        );
    }
}

#[test]
fn the_posteriors_of_each_position_add_up_to_one() {
    let table = Folder::new().output("lattice both.phi xxx --format posteriors");
    let sum_where_input_is = |input: &str| -> f64 {
        let rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        rows.filter(|row| row[2] == input).map(|row| row[5].parse::<f64>().unwrap()).sum()
    };
    assert!((sum_where_input_is("x") - 3.0).abs() < 1e-7);
    assert!((sum_where_input_is("") - 1.0).abs() < 1e-7);
}

#[test]
fn failures_say_what_to_do() {
    let folder = Folder::new();
    for (arguments, code, message) in [
        ("pathsum inserting.att a", 1, "--algorithm shortest-distance"),
        ("pathsum inserting.att a --algorithm closure --semiring count", 1, "diverges"),
        ("pathsum both.phi xxxxxx --max-arcs 10", 1, "--max-arcs"),
        ("pathsum both.phi x --tolerance 0.1", 2, "shortest-distance"),
        ("pathsum both.phi x --algorithm shortest-distance --tolerance 2", 2, "between 0 and 1"),
        ("pathsum both.phi x --max-cost nan", 2, "must be a number"),
        ("pathsum both.phi --input-lattice broken.att", 1, "broken.att:2:"),
        ("pathsum both.phi --input-lattice editor.att", 1, "acceptor"),
        ("lattice both.phi x -o both.phi", 2, "would replace"),
        ("lattice inserting.att a --format posteriors", 2, "cyclic"),
    ] {
        let (got, _, errors) = folder.run(arguments);
        assert!(got == code && errors.contains(message), "{arguments}: exit {got}, {errors}");
    }
    assert_eq!(folder.run("pathsum inserting.att a z").1, "a\tnan\nz\tinf\n");
}

#[test]
fn lookup_takes_an_input_lattice() {
    let folder = Folder::new();
    let found = folder.output("lookup model.att --input-lattice two.att -k 2");
    assert_eq!(found, "two.att\taa\t2.5\ntwo.att\tab\t4\n");
    assert_eq!(folder.run("lookup model.att a --input-lattice two.att").0, 2);
    let (code, _, errors) = folder.run("lookup model.att --input-lattice editor.att");
    assert!(
        code == 1 && errors.contains("editor.att: an input lattice must be an acceptor"),
        "{errors}"
    );
}
