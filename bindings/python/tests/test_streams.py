import copy
import pickle

import pytest

import phifst


def test_the_matcher_answers_as_lookups_do(english):
    matcher = english.matcher()
    for key in "Recieve":
        matcher.push(key)
        assert matcher.best(2) == english.lookup(matcher.text, k=2)


def test_forks_and_undo(names):
    matcher = names.matcher(max_cost=0)
    matcher.push("zü")
    fork = copy.copy(matcher)
    matcher.push("x")
    assert not matcher.can_match() and fork.can_match()
    assert matcher.pop() == "x"
    assert matcher.completions(5) == fork.completions(5) == [phifst.Candidate("zürich", 0)]
    matcher.clear()
    assert (matcher.pop(), fork.text) == (None, "zü")


def test_scan_offsets_slice_the_text(names):
    text = "😀 Zurich, é New York; Yorkshire"
    matches = names.scan(text, whole_words=True)
    assert [(match.output, match.cost) for match in matches] == [("Zürich", 1), ("New York", 0)]
    for match in matches:
        assert text[match.start : match.end] == match.input
        assert text.encode()[match.byte_start : match.byte_end].decode() == match.input
    exact = names.scan(text, overlapping=True, max_cost=0)
    assert [match.input for match in exact] == ["New York", "York", "York"]

    scanner = phifst.Scanner(names, whole_words=True)
    assert [match for key in text for match in scanner.feed(key)] + scanner.finish() == matches


def test_a_span_that_is_cut_off_gives_a_warning(stages):
    with pytest.warns(UserWarning, match="max_length"):
        stages("0 0 a a;0").scan("a" * 300)


def test_normalize(early_modern):
    text = "😀 Vnto  heauen,\r\nloue!"
    assert early_modern.normalize(text) == "😀 Unto  heaven,\r\nlove!"
    normalizer = phifst.Normalizer(early_modern, exceptions={"loue": "amor"}, k=2)
    assert pickle.loads(pickle.dumps(normalizer)).normalize(text).endswith("amor!")
    words = normalizer.analyze(text)
    assert [text[word.start : word.end] for word in words] == ["Vnto", "heauen", "loue"]
    assert [word.decision for word in words] == ["model", "model", "exception"]
    assert words[1].alternatives[0].output == "heaven"
