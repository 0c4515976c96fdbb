"""Making runs in threads, with a progress bar, and open to Ctrl-C.

A compiled loop cannot hear a signal. So long work goes to other threads, while this one waits,
draws the bar and, if it is interrupted, sets a flag that the loops look at.
"""

import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, wait
from itertools import pairwise
from typing import Any, Protocol

import numpy as np

_BRIEF = 2e6  # events, or a small fraction of a second: no thread is started for less


class Watched(Protocol):
    """Where a simulator writes. It counts the runs that are `done`, and returns soon on `stop`."""

    @property
    def done(self) -> np.ndarray: ...

    @property
    def stop(self) -> np.ndarray: ...


def shares_of(runs: int, threads: int) -> list[slice]:
    """The runs of each thread."""
    threads = min(threads, runs)
    return [slice(*ends) for ends in pairwise(runs * i // threads for i in range(threads + 1))]


def _start(simulator: Callable[..., Any], keys: np.ndarray, tally: Watched) -> Future[Any]:
    """In a daemon thread, so that Ctrl-C need not wait even for the compiler."""
    future: Future[Any] = Future()

    def work() -> None:
        try:
            future.set_result(simulator(keys, tally))
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return future


def progress_bar(doing: str, **options: Any) -> Any:
    """A tqdm bar, which appears on a terminal or in a notebook once the work has taken a second."""
    from tqdm import tqdm

    layout = doing + " {percentage:3.0f}%|{bar}| {elapsed}, {remaining} left"
    hidden = False if "ipykernel" in sys.modules else None
    return tqdm(bar_format=layout, delay=1, disable=hidden, leave=False, **options)


def _watch(futures: list[Future[Any]], tallies: list[Watched], runs: int) -> None:
    with progress_bar("simulating", total=runs) as bar:
        while (state := wait(futures, 0.1, FIRST_EXCEPTION)).not_done:
            for future in state.done:
                future.result()
            bar.update(sum(tally.done[0] for tally in tallies) - bar.n)


def in_threads(
    simulator: Callable[..., Any], shares: Sequence[tuple[np.ndarray, Watched]], events: float
) -> list[Any]:
    """What the simulator returns for each share of the keys, of up to so many `events` in all."""
    if len(shares) == 1 and events < _BRIEF:
        return [simulator(*shares[0])]
    tallies = [tally for _, tally in shares]
    try:
        futures = [_start(simulator, *share) for share in shares]
        if wait(futures, 1, FIRST_EXCEPTION).not_done:
            _watch(futures, tallies, sum(len(keys) for keys, _ in shares))
        return [future.result() for future in futures]
    finally:
        for tally in tallies:
            tally.stop[0] = True
