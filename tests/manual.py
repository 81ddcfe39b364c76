#!/usr/bin/env python3
"""Runs the commands of the README and the manual: tests/manual.py PHIFST [--update] [PAGE...]

In a `console` block each command must print what is shown after it. In the README and the
tutorials, the commands of `sh` blocks are run too, and must succeed. A block after the words "as `NAME`:" is
saved under that name. Each page gets a fresh copy of the folders that the pages name.
"""

import argparse
import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(
    r"(?:as `(?P<name>[^`]+)`:\n\n)?^```(?P<kind>\w*)\n(?P<body>.*?)^```", re.MULTILINE | re.DOTALL
)
# Other parts of .ci/run build, test and install.
SET_UP = re.compile(r"cargo (?!run)|pip |npm |apt-get |git ")
FOUND_WRONG_WORDS = 3
USUAL_ADDRESS = r"(localhost|127\.0\.0\.1):8080"


class Terminal:
    """Keeps the folder that `cd` has gone to, and the server that is running."""

    def __init__(self, phifst, folder):
        self.folder = folder
        self.environment = os.environ | {"PATH": f"{phifst.parent}{os.pathsep}{os.environ['PATH']}"}
        self.server = self.address = None

    def run(self, command, may_fail=False):
        command = command.replace("cargo run --release --", "phifst")
        if command.startswith("cd "):
            self.folder /= command.removeprefix("cd ")
            return ""
        if command.startswith("phifst serve"):
            return self.serve(command)
        if re.search(USUAL_ADDRESS, command):
            assert self.address, f"no server is running for: {command}"
            command = re.sub(USUAL_ADDRESS, self.address, command).replace("curl", "curl -sS")
        with self.start(command) as process:
            output, _ = process.communicate(timeout=600)
        assert may_fail or process.returncode in (0, FOUND_WRONG_WORDS), f"{command}\n{output}"
        return output if output.endswith("\n") or not output else output + "\n"

    def serve(self, command):
        """The server takes a free port, which stands in for the usual one."""
        self.stop_server()
        self.server = self.start(f"exec {command} --listen 0")
        greeting = self.server.stdout.readline()
        assert "http://" in greeting, f"{command}\n{greeting}"
        self.address = greeting.split("http://")[1].strip()
        return greeting.replace(self.address, "127.0.0.1:8080")

    def start(self, command):
        return subprocess.Popen(
            ["bash", "-o", "pipefail", "-c", command],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def stop_server(self):
        if self.server:
            self.server.terminate()
            self.server.communicate()


def as_printed(page, phifst):
    """The page with what its commands print now."""
    runs_everything = page.name.startswith(("README", "tutorial"))

    def replay(block):
        name, kind, body = block.group("name", "kind", "body")
        if name:
            (terminal.folder / name).write_text(body)
        elif kind == "console":
            commands = [line[2:] for line in body.splitlines() if line.startswith("$ ")]
            printed = "".join(f"$ {line}\n{terminal.run(line, may_fail=True)}" for line in commands)
            return f"```console\n{printed}```"
        elif kind == "sh" and runs_everything:
            for command in body.splitlines():
                if command and not command.startswith("#") and not SET_UP.match(command):
                    terminal.run(command)
        return block[0]

    with tempfile.TemporaryDirectory() as folder:
        for name in "docs", "examples", "grammars":
            shutil.copytree(ROOT / name, Path(folder, name))
        terminal = Terminal(phifst, Path(folder))
        try:
            return BLOCK.sub(replay, page.read_text())
        finally:
            terminal.stop_server()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("phifst", type=Path)
    parser.add_argument("pages", type=Path, nargs="*")
    parser.add_argument(
        "--update", action="store_true", help="write what is printed into the pages"
    )
    arguments = parser.parse_intermixed_args()
    readmes = [ROOT / "README.md", *ROOT.glob("bindings/*/README.md")]
    pages = arguments.pages or [*readmes, *sorted(ROOT.glob("docs/*.md"))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        texts = list(pool.map(lambda page: as_printed(page, arguments.phifst.resolve()), pages))
    stale = [(page, text) for page, text in zip(pages, texts) if text != page.read_text()]
    for page, text in stale:
        old, new = page.read_text().splitlines(True), text.splitlines(True)
        sys.stdout.writelines(difflib.unified_diff(old, new, str(page), "as printed", n=1))
        if arguments.update:
            page.write_text(text)
    sys.exit(bool(stale) and not arguments.update)


if __name__ == "__main__":
    main()
