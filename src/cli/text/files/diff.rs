//! A unified diff of a text and its rewritten form.
//!
//! Rewriting keeps the lines' ends, so each line is compared with the one of its number. A search
//! for the shortest diff would take quadratic time on a book in which most lines change.

use std::io::{self, Write};
use std::ops::Range;

/// The unchanged lines around a change, as `diff -u` has them.
const CONTEXT: usize = 3;

/// Writes the changes from `old` to `new`, for `patch -p0`. Nothing if there are none.
pub(super) fn write_diff(
    name: &str,
    old: &[u8],
    new: &[u8],
    out: &mut dyn Write,
) -> io::Result<()> {
    let lines = |text| <[u8]>::split_inclusive(text, |&byte| byte == b'\n').collect::<Vec<_>>();
    let (old, new) = (lines(old), lines(new));
    let hunks = hunks(&old, &new);
    if !hunks.is_empty() {
        // The tab ends a name that has spaces.
        writeln!(out, "--- {name}\t\n+++ {name}\t")?;
    }
    for hunk in hunks {
        let (old, new) = (within(&old, &hunk), within(&new, &hunk));
        writeln!(out, "@@ -{0},{1} +{0},{2} @@", hunk.start + 1, old.len(), new.len())?;
        let is_kept = |&line: &usize| old.get(line) == new.get(line);
        for stretch in Vec::from_iter(0..hunk.len()).chunk_by(|a, b| is_kept(a) == is_kept(b)) {
            let lines = stretch[0]..stretch[0] + stretch.len();
            if is_kept(&lines.start) {
                write_lines(b' ', within(old, &lines), out)?;
            } else {
                write_lines(b'-', within(old, &lines), out)?;
                write_lines(b'+', within(new, &lines), out)?;
            }
        }
    }
    Ok(())
}

fn hunks(old: &[&[u8]], new: &[&[u8]]) -> Vec<Range<usize>> {
    let mut hunks: Vec<Range<usize>> = Vec::new();
    for line in (0..old.len().max(new.len())).filter(|&line| old.get(line) != new.get(line)) {
        let around = line.saturating_sub(CONTEXT)..line + 1 + CONTEXT;
        match hunks.last_mut() {
            Some(last) if last.end >= around.start => last.end = around.end,
            _ => hunks.push(around),
        }
    }
    hunks
}

fn within<'a, T>(lines: &'a [T], range: &Range<usize>) -> &'a [T] {
    &lines[range.start.min(lines.len())..range.end.min(lines.len())]
}

fn write_lines(sign: u8, lines: &[&[u8]], out: &mut dyn Write) -> io::Result<()> {
    for line in lines {
        out.write_all(&[sign])?;
        out.write_all(line)?;
        if !line.ends_with(b"\n") {
            out.write_all(b"\n\\ No newline at end of file\n")?;
        }
    }
    Ok(())
}
