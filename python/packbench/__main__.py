"""The `packbench` command."""

import os
import signal
import sys
from typing import NoReturn

from . import _native

STANDARD_STREAMS = 3


def main() -> NoReturn:
    """Undoes what Python's start does otherwise than a Rust program's, then hands the process over."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGXFSZ"):
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    # A results file must not take the number of a closed stream, and get its text.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) < STANDARD_STREAMS:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    launcher = [sys.executable, "-m", "packbench"] if __name__ == "__main__" else [os.path.abspath(sys.argv[0])]
    sys.exit(_native.main(launcher, sys.argv[1:]))


if __name__ == "__main__":
    main()
