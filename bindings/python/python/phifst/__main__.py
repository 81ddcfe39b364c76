"""The `phifst` program, as a command and as `python -m phifst`."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler would wait for the program to return, so Ctrl-C would not end it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_program(["phifst", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
