"""What the event-driven kernel knows and keeps: the disease, the interventions and the people."""

from typing import Any, NamedTuple

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.kernels.random import Key, bits
from epimotif.simulators.event_driven.event_queue import EventQueue, empty_queue
from epimotif.simulators.event_driven.importation import Importing, importing
from epimotif.simulators.event_driven.timed import Recording, recording
from epimotif.simulators.interventions.distancing import Phases, phases
from epimotif.simulators.interventions.isolation import Detecting, detecting
from epimotif.simulators.interventions.tracing import Following, following
from epimotif.simulators.interventions.vaccination import Campaigns, campaigns
from epimotif.simulators.runs.mix import Mix, mix_of
from epimotif.simulators.runs.streams import EPISODES, FURTHER, stream
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.periods import FIXED, Law
from epimotif.simulators.settings.transmission import relative_rates
from epimotif.simulators.static.first_passage import Course
from epimotif.structure.network import Network

PERSON = np.dtype(
    [
        ("recovery", float),  # from its latest infection
        ("contacts_until", float),  # its recovery or its detection
        ("offered", float),  # the earliest contact that is on its way to it
        ("quarantined_until", float),
        ("slowness", float),  # 1 over the infectiousness of its latest infection
        ("leak", float),  # the factor that leaky vaccines put on the rate into it
        ("infections", np.int32),
        ("case_type", np.uint8),
        ("is_isolated", np.bool_),
        ("is_touched", np.bool_),
    ],
    align=True,
)
_COUNTS = "cases reached touched protected exposed infected immune draws rows"
RUN = np.dtype(
    [("key", np.uint64), ("start_time", float), ("time_away", float), ("number", int)]
    + [(name, int) for name in _COUNTS.split()],
    align=True,
)


class Disease(NamedTuple):
    """`delays` are the half-edges' mean times to transmit, while they are open.

    `vaccine` is how long immunity lasts, unless an infection gave it. `first_wins` says that the
    first contact to reach a node settles its fate, so that later ones need not be queued.
    """

    indptr: np.ndarray
    indices: np.ndarray
    delays: np.ndarray
    mix: Mix
    importation: Importing
    vaccine: Law
    is_recurrent: bool
    first_wins: bool
    horizon: float


class Control(NamedTuple):
    isolate: Detecting
    trace: Following
    distance: Phases
    vaccinate: Campaigns


class State(NamedTuple):
    """One thread's memory. `run` holds a single RUN, and `people` a PERSON for each node.

    `reached` lists the nodes infected so far, and for SIR and SEIR `course` their times, in that
    order. `protected` has the times at which others became immune. `touched` lists the nodes to
    reset after a run. `chosen` and `taken` are scratch arrays for drawing nodes. `by_type` is the
    tally's.
    """

    run: Any
    people: Any
    susceptible_from: np.ndarray
    course: Course
    queue: EventQueue
    reached: np.ndarray
    touched: np.ndarray
    protected: np.ndarray
    chosen: np.ndarray
    taken: np.ndarray
    log: np.ndarray
    by_type: np.ndarray


def disease_of(network: Network, epidemic: Epidemic, tau: float) -> tuple[Disease, Recording]:
    rates = tau * relative_rates(network, epidemic)
    if network.timeline:  # a weight is then the share of the time, times any factor on the rate
        shares = network.timeline.shares[network.slot_edges]
        rates = np.divide(rates, shares, out=np.zeros_like(rates), where=shares > 0)
    with np.errstate(divide="ignore", over="ignore"):
        delays = 1 / rates
    recurrent, waning = epidemic.kind.is_recurrent, epidemic.immune_period
    is_leaky = any(campaign.leaky for campaign in epidemic.vaccinate)
    disease = Disease(
        network.indptr,
        network.indices,
        delays,
        mix=mix_of(epidemic),
        importation=importing(network, epidemic),
        vaccine=waning.law if waning else Law(FIXED, np.inf),
        is_recurrent=recurrent,
        first_wins=not (recurrent or epidemic.trace or epidemic.distance or is_leaky),
        horizon=float(epidemic.t_max) if recurrent else np.inf,
    )
    return disease, recording(network, rates)


def control_of(network: Network, epidemic: Epidemic) -> Control:
    return Control(
        detecting(epidemic.isolate),
        following(epidemic.trace),
        phases(epidemic.distance, network),
        campaigns(epidemic.vaccinate, network),
    )


def fresh_state(nodes: int, room: int, log: np.ndarray, by_type: np.ndarray) -> State:
    """Memory that is never touched costs nothing, so a small outbreak stays cheap."""
    onset, infectious, recovery = np.empty((3, nodes))
    cases, unused = np.arange(nodes, dtype=np.uint32), np.empty(0, np.bool_)
    return State(
        run=np.zeros(1, RUN).view(np.recarray),
        people=np.zeros(nodes, PERSON).view(np.recarray),
        susceptible_from=np.zeros(nodes),
        course=Course(onset, infectious, recovery, cases, unused, np.empty((0, 2), np.uint8)),
        queue=empty_queue(room),
        reached=np.empty(nodes, np.int32),
        touched=np.empty(nodes, np.int32),
        protected=np.empty(nodes),
        chosen=np.empty(2 * nodes, np.int32),
        taken=np.zeros(nodes, np.bool_),
        log=log,
        by_type=by_type,
    )


@inline
def case_key(run: Any, infections: int) -> Key:
    """Of the random numbers of a node's first infection, or of a later one."""
    return bits(stream(run.key, EPISODES), infections) if infections > 1 else run.key


@inline
def further_key(run: Any) -> Key:
    """For a draw that only some scenarios make, and that is therefore tied to no node."""
    run.draws += 1
    return bits(stream(run.key, FURTHER), run.draws)


@inline
def touch(people: Any, touched: np.ndarray, run: Any, node: int) -> Any:
    """A node's record, for changing. Those that are not yet touched in this run are blank."""
    person = people[node]
    if not person.is_touched:
        person.is_touched, person.offered, person.infections = True, np.inf, 0
        person.is_isolated, person.quarantined_until, person.leak = False, 0.0, 1.0
        touched[run.touched] = node
        run.touched += 1
    return person
