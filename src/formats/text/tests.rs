use std::io::Read;

use super::*;

/// Yields its bytes a few at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], fastrand::Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.1.usize(1..8).min(buffer.len());
        self.0.read(&mut buffer[..count])
    }
}

#[test]
fn a_stream_in_any_pieces_has_the_lines_of_the_file() {
    for seed in 0..2000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let pieces = ["a", " ", "é", "Ċ", "😀", "\n", "\r", "\r\n"];
        let mut text = String::from(if seed % 2 == 0 { "\u{feff}" } else { "word" });
        text.extend((0..random.usize(..20)).map(|_| random.choice(pieces).unwrap()));
        let bytes: Vec<u8> = match seed % 4 {
            0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.bytes().collect(),
        };
        if seed % 4 == 1 && text.contains(['Ċ', '😀']) {
            continue;
        }
        let unified = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let expected: Vec<_> = (1..).zip(unified.lines()).collect();

        let file = TextFile::from_bytes("file", &bytes, None).unwrap();
        assert_eq!(file.lines().collect::<Vec<_>>(), expected, "{text:?}");
        let mut reader = LineReader::new(Trickle(&bytes, random), "stream", None);
        let lines: Vec<_> = std::iter::from_fn(|| reader.next_line()).map(Result::unwrap).collect();
        assert!(lines.iter().map(|line| (line.number, &*line.text)).eq(expected), "{text:?}");
    }
}

#[test]
fn any_bytes_give_numbered_lines_or_numbered_errors() {
    for seed in 0..2000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let alphabet = *b"\0\n\r\x1aa\xc3\xa9\xd8\xfe\xff";
        let bytes: Vec<_> = (0..seed % 24).map(|_| random.choice(alphabet).unwrap()).collect();
        let mut reader = LineReader::new(Trickle(&bytes, random), "stream", None);
        for (line, number) in std::iter::from_fn(|| reader.next_line()).zip(1..) {
            assert_eq!(
                line.map_or_else(|error| error.line(), |line| Some(line.number)),
                Some(number)
            );
        }
    }
}

#[test]
fn a_stray_nul_does_not_make_utf_8_pass_for_utf_16() {
    for text in ["a\0\nword\n", "one\ntwo\0\n", "ab\n\0cd\nef\n"] {
        let error = TextFile::from_bytes("file", text.as_bytes(), None).unwrap_err();
        assert!(error.to_string().contains("NUL"), "{text:?}: {error}");
    }
}

#[test]
fn a_comma_is_a_decimal_mark_unless_it_may_group_thousands() {
    for (text, number) in [("1,5", 1.5), (" −0,125 ", -0.125), ("1234,567", 1234.567), ("2e3", 2e3)]
    {
        assert_eq!(parse_number(text).unwrap(), number);
    }
    assert!(parse_number("1,234").unwrap_err().to_string().contains("ambiguous"));
    assert_eq!(parse_decimal("1,234").unwrap(), 1.234);
    for text in ["", "nan", "1,234.5", "1,2,3", "one"] {
        assert!(parse_number(text).is_err(), "{text}");
    }
}
