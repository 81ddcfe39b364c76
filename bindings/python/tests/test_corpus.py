import os
import subprocess
import sys
from pathlib import Path

import pytest
from dask.distributed import Client, LocalCluster

import phifst
from phifst.corpus import normalize_corpus


@pytest.fixture(scope="module")
def client():
    """Joins a scheduler by its address, as with a remote cluster."""
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        with Client(cluster.scheduler_address) as client:
            yield client


@pytest.fixture
def texts(tmp_path):
    for number in range(12):
        path = tmp_path / "in" / str(number % 3) / f"{number}.{'xml' if number % 2 else 'txt'}"
        path.parent.mkdir(parents=True, exist_ok=True)
        lines = "Vnto the heauens,\r\n" * (number + 1)
        path.write_bytes((f"<l n='vs'>{lines}</l>" if number % 2 else lines).encode())
    return tmp_path / "in"


def contents(folder):
    files = [path for path in folder.rglob("[!.]*") if path.is_file()]
    return {path.relative_to(folder): path.read_bytes() for path in files}


def test_a_run_resumes_and_writes_what_one_process_would(client, early_modern, texts, tmp_path):
    def interrupt(finished, total):
        raise KeyboardInterrupt

    def run(**options):
        return normalize_corpus(early_modern, texts, output, client=client, **options)

    output = tmp_path / "out"
    with pytest.raises(KeyboardInterrupt):
        run(progress=interrupt)
    report = run()
    assert report.up_to_date and len(report.up_to_date + report.written) == 12
    for name, written in contents(output).items():
        phifst.Normalizer(early_modern).normalize_file(texts / name, tmp_path / "alone")
        assert written == (tmp_path / "alone").read_bytes() and b"Unto the heavens,\r\n" in written

    (output / "0/0.txt").unlink()
    os.utime(output / "1/1.xml", (0, 0))
    assert run().written == [Path("0/0.txt"), Path("1/1.xml")]
    assert len(run(keep=["heauens"]).written) == 12
    assert b"Unto the heauens" in (output / "0/0.txt").read_bytes()


def test_the_command_reports_a_bad_file_and_goes_on(client, texts, tmp_path):
    (texts / "bad.xml").write_text("<l>\n</p>")
    arguments = ["early-modern-en", texts, tmp_path / "out", "--pattern=*.xml", "--tei=choice"]
    command = [sys.executable, "-m", "phifst.corpus", "--scheduler", client.scheduler.address]
    run = subprocess.run(command + arguments, capture_output=True, text=True, timeout=300)
    assert run.returncode == 1 and "bad.xml:2: " in run.stderr, run.stderr
    assert "6 written, 0 up to date, 1 failed" in run.stderr
    assert b"<reg>Unto</reg>" in (tmp_path / "out/1/1.xml").read_bytes()


def test_overlapping_folders_are_refused(early_modern, texts):
    with pytest.raises(ValueError, match="within"):
        normalize_corpus(early_modern, texts, texts / "out")
