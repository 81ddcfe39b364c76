import math
import multiprocessing
import pickle
import sys
import threading

import pytest

import phifst
from phifst import Candidate

TWO_WAYS = "0 1 a x 1;0 1 a y 2;1"


def test_lookup(english):
    results = english.lookup("recieve", k=3)
    assert results[0].output == "receive"
    assert len(results) == 3 and results.status == "complete"
    assert english.lookup("recieve", k=3, max_cost=results[1].cost, beam=None) == results[:2]
    assert english.lookup("recieve", k=3, beam=0) == results[:1]
    assert english.lookup("recieve", max_cost_per_char=0.1) == []
    assert english.lookup("recieve", k=3, max_steps=1).status == "truncated"
    assert english.lookup("recieve", timeout=0).status == "truncated"


def test_compile_joins_stages_in_order(stages):
    model = stages(TWO_WAYS, "0 1 x X 3;0 1 y Y;1")
    assert model.lookup("a", k=5) == [Candidate("Y", 2.0), Candidate("X", 4.0)]
    assert len(model.stage_names) == 2


def test_sums(stages):
    model = stages(TWO_WAYS)
    total = math.exp(-1) + math.exp(-2)
    assert model.pathsum("a") == pytest.approx(-math.log(total))
    assert model.pathsum("a", "real", algorithm="closure") == pytest.approx(total)
    assert model.pathsum("a", "tropical") == 1
    assert model.pathsum("a", "count") == 2
    assert model.pathsum("a", "count", beam=0.5) == model.pathsum("a", "count", max_cost=1) == 1
    assert model.pathsum("b", "boolean") is False
    assert model.pathsum("b") == math.inf
    assert model.probabilities("a") == pytest.approx({"x": math.exp(-1) / total})


def test_a_batch_equals_single_lookups(english):
    words = ["recieve", "", "Teh", "definately", "語"] * 5
    expected = [english.lookup(word, k=2) for word in words]
    assert english.lookup_batch(iter(words), k=2) == expected
    assert english.lookup_batch(words, k=2, threads=1) == expected


def test_other_threads_run_during_a_batch(english):
    # With this interval a thread keeps the GIL until it lets go of it itself.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        answers = []
        words = ["acomodasion"] * 50
        worker = threading.Thread(target=lambda: answers.extend(english.lookup_batch(words, k=5)))
        worker.start()
        assert not answers
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert len(answers) == len(words)


def batch(model):
    return model.lookup_batch(["a"] * 100)


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_batches_work_in_a_process_forked_after_one(stages):
    model = stages(TWO_WAYS)
    expected = batch(model)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(batch, [model]).get(timeout=60) == expected


def test_models_and_results_survive_pickles_and_files(english, tmp_path):
    english.save(tmp_path / "en.phi")
    for copy in pickle.loads(pickle.dumps(english)), phifst.Model.load(tmp_path / "en.phi"):
        assert copy.lookup("Recieve", k=5) == english.lookup("Recieve", k=5)
        assert copy.description == english.description != ""
    truncated = pickle.loads(pickle.dumps(english.lookup("recieve", max_steps=1)))
    assert truncated.status == "truncated"


@pytest.mark.parametrize(
    ("call", "exception", "message"),
    [
        (lambda model: phifst.Model.load("no/such.phi"), FileNotFoundError, "no/such.phi"),
        (lambda model: phifst.Model.from_bytes(model.to_bytes()[:-9]), ValueError, "damaged|trunc"),
        (lambda model: phifst.Model("en"), TypeError, "Model.load"),
        (lambda model: phifst.compile(), ValueError, "at least one stage"),
        (lambda model: model.lookup("a", k=-1), ValueError, "k is out of range"),
        (lambda model: model.lookup("a", max_cost=math.nan), ValueError, "must be a number"),
        (lambda model: model.lookup("a", approximate=-1), ValueError, "approximate must be"),
        (lambda model: model.lookup("a", timeout=-1), ValueError, "timeout"),
        (lambda model: model.lookup("a", cost=1), TypeError, "'cost'"),
        (lambda model: model.lookup(b"a"), TypeError, "str"),
        (lambda model: model.lookup("\ud800"), UnicodeEncodeError, "surrogate"),
        (lambda model: model.lookup("a" * 100_001), ValueError, "symbols"),
        (lambda model: model.lookup_batch("word"), TypeError, "not one string"),
        (lambda model: model.pathsum("a", "sum"), ValueError, "tropical"),
        (lambda model: model.matcher().completions(), ArithmeticError, "negative cost"),
    ],
)
def test_errors_are_ordinary_exceptions(stages, call, exception, message):
    with pytest.raises(exception, match=message):
        call(stages("0 0 a a -1;0"))


def test_a_bad_file_is_named_with_its_line(stages):
    with pytest.raises(ValueError, match=r"0\.att:2"):
        stages("0 1 a a;1 2 b b dear;2")
