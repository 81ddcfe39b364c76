"""Spelling correction, normalization and search with weighted finite-state cascades.

>>> import phifst
>>> phifst.Model.load("en").lookup("recieve", k=3)[0].output
'receive'

A file that cannot be read raises OSError; a malformed file, a bad argument or an input past a limit
raises ValueError; and a cycle that makes the best cost or a sum unbounded raises ArithmeticError.
"""

from ._checker import Checker
from ._documents import Document, DocumentOptions, DocumentWarning
from ._model import Model, compile
from ._native import VERSION as __version__
from ._records import (
    Alternative,
    Candidate,
    Confusion,
    Evaluation,
    Limits,
    Match,
    Misspelling,
    Results,
    Scores,
    Word,
)
from ._streams import Matcher, Normalizer, Scanner
from ._tables import Table
from ._training import evaluate, train

__all__ = [
    "Alternative",
    "Candidate",
    "Checker",
    "Confusion",
    "Document",
    "DocumentOptions",
    "DocumentWarning",
    "Evaluation",
    "Limits",
    "Match",
    "Matcher",
    "Misspelling",
    "Model",
    "Normalizer",
    "Results",
    "Scanner",
    "Scores",
    "Table",
    "Word",
    "__version__",
    "compile",
    "evaluate",
    "train",
]
