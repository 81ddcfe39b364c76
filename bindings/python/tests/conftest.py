import pytest

import phifst

MANIFEST = """
version = 1
fold-case = true

[[stage]]
type = "editor"
max-edits = 1

[[stage]]
type = "patterns"
file = "names.txt"
"""


@pytest.fixture(scope="session")
def english():
    return phifst.Model.load("en")


@pytest.fixture(scope="session")
def early_modern():
    return phifst.Model.load("early-modern-en")


@pytest.fixture
def names(tmp_path):
    (tmp_path / "names.txt").write_text("Zürich\nNew York\nYork\n", encoding="utf-8")
    (tmp_path / "names.toml").write_text(MANIFEST)
    return phifst.compile(tmp_path / "names.toml")


@pytest.fixture
def stages(tmp_path):
    """Compiles stages in AT&T text, written with spaces for tabs and semicolons for line ends."""

    def compile_texts(*texts):
        paths = [tmp_path / f"{number}.att" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text.replace(" ", "\t").replace(";", "\n"))
        return phifst.compile(*paths)

    return compile_texts
