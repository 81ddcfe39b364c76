import pytest

import phifst


def test_a_table_in_doubt_is_settled_by_its_options(tmp_path, stages):
    model, path = stages("0 1 v u;1"), tmp_path / "pairs.csv"
    path.write_text("dipl,norm,modern\nv,w,u\n")
    with pytest.raises(ValueError, match=r'phifst.Table\(path, columns="1,3"\) reads "v" -> "u"'):
        phifst.evaluate(model, path)
    assert phifst.evaluate(model, phifst.Table(path, columns=["dipl", 3])).all.accuracy == 1


def test_a_column_that_is_left_out_is_a_warning(tmp_path):
    pairs, words = tmp_path / "pairs.tsv", tmp_path / "words.csv"
    pairs.write_text("vber\tüber\n", encoding="utf-8")
    words.write_bytes(b"rank,word\n1,caf\xe9\n")
    with pytest.warns(UserWarning, match=r'words.csv: .* left out column 1 \("rank"\)'):
        model = phifst.train(pairs, words, encoding="latin1")
    assert model.lookup("vber")[0].output == "über"


def test_a_model_in_memory_survives_its_file_being_overwritten(tmp_path, stages):
    path = tmp_path / "model.phi"
    stages("0 1 v u;1").save(path)
    model = phifst.Model.load(path, in_memory=True)
    path.write_bytes(b"")
    assert model.lookup("v")[0].output == "u"
