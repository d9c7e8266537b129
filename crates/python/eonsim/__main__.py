"""The `eonsim` command."""

import signal
import sys

from . import _native
from ._command import Interpreter


def main() -> int:
    """Runs the command line, and gives its exit status."""
    # Python's own handler would hold Ctrl-C back until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    with Interpreter() as interpreter:
        restart = [sys.executable, "-m", "eonsim"]
        return _native.command_line(["eonsim", *sys.argv[1:]], restart, interpreter)


if __name__ == "__main__":
    sys.exit(main())
