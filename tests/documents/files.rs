//! `check` and `normalize` on files and folders.

use std::fs;

use tempfile::TempDir;

use crate::support::{folder, phifst, run};

const BOOK: &[u8] = b"<TEI><text>\n<l>we haue it</l>\n</text></TEI>\n";

fn read(folder: &TempDir, name: &str) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

/// The place and the word of each finding.
fn findings(out: &str) -> Vec<&str> {
    out.lines().map(|line| line.split(" ->").next().unwrap()).collect()
}

#[test]
fn a_folder_gives_its_prose_in_order() {
    let folder = folder(&[
        (".gitignore", b"built/\n"),
        (".hidden.md", b"recieve"),
        ("README", b"recieve"),
        ("b/page.html", "<p title=recieve>\r\n<b>é</b> rec<i>ie</i>ve".as_bytes()),
        ("b/paper.tex", b"$recieve$ recieve"),
        ("built/page.html", b"recieve"),
        ("code.rs", b"recieve"),
        ("data.txt", b"recieve\0\x01\x02\0\0"),
        ("script", b"#!/bin/sh\nrecieve"),
    ]);
    let ran = phifst(&folder, "check en .");
    let expected =
        ["README:1:1: recieve", "b/page.html:2:10: recieve", "b/paper.tex:1:11: recieve"];
    assert_eq!((ran.code, findings(&ran.out), ran.errors.as_str()), (3, expected.into(), ""));
    let ran =
        phifst(&folder, "check en . --no-ignore --include *.rs --exclude b/ --exclude README");
    let names: Vec<_> = ran.out.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(names, [".hidden.md", "built/page.html", "code.rs"]);
}

#[test]
fn threads_keep_the_order() {
    let texts: Vec<_> = (0..150)
        .map(|number| {
            (format!("{number:03}.txt"), format!("{number} haue\n").repeat(1 + number % 7 * 40))
        })
        .collect();
    let files: Vec<_> = texts.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
    let expected: String = texts.iter().map(|(_, text)| text.replace("haue", "have")).collect();
    assert_eq!(phifst(&folder(&files), "normalize early-modern-en . --threads 3").out, expected);
}

#[test]
fn a_project_has_its_own_words_and_settings() {
    let settings = "words = ['frobnic']\nkeep = ['names.lst']\nexclude = ['vendor/']\n\
                    skip = ['aside']\n[markup]\nmdx = 'markdown'\n";
    let folder = folder(&[
        (".phifst.toml", settings.as_bytes()),
        (".phifst-words.txt", b"zorble\n"),
        ("names.lst", b"Qwxyzzy\n"),
        ("docs/a.mdx", b"frobnic zorble Qwxyzzy `teh` <aside>teh</aside> recieve"),
        ("vendor/b.md", b"recieve"),
    ]);
    for arguments in ["check en .", "check en docs/a.mdx vendor/b.md"] {
        assert_eq!(findings(&phifst(&folder, arguments).out), ["docs/a.mdx:1:49: recieve"]);
    }
    fs::write(folder.path().join(".phifst.toml"), "words = []\nwrods = []\n").unwrap();
    let ran = phifst(&folder, "check en docs");
    assert!(ran.code == 1 && ran.errors.contains(".phifst.toml:2: unknown field `wrods`"));
}

#[test]
fn a_file_that_fails_leaves_nothing_and_the_others_go_on() {
    let broken = format!(
        "<text>{}<l>haue</p></text>",
        format!("<l>we haue {}</l>\n", "1".repeat(200)).repeat(1000)
    );
    let files: [(_, &[u8]); 4] = [
        ("in/a.xml", broken.as_bytes()),
        ("in/b.txt", b"haue\ncaf\xe9\n"),
        ("in/deep/c.xml", BOOK),
        ("in/d.txt", b"haue\r\n"),
    ];
    let folder = folder(&files);
    let ran = phifst(&folder, "normalize early-modern-en in missing.txt -o in/out");
    assert_eq!(ran.code, 1);
    for fault in ["in/a.xml:1001: </p>", "in/b.txt:2: ", "missing.txt: "] {
        assert!(ran.errors.contains(fault), "{}", ran.errors);
    }
    assert_eq!(fs::read_dir(folder.path().join("in/out")).unwrap().count(), 2);
    assert_eq!(read(&folder, "in/out/d.txt"), b"have\r\n");
    assert_eq!(
        read(&folder, "in/out/deep/c.xml"),
        b"<TEI><text>\n<l>we have it</l>\n</text></TEI>\n"
    );

    assert_eq!(phifst(&folder, "normalize early-modern-en in/a.xml").out, "");
    assert_eq!(phifst(&folder, "normalize early-modern-en in --in-place").code, 1);
    assert!(files[..2].iter().all(|(name, contents)| read(&folder, name) == *contents));
    assert_eq!(read(&folder, "in/d.txt"), b"have\r\n");
}

#[test]
fn in_place_keeps_the_encoding_and_spares_what_is_right() {
    let folder = folder(&[("a.txt", b"haue \xa3 5\n"), ("b.txt", b"have\n")]);
    let modified = || folder.path().join("b.txt").metadata().unwrap().modified().unwrap();
    let before = modified();
    let ran = phifst(&folder, "normalize early-modern-en . --in-place --encoding latin1");
    assert_eq!((ran.code, read(&folder, "a.txt")), (0, b"have \xa3 5\n".into()));
    assert_eq!(modified(), before);
}

#[test]
fn patch_applies_the_diff() {
    let lines = (0..60).map(|line| if line % 9 < 2 || line == 59 { "we haue" } else { "we have" });
    let text = lines.collect::<Vec<_>>().join("\n");
    let folder = folder(&[("my text.txt", text.as_bytes()), ("same.txt", b"have\n")]);
    let diff = phifst(&folder, "normalize early-modern-en . --diff").out;
    assert!(diff.starts_with("--- my text.txt\t\n") && !diff.contains("same"));
    assert_eq!(run("git", folder.path(), "apply -p0", &diff).code, 0);
    assert_eq!(read(&folder, "my text.txt"), text.replace("haue", "have").as_bytes());
}

#[test]
fn bad_usage_is_refused_before_anything_is_written() {
    let folder = folder(&[("a/x.xml", BOOK), ("b/x.xml", BOOK), ("t.txt", b"haue")]);
    for (arguments, cause) in [
        ("a b -o out", "would be written here"),
        ("a/x.xml -o a", "would replace an input"),
        ("a -o a", "would replace an input"),
        ("--in-place", "regular files"),
        ("a --in-place --format tsv", "--format"),
        ("a --in-place --diff", "--diff"),
        ("a --cert", "choice or norm"),
        ("t.txt --tei choice", "XML"),
        ("a --markup rtf", "markdown"),
    ] {
        let ran = phifst(&folder, &format!("normalize early-modern-en {arguments}"));
        assert!(ran.code == 2 && ran.errors.contains(cause), "{arguments}: {}", ran.errors);
    }
    assert!(!folder.path().join("out").exists() && read(&folder, "a/x.xml") == BOOK);
}

#[test]
fn a_pipe_is_xml_if_it_says_so() {
    let folder = folder(&[]);
    let program = env!("CARGO_BIN_EXE_phifst");
    let input = "<?xml version='1.0'?>\n<sp>haue</sp>";
    let ran = run(program, folder.path(), "normalize early-modern-en --tei norm", input);
    assert_eq!(
        ran.out,
        "<?xml version='1.0'?>\n<sp>haue</sp>".replace("haue", "<w norm=\"have\">haue</w>")
    );
}

#[test]
fn reports_count_in_the_source_and_name_the_file_if_there_are_several() {
    let folder = folder(&[("a.xml", BOOK)]);
    let ran = phifst(&folder, "normalize early-modern-en a.xml --format tsv");
    assert!(ran.out.contains("\n2\t18\t22\thaue\thave\t"), "{}", ran.out);
    let ran = phifst(&folder, "normalize early-modern-en . --format jsonl");
    assert!(ran.out.starts_with(r#"{"path":"a.xml","line":2,"#), "{}", ran.out);
}
