import pickle

import pytest

import phifst


def test_verdicts_and_suggestions(english):
    checker = phifst.Checker(english, keep=["Chinua Achebe"], k=2)
    assert [checker.is_right(word) for word in ["NASA", "Achebe", "THe", "wierd"]] == [
        True,
        True,
        False,
        False,
    ]
    assert checker.suggestions("Recieve")[0] == "Receive"
    checker.add("phifst")
    assert checker.is_right("Phifst") and checker.suggestions("phisft")[0] == "phifst"
    with pytest.raises(TypeError, match="not one string"):
        phifst.Checker(english, keep="Achebe")


def test_offsets_slice_the_text_in_each_unit(english):
    text = "😀 naïve, and wierd"
    [found] = phifst.Checker(english).check(text)
    assert found.suggestions[0] == "weird"
    assert text[found.start : found.end] == found.word == "wierd"
    assert text.encode()[found.byte_start : found.byte_end] == b"wierd"
    units = text.encode("utf-16-le")[2 * found.utf16_start : 2 * found.utf16_end]
    assert units.decode("utf-16-le") == "wierd"


def test_context_and_words_to_keep(early_modern):
    assert early_modern.normalize("I did it my selfe") == "I did it myself"
    assert early_modern.normalize("my selfe", context=False) == "my self"
    normalizer = pickle.loads(pickle.dumps(phifst.Normalizer(early_modern, keep=["Yorke"])))
    assert normalizer.normalize("Yorke sayd") == "Yorke said"
