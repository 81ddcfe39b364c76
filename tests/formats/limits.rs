use std::fs;

use crate::support::*;

#[test]
fn an_overlong_line_is_refused_alone() {
    let scratch = Scratch::new();
    scratch.write("copier", "0 0 <rho> <rho> 0\n0");
    let input = [b"one\r\n".to_vec(), vec![b'a'; 17 << 20], b"\r\nthree\r\n".to_vec()].concat();
    let run = scratch.run("lookup copier", &input);
    assert_eq!(run.output, "one\tone\t0\n\t\tinf\nthree\tthree\t0\n");
    assert!(run.errors.contains(":2: the line is longer than the limit of 16 MiB"), "{run:?}");
}

#[test]
fn no_count_in_a_binary_file_is_believed() {
    for file in ["cafe.fst", "cafe-const.fst", "compact-acceptor.fst", "compact-string.fst"] {
        let mut bytes = fs::read(fixture(file)).unwrap();
        let arc_type = bytes.windows(8).position(|name| name == b"standard").unwrap();
        let state_count = arc_type + 8 + 4 + 4 + 8 + 8;
        bytes[state_count..state_count + 8].copy_from_slice(&(i64::MAX / 2).to_le_bytes());
        assert_refused(read(bytes, ""), "cut short");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_file_that_unpacks_to_a_huge_one_is_refused_under_a_memory_cap() {
    let scratch = Scratch::new();
    // Members of a gzip file add up, so one compressed megabyte can be repeated.
    let megabyte = gzip(&b"0 0 a a\n".repeat(1 << 17));
    for (megabytes, cause) in [(2000, "the unpacked data is larger than"), (40, "too large")] {
        scratch.write("huge", megabyte.repeat(megabytes));
        let mut shell = std::process::Command::new("sh");
        let script = "ulimit -v 300000 && exec \"$0\" lookup huge a";
        let run = scratch.finish(shell.args(["-c", script, env!("CARGO_BIN_EXE_phifst")]), b"");
        assert!(run.code == Some(1) && run.errors.contains(cause), "{run:?}");
    }
}
