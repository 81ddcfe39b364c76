import itertools
import signal

import pytest

import phifst

SEEN = "have give love live move save prove serve leave drive over never ever every heaven".split()
UNSEEN = ["seven", "river", "brave"]


def old_spellings(words):
    return [(word.replace("v", "u"), word) for word in words]


def test_a_trained_model_carries_the_pattern_over_to_new_words():
    model = phifst.train(old_spellings(SEEN), UNSEEN, {"cover": 3})
    assert model.lookup("couer")[0].output == "cover"
    scores = phifst.evaluate(model, dict(old_spellings(UNSEEN + SEEN[:1])))
    assert (scores.all.accuracy, scores.seen.pairs, scores.unseen.pairs) == (1, 1, 3)
    assert (scores.k, scores.memorization, scores.all.identity) == (5, 0.25, 0)


def test_files_train_the_same_model(tmp_path):
    pairs = [*old_spellings(SEEN), ("cafe", "café")]
    rows = [f"{source}\t{target}\r\n" for source, target in pairs]
    (tmp_path / "pairs.tsv").write_bytes("".join([*rows, "alone\t\r\n"]).encode("cp1252"))
    (tmp_path / "words.txt").write_text("\n".join(UNSEEN))
    with pytest.warns(UserWarning, match="pairs.tsv:17"):
        model = phifst.train(tmp_path / "pairs.tsv", str(tmp_path / "words.txt"), encoding="cp1252")
    assert model.to_bytes() == phifst.train(pairs, UNSEEN).to_bytes()


def test_evaluation_lists_mistakes(english):
    scores = phifst.evaluate(english, [("recieve", "receive"), ("recieve", "relieve")])
    assert (scores.all.accuracy, scores.all.accuracy_at_k, scores.seen) == (0.5, 1, None)
    assert scores.word_confusions == [phifst.Confusion("recieve", "relieve", "receive", 1)]


@pytest.mark.parametrize("pairs", [[], ["ab"], [("a", "b", "c")]])
def test_what_is_no_list_of_pairs_is_refused(pairs):
    with pytest.raises(ValueError, match="pair"):
        phifst.train(pairs)


def test_a_signal_stops_training():
    def interrupt(*_):
        raise KeyboardInterrupt

    words = ["".join(letters) for letters in itertools.product("avero", repeat=6)]
    before = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            phifst.train(old_spellings(words))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def test_parallel_lines_and_a_modern_text_teach_context() -> None:
    lines = [("the heyre & my selfe", "the heir and myself"), ("her heyre", "her hair")]
    text = "The heir and her hair. " * 5
    model = phifst.train(lines, parallel=True, text=text, language="en")
    assert phifst.evaluate(model, lines, parallel=True).all.accuracy == 1
    assert phifst.evaluate(model, lines, parallel=True, context=False).all.accuracy < 1
    with pytest.warns(UserWarning, match="first line 3"):
        phifst.evaluate(model, [*lines, ("one thing", "quite a different matter")], parallel=True)
