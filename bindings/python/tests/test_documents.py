import pytest

import phifst

LINE = "<l>é <hi>V</hi>nto <name>vs</name> <hi>a v</hi>nto</l>"


def test_a_document_keeps_its_markup(early_modern):
    normalizer = phifst.Normalizer(early_modern)
    document = normalizer.normalize_document(LINE, markup="xml", skip=["name"], tei="norm")
    assert document.output == LINE.replace("<hi>V</hi>nto", '<w norm="Unto"><hi>V</hi>nto</w>')
    word = document.words[1]
    assert (word.input, LINE[word.start : word.end]) == ("Vnto", "V</hi>nto")
    assert [(warning.line, warning.column) for warning in document.warnings] == [(1, 42)]


def test_only_prose_is_checked(english):
    (found,) = phifst.Checker(english).check_document("😀 `teh` *recieve*", markup="markdown")
    assert (found.word, found.start, found.utf16_start) == ("recieve", 9, 10)


def test_a_file_keeps_its_encoding_and_is_written_whole_or_not_at_all(early_modern, tmp_path):
    normalizer, path = phifst.Normalizer(early_modern), tmp_path / "a.xml"
    source = b"<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<l n='vs'>\xa3 vnto</l>"
    path.write_bytes(source)
    assert normalizer.normalize_file(path, path) == []
    assert path.read_bytes() == source.replace(b"vnto", b"unto")
    path.write_bytes(b"<l>\nvnto</p>")
    with pytest.raises(ValueError, match=r"a\.xml:2"):
        normalizer.normalize_file(path, tmp_path / "b.xml")
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"markup": "rtf"}, ValueError),
        ({"markup": "html", "tei": "choice"}, ValueError),
        ({"skip": "name"}, TypeError),
        ({"makrup": "xml"}, TypeError),
    ],
)
def test_bad_options_are_refused(early_modern, options, error):
    with pytest.raises(error):
        phifst.Normalizer(early_modern).normalize_document(LINE, **options)
