"""The exceptions."""

from collections.abc import Sequence

SHOWN_FAULTS = 5


class Error(Exception):
    """The base of packbench's exceptions."""


class InputError(Error, ValueError):
    """Bad input, or a file that cannot be read or written. The message gives the place and the remedy."""


class MissingFile(InputError, FileNotFoundError):
    """A file or folder is not there."""


class Infeasible(Error):
    """A layout breaks the instance's rules. `faults` has a sentence for each fault, up to a thousand."""

    def __init__(self, faults: Sequence[str]) -> None:
        super().__init__(faults)
        self.faults = list(faults)

    def __str__(self) -> str:
        more = len(self.faults) - SHOWN_FAULTS
        return "; ".join(self.faults[:SHOWN_FAULTS]) + (f" (and {more} more)" if more > 0 else "")


class SolverFailed(Error):
    """A solver ended with no layout."""


class Unsupported(Error):
    """Raise it in a solver of your own, with the reason, to decline an instance."""
