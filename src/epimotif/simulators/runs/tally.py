"""Where a simulator writes its results."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.limits import check_memory

EVENT_COLUMNS = (
    "run",
    "node",
    "infector",
    "infected",
    "infectious",
    "recovered",
    "detected",
    "type",
)
TIMES, DETECTED, TYPE = slice(3, 7), 6, 7  # among those columns


class Tally(NamedTuple):
    """Those up to `by_type` have a row for each run.

    `so_far` counts a run's infections up to each time, unless its other curves tell them. `by_type`
    has the cases of each type and the infections that they cause, if cases have types.
    `peak` counts nodes, and `unfinished` the cases that are not over at the last time.
    `infections` counts the kept runs that reach a node. `by_group` has a row for each group: a
    counter of a run's cases, and the sum of their squares. `run_groups` keeps each run's counts, if
    it has any columns. `done` says how many runs are done so far, and a simulator
    returns soon once `stop` is set.
    """

    susceptible: np.ndarray
    exposed: np.ndarray
    infected: np.ndarray
    outcome: np.ndarray
    kept: np.ndarray
    shift: np.ndarray
    peak: np.ndarray
    peak_time: np.ndarray
    time_away: np.ndarray
    start_time: np.ndarray
    unfinished: np.ndarray
    run_groups: np.ndarray
    so_far: np.ndarray
    by_type: np.ndarray
    infections: np.ndarray
    group_of: np.ndarray
    by_group: np.ndarray
    done: np.ndarray
    stop: np.ndarray


# Makes one run for each key, and returns their events: a row of EVENT_COLUMNS for each infection,
# as far as `logged_columns`.
Simulator = Callable[[np.ndarray, Tally], np.ndarray]


class Window(NamedTuple):
    """How a recurrent epidemic is observed: at `times`, and for its level from `endemic_point`."""

    times: np.ndarray
    endemic_point: int
    outbreak: int


def window_of(epidemic: Epidemic, nodes: int) -> Window:
    times = np.linspace(0, epidemic.t_max, epidemic.points)
    endemic_point = int(np.searchsorted(times, epidemic.endemic_start * (1 - 1e-12)))
    return Window(times, endemic_point, epidemic.thresholds(nodes)[0])


class Progress(NamedTuple):
    """How many runs are done and rows logged; and whether the log is why a kernel stopped."""

    runs: int = 0
    rows: int = 0
    is_log_full: bool = False


def logged_columns(epidemic: Epidemic) -> int:
    """How many of the `EVENT_COLUMNS` a log has."""
    if epidemic.case_types:
        return TYPE + 1
    return DETECTED + 1 if epidemic.isolate else DETECTED


def event_columns(epidemic: Epidemic, log: np.ndarray) -> dict[str, np.ndarray]:
    """Those that mean something, with whole numbers for the run and the nodes, and named types."""
    columns = dict(zip(EVENT_COLUMNS, log.T, strict=False))
    for name in ("run", "node", "infector"):
        columns[name] = columns[name].astype(int)
    if "type" in columns:
        columns["type"] = np.array(epidemic.type_names)[columns["type"].astype(int)]
        if not epidemic.isolate:
            del columns["detected"]
    return columns


def _empty_log(rows: int, columns: int) -> np.ndarray:
    # Growing it, sorting it and making a table of it each take a copy.
    check_memory(3 * 8 * columns * rows, "events", "make fewer or shorter runs")
    return np.empty((rows, columns))


def with_enough_room(
    attempt: Callable[[Progress, np.ndarray, int], Progress], epidemic: Epidemic, tally: Tally
) -> np.ndarray:
    """Make every run, and return the log. It grows the buffers whenever a run overflows them.

    `attempt` gets the progress so far, the log, and a factor for the size of its own buffers. It
    starts from fresh memory, so the run is then repeated exactly.
    """
    runs, nodes = len(tally.kept), len(tally.infections)
    columns = logged_columns(epidemic)
    log = _empty_log(2 * nodes if epidemic.events else 0, columns)
    done = Progress()
    factor = 1
    while (done := attempt(done, log, factor)).runs < runs and not tally.stop[0]:
        if not done.is_log_full:
            factor *= 4
            continue
        # The runs that are done foretell the rest, so a log that cannot fit is refused early.
        expected = done.rows * runs // done.runs if done.rows > 10**6 else 0
        full, log = log, _empty_log(max(2 * len(log), expected), columns)
        log[: done.rows] = full[: done.rows]
    log[: done.rows, TIMES] -= tally.shift[log[: done.rows, :1].astype(int)]
    return log[: done.rows]


@inline
def note_case(
    log: np.ndarray, row: int, run: int, node: int, by: int, now: float, end: float
) -> None:
    """Of a case without a latent period, unless the log is full."""
    if row < len(log):
        log[row, 0], log[row, 1], log[row, 2] = run, node, by
        log[row, 3], log[row, 4], log[row, 5] = now, now, end


@inline
def note_prevalence(tally: Tally, run: int, infected: int, now: float) -> None:
    if infected > tally.peak[run]:
        tally.peak[run], tally.peak_time[run] = infected, now


@inline
def note_groups(tally: Tally, run: int, cases: np.ndarray) -> None:
    """`cases` lists each node that a run has infected, once."""
    for node in cases[: len(cases) * (tally.run_groups.shape[1] > 0)]:
        tally.run_groups[run, tally.group_of[node]] += 1
    if len(tally.group_of) and tally.kept[run]:
        for node in cases:
            tally.by_group[tally.group_of[node], 0] += 1
        for node in cases:
            group = tally.group_of[node]
            tally.by_group[group, 1] += tally.by_group[group, 0] ** 2
            tally.by_group[group, 0] = 0


@inline
def close_recurrent_run(
    tally: Tally, run: int, window: Window, infected: np.ndarray, nodes: int
) -> None:
    """Record a run's outcome and its curve of prevalence, and whether it is kept."""
    total = 0
    for point in range(len(infected)):
        total += infected[point] * (point >= window.endemic_point)
    tally.outcome[run] = total / (len(infected) - window.endemic_point) / nodes
    tally.kept[run] = tally.peak[run] >= window.outbreak
    for point in range(tally.infected.shape[1]):
        tally.infected[run, point] = infected[point]
    tally.done[0] = run + 1
