"""The errors that epimotif raises on purpose. Each message is one line that names the cause."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


class EpimotifError(Exception):
    """Base class: commands print these without a traceback."""

    def __reduce__(self) -> tuple[Any, ...]:
        # By default pickle would call __init__ with the message, which subclasses do not take.
        return type(self).__new__, (type(self), *self.args), vars(self)


class InputError(EpimotifError, ValueError):
    """An argument, study or network file that cannot be used.

    Parameters
    ----------
    problem
        What is wrong, in one line.
    key
        The setting at fault, with dots between nested names, as in `"subgraphs.orbits"`. It starts
        the message. By default no setting is named.
    """

    def __init__(self, problem: str, key: str = "") -> None:
        super().__init__(f"{key}: {problem}" if key else problem)
        self.problem = problem
        self.key = key

    def within(self, parent: str) -> "InputError":
        """The same error, seen from the setting that contains the faulty one.

        Parameters
        ----------
        parent
            The name of the containing setting.

        Returns
        -------
        InputError
            A new error, whose `key` starts with `parent`.
        """
        return InputError(self.problem, ".".join(filter(None, [parent, self.key])))


@contextmanager
def under(key: str) -> Iterator[None]:
    """Report an InputError of the block as a fault within the setting `key`."""
    try:
        yield
    except InputError as error:
        raise error.within(key) from None


@contextmanager
def naming(source: str | Path) -> Iterator[None]:
    """Start the message of an InputError of the block with the file that it came from."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def caused_by(parameters: Iterable[str], error: EpimotifError) -> InputError:
    """An error within a study, with the settings of its `parameters` that led to it."""
    return InputError(
        f"{error}; that follows from setting {' and '.join(parameters)} in parameters"
    )


class TargetError(InputError):
    """A generator cannot reach what was asked for.

    Parameters
    ----------
    target
        The value that was asked for.
    reached
        The closest that the generator comes to it.
    reason
        Why it comes no closer. The message gives this in brackets.
    key
        The setting that holds the target.

    Attributes
    ----------
    reached
        The closest value, for a caller who wants to try again with it.
    """

    def __init__(
        self, target: float, reached: float, reason: str = "", key: str = "clustering"
    ) -> None:
        super().__init__(
            f"{target:.4g} cannot be reached; the closest is {reached:.4f} ({reason})", key
        )
        self.reached = reached


class NotApplicableError(EpimotifError, ValueError):
    """A model does not describe this kind of network, or would be too large to solve."""


class SolverError(EpimotifError, ArithmeticError):
    """A model's equations could not be integrated."""


class NoResultError(EpimotifError):
    """A number was asked of a study that has none, as where every run was dropped."""


class StoreError(EpimotifError):
    """A result file cannot be read or written."""


class DamagedFileError(StoreError):
    """A stored file is truncated or corrupt."""

    def __init__(self, path: Path, detail: str) -> None:
        super().__init__(f"{path}: damaged or not an HDF5 file ({detail})")
        self.path = path
