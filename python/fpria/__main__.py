"""The program `fpria-cli`."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command line, and exits."""
    # Python's handler would only be heard once the solver returns.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.main(["fpria-cli", *sys.argv[1:]])


if __name__ == "__main__":
    main()
