import os
import signal
import subprocess
import sys
import urllib.request
from importlib import metadata
from pathlib import Path

import pytest

COMMAND = [str(Path(sys.executable).with_name("phifst"))]
MODULE = [sys.executable, "-m", "phifst"]


@pytest.mark.parametrize("program", [COMMAND, MODULE])
@pytest.mark.parametrize(
    ("words", "status", "start"),
    [
        ("normalize en", 0, "I receive it"),
        ("check en --words", 3, "I recieve it"),
        ("--version", 0, "phifst "),
        ("lookup missing.phi a", 1, ""),
        ("no-such-command", 2, ""),
    ],
)
def test_the_program_answers_and_exits_as_the_native_one(program, words, status, start):
    done = subprocess.run(
        [*program, *words.split()], input="I recieve it", text=True, capture_output=True
    )
    assert done.returncode == status
    assert done.stdout.startswith(start)
    assert bool(done.stderr) == (status in (1, 2))


def test_a_file_name_need_not_be_utf8(tmp_path):
    path = os.fsencode(tmp_path) + b"/caf\xe9.txt"
    with open(path, "w") as file:
        file.write("a peice\n")
    assert subprocess.check_output([*COMMAND, "normalize", "en", path]) == b"a piece\n"


def test_ctrl_c_ends_a_program_that_waits_for_input():
    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "pipe", "en"], preexec_fn=as_in_a_terminal, **pipes) as pipe:
        assert b"Ispell" in pipe.stdout.readline()
        pipe.send_signal(signal.SIGINT)
        assert pipe.wait(timeout=60) == -signal.SIGINT


def test_it_serves_until_it_is_told_to_stop():
    words = [*COMMAND, "serve", "en", "--listen", "0", "--quiet"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as server:
        origin = server.stderr.readline().split()[-1]
        try:
            with urllib.request.urlopen(f"{origin}/v1/models/en/lookup?word=recieve") as answer:
                assert b'"receive"' in answer.read()
        finally:
            server.terminate()
        assert server.wait(timeout=60) == 0


def test_the_wheel_has_a_description_and_the_notices_of_what_it_embeds():
    package = metadata.distribution("phifst")
    assert "modernizes old spelling" in package.metadata.json["description"]
    for name, phrase in [
        ("LICENSE-APACHE", "Apache License"),
        ("LICENSE-MIT", "Permission is hereby granted"),
        ("NOTICE", "SCOWL"),
        ("NOTICE-CRATES", "pyo3"),
    ]:
        assert phrase in package.read_text(f"licenses/{name}")
