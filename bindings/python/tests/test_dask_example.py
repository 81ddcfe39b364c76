import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).parents[1] / "examples" / "normalize_corpus.py"
LINES = ["Vnto the heauens,\r\n", "I haue loued thee.\n", "Giue vs 12 dayes — ſoone.\n"]


def test_a_cluster_of_processes_writes_what_one_process_does(early_modern, tmp_path):
    texts = {Path(f"{n % 3}/{n}.txt"): "".join(LINES[n % 3 :]) * n for n in range(12)}
    for name, text in texts.items():
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_bytes(text.encode())
    (tmp_path / "in" / "bad.txt").write_bytes(b"caf\xe9")

    command = [sys.executable, SCRIPT, "early-modern-en", tmp_path / "in", tmp_path / "out"]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)

    assert run.returncode == 1 and "bad.txt: 'utf-8' codec" in run.stderr, run.stderr
    files = [path for path in (tmp_path / "out").rglob("*") if path.is_file()]
    written = {path.relative_to(tmp_path / "out"): path.read_bytes().decode() for path in files}
    assert written == {name: early_modern.normalize(text) for name, text in texts.items()}
    assert written[Path("0/3.txt")].startswith("Unto the heavens,\r\n")
