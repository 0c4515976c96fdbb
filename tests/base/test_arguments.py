"""What users of numpy, pandas and the literature pass."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import epimotif as em
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.periods import period
from epimotif.simulators.settings.transmission import Reproduction

NAMED = em.Network.from_edges([[i, (i + 1) % 6] for i in range(6)], labels=list("abcdef"))
PLAIN = em.Network.from_edges(NAMED.edges)
MASK = np.arange(6) % 3 == 2


def cases(network, given, **more):
    risk = em.simulate(network, tau=0, initial_infected=given, **more).risk
    return sorted(risk.index[risk > 0])


@pytest.mark.parametrize(
    "given",
    [
        MASK,
        MASK.tolist(),
        MASK[:, None],
        pd.Series(MASK),
        pd.Series(MASK, list("abcdef"), "boolean").iloc[::-1],
        pd.Series({"f": True, "a": False, "c": True}),
        pd.DataFrame({"id": ["c", "f"]}),
        np.array(["c", "f"]),
        pd.Categorical(["f", "c"]),
    ],
)
def test_every_way_of_naming_two_nodes(given):
    assert cases(NAMED, given) == ["c", "f"]
    risk = em.simulate(NAMED, tau=0, immune=given, initial_infected=4).risk
    assert sorted(risk.index[risk == 0]) == ["c", "f"]


def test_positions_from_numpy_are_labels_where_nodes_have_none():
    assert cases(PLAIN, np.where(MASK)) == cases(PLAIN, np.argwhere(MASK)) == [2, 5]


def test_a_series_goes_by_label_and_an_array_by_position_with_a_warning():
    network = em.Network.from_networkx(nx.Graph([(2, 0), (0, 1)]))
    assert cases(network, pd.Series([True, False, False])) == [0]
    with pytest.warns(UserWarning, match="in the order of network.labels"):
        assert cases(network, np.array([True, False, False])) == [2]


def test_what_may_be_meant_as_labels_gets_a_warning():
    with pytest.warns(UserWarning, match=r"give its \.index"):
        assert cases(PLAIN, pd.Series({4: 1, 5: 3})) == [1, 3]
    with pytest.warns(UserWarning, match=r"give \['4'\]"):
        assert len(cases(PLAIN, "4")) == 4


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"immune": MASK[:5]}, "immune: as a mask it has 5 values for 6 nodes"),
        ({"immune": MASK.astype(int)}, "looks like a mask of 0 and 1"),
        ({"immune": pd.Series([True, None, False])}, "mixes true and false"),
        ({"immune": pd.DataFrame([[0, 1], [2, 3]])}, "not a table"),
        ({"immune": [[0, 1]]}, "no node is labelled"),
        ({"initial_infected": np.zeros(6, bool)}, "names no node"),
        ({"initial_infected": np.True_}, "should be a number"),
        ({"susceptibility": [1, 2]}, "one number for each of the 6 nodes"),
        ({"susceptibility": pd.Series([1, 2], [3, 3])}, "one label twice"),
        ({"infectious_period": stats.gamma(2)}, "write {fixed: 5}"),
        ({"infectious_period": {"gamma": {"mean": 2, "scale": 1}}}, "or shape and scale; or"),
        ({"infectious_period": {"lognormal": {"meanlog": 900, "sdlog": 1}}}, "no finite mean"),
        ({"incubation_period": {"fixed": 1}}, "unknown key 'incubation_period'; allowed"),
    ],
)
def test_what_cannot_be_understood_is_named(settings, message):
    with pytest.raises(em.InputError, match=message):
        em.simulate(PLAIN, tau=1, **settings)


def test_numbers_and_lists_may_come_from_numpy_and_pandas():
    plain = em.simulate(NAMED, tau=2, runs=30, susceptibility={"c": 0, "f": 0}, rng=1)
    other = em.simulate(
        NAMED, tau=np.array(2), runs=np.float64(30), susceptibility=1.0 - MASK, rng=1
    )
    assert np.array_equal(plain.infected, other.infected)
    for rates in (range(1, 3), pd.Series([1, 2], [7, 9]), pd.Index([1.0, 2.0]), np.arange(1, 3)):
        assert em.sweep(NAMED, tau=rates).tau.tolist() == [1, 2]
    degrees = pd.Series([1, 2, 1], [5, 6, 7])
    assert em.degree_sequence(degrees=degrees, rng=1).degrees.tolist() == [1, 2, 1]


def test_networks_from_frames_keep_their_labels_straight():
    frame = pd.DataFrame([[0, 0, 2], [3, 2, 0], [0, 0, 3]], list("abc"), list("cab"))
    graph = em.Network.from_scipy(frame).to_networkx()
    assert {a + b: x for a, b, x in graph.edges(data="weight")} == {"ab": 2, "bc": 3}
    labels = pd.Series(["x", "y", "z"], [2, 1, 0])
    assert list(em.Network.from_edges([[0.0, 1.0]], 3, labels=labels).to_networkx().edges) == [
        ("x", "y")
    ]
    with pytest.raises(em.InputError, match="labels: needs a different one"):
        em.Network.from_edges([[0, 1]], labels=["x", "x"])
    assert em.Network.from_networkx(nx.DiGraph([(1, 2)])).notes == ("ignored direction",)


@pytest.mark.parametrize(
    ("given", "law"),
    [
        ({"gamma": {"shape": 3, "scale": 2}}, stats.gamma(3, scale=2)),
        ({"gamma": {"shape": 3, "rate": 2}}, stats.gamma(3, scale=0.5)),
        ({"gamma": {"mean": 6, "sd": 3}}, stats.gamma(4, scale=1.5)),
        ({"weibull": {"shape": 2.8, "scale": 5.7}}, stats.weibull_min(2.8, scale=5.7)),
        ({"lognormal": {"meanlog": -0.4, "sdlog": 0.6}}, stats.lognorm(0.6, scale=np.exp(-0.4))),
        ({"exponential": {"rate": 4}}, stats.expon(scale=0.25)),
    ],
)
def test_periods_as_papers_print_them(given, law):
    assert period(given).mean == pytest.approx(law.mean())
    runs = em.simulate(PLAIN, tau=0, infectious_period=given, runs=5000, events=True, rng=1)
    assert stats.kstest(runs.events().recovered, law.cdf).pvalue > 1e-4


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    seed=st.integers(0, 50),
    kind=st.sampled_from(["regular", "poisson", "weighted"]),
    length=st.sampled_from([{"exponential": 1}, {"fixed": 2}, {"gamma": {"mean": 3, "shape": 2}}]),
    tau=st.sampled_from([2.0**k for k in range(-8, 3)]) | st.floats(1e-3, 5),
)
def test_every_r0_that_some_tau_gives_is_reached(seed, kind, length, tau):
    network = (
        em.regular(12, 3 + seed % 4, rng=seed) if kind == "regular" else em.poisson(12, 4, rng=seed)
    )
    if kind == "weighted":
        weights = np.random.default_rng(seed).lognormal(0, 3, network.n_edges)
        network = em.Network.from_edges(network.edges, weights=weights)
    r0_at = Reproduction(network, Epidemic(tau=1, infectious_period=length))
    wanted = r0_at(tau) * (1 if kind != "weighted" else 1 - 1e-9)
    assert r0_at(em.tau_for_r0(network, wanted, infectious_period=length)) == pytest.approx(wanted)


TOO_MANY = """
import resource, epimotif as em
network = em.regular(2000, 6, rng=1)
em.simulate(network, "{0}", tau=2, events=True, t_max=0.1)
held = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (held + 10**9, held + 10**9))
try:
    em.simulate(network, "{0}", tau=2, initial_infected=50, events=True, curves=False, runs=10**5)
except em.InputError as error:
    print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="limits memory through /proc")
@pytest.mark.parametrize("process", ["sir", "sis"])
def test_a_log_too_large_for_memory_is_refused(process):
    command = [sys.executable, "-c", TOO_MANY.format(process)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout.startswith("events: "), done.stderr
