"""The HDF5 store, the files kept from format 1, and text in tables."""

import errno
import io
import os
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest

import epimotif as em
from epimotif.base.errors import DamagedFileError
from epimotif.fitting.simulations import Simulations
from epimotif.io.text import to_latex, to_markdown, write_csv
from epimotif.store.hdf5 import read_tables, stored_digest

FORMAT_1 = Path(__file__).parents[1] / "data" / "format1"


def test_networks_come_back_whole(tmp_path, graph):
    plain = em.Network.from_networkx(graph)
    named = em.Network(
        plain.indptr, plain.indices, [f"é {i}" for i in range(len(graph))], {"x": 1.5}, ("note",)
    )
    em.save_networks(tmp_path / "n.h5", [plain, named], first=9)
    for replicate, before in enumerate([plain, named], 9):
        after = em.load_network(tmp_path / "n.h5", replicate)
        assert np.array_equal(after.indptr, before.indptr)
        assert np.array_equal(after.indices, before.indices)
        assert (after.labels, after.info, after.notes) == (before.labels, before.info, before.notes)
    with pytest.raises(em.StoreError, match="holds 9 to 10"):
        em.load_network(tmp_path / "n.h5", 0)


def test_corruption_anywhere_is_caught_or_harmless(tmp_path):
    network, path = em.poisson(300, 4, rng=1), tmp_path / "n.h5"
    em.save_networks(path, [network])
    whole, caught = path.read_bytes(), 0
    for place in range(0, len(whole), 41):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 4]) + whole[place + 1 :])
        try:
            assert np.array_equal(em.load_network(path).edges, network.edges)
        except DamagedFileError:
            caught += 1
    assert caught > 20


def test_files_of_format_1_still_open():
    """These files must never be regenerated: they stand for what users have stored."""
    network = em.load_network(FORMAT_1 / "networks.h5", 1)
    assert (network.n_nodes, network.n_edges, network.design["subgraphs"][0]["shape"]) == (
        12,
        24,
        "triangle",
    )
    assert em.load_network(FORMAT_1 / "labelled.h5").labels == ["Ann", "Bo", "Zoë"]

    def stored(kind):
        return read_tables([FORMAT_1 / f"{kind}.h5"], kind)

    assert stored("measures")["summary"]["clustering"][1] == em.global_clustering(network)
    runs, comparison = stored("ensemble")["runs"], stored("comparison")
    assert runs["infected"].shape == (4, 5)
    np.testing.assert_allclose(comparison["curves"]["I"][:5], runs["infected"].mean(axis=0) / 12)
    expected = em.solve("subgraph", network, tau=1, initial_fraction=1 / 12, t_max=2, points=5).I
    np.testing.assert_allclose(stored("solutions")["solutions"]["I"][0], expected, atol=1e-6)
    assert set(stored("claims")["scorecard"]["verdict"]) == {"reproduced"}


def test_files_of_format_2_open():
    """Nor must these be regenerated. They are from weighted SEIR on five nodes, and plain SIR."""
    folder = FORMAT_1.with_name("format2")

    def stored(kind):
        return read_tables([folder / f"{kind}.h5"], kind)

    network = em.load_network(folder / "networks.h5")
    assert network.labels == ["Ann", "Bo", "Di", "Ed", "Zoë"]
    assert network.weights.tolist() == [2, 1, 0.5, 1, 3]
    assert len(stored_digest(folder / "networks.h5")) == 32
    assert stored("measures")["origin"]["weighted"].all()
    tau = stored("calibration")["calibration"]["tau"]
    assert tau == pytest.approx([em.tau_for_r0(network, 0.8)])
    ensemble = stored("ensemble")
    infections = np.bincount(ensemble["events"]["node"], minlength=5)
    assert ensemble["runs"]["exposed"].shape == (4, 5)
    assert ensemble["risks"]["infections"].tolist() == [infections.tolist()]
    assert stored("comparison")["risks"]["risk"] == pytest.approx(infections / 4)
    assert stored("counts")["counts"]["count"].max() > 0
    expected = em.solve("pairwise", 3, tau=1, initial_fraction=1 / 12, t_max=2, points=5).I
    np.testing.assert_allclose(stored("solutions")["solutions"]["I"][0], expected, atol=1e-6)


def test_text_stays_text_in_every_table_format(tmp_path):
    frame = pd.DataFrame({"name": ["=1+1", "a|b_c & $5 {x}\\y", "-3"], "value": [-1.5, np.nan, 2]})
    write_csv(frame, tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text().splitlines()[1::2] == ["'=1+1,-1.5", "-3,2"]
    assert r"| a\|b_c \& \$5 {x}\\y |  |" in to_markdown(frame)
    assert r"a\textbar{}b\_c \& \$5 \{x\}\textbackslash{}y &  \\" in to_latex(frame)


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_file_that_h5py_has_open_is_not_called_damaged(tmp_path, mode):
    em.save_networks(tmp_path / "n.h5", [em.regular(10, 3, rng=1)])
    with h5py.File(tmp_path / "n.h5", mode):
        assert em.load_network(tmp_path / "n.h5").n_edges == 15


def test_a_passing_fault_of_the_system_is_not_called_damage(tmp_path, monkeypatch):
    class Flaky(io.FileIO):
        def readinto(self, buffer):
            nonlocal reads
            reads -= 1
            if reads < 0:
                raise OSError(errno.ESTALE, os.strerror(errno.ESTALE))
            return super().readinto(buffer)

    em.save_networks(tmp_path / "n.h5", [em.regular(10, 3, rng=1)])
    monkeypatch.setattr(Path, "open", lambda path, _: Flaky(path))
    messages = set()
    for allowed in range(100):
        reads = allowed
        try:
            messages.add(repr(em.load_network(tmp_path / "n.h5")))
        except em.StoreError as error:
            messages.add(str(error).split(": ", 1)[1])
    assert messages == {"cannot be read (Stale file handle)", "Network(10 nodes, 15 edges)"}


def test_files_of_format_3_open():
    """Nor these. They are from SIR with isolation, and one scenario, on four timed nodes."""
    folder = FORMAT_1.with_name("format3")
    network = em.load_network(folder / "networks.h5")
    assert network.groups.to_dict() == {
        "Ann": "nurse",
        "Bo": "patient",
        "Di": None,
        "Zoë": "patient",
    }
    assert network.contacts.to_numpy().tolist() == [
        ["Ann", "Bo", 0, 0.5],
        ["Bo", "Zoë", 0.25, 1],
        ["Ann", "Bo", 1, 1.25],
        ["Ann", "Di", 1.5, 2.5],
    ]
    assert (network.timeline.repeat_every, network.weights.tolist()) == (4, [3 / 16, 1 / 4, 3 / 16])
    measures, ensemble, comparison = (
        read_tables([folder / f"{kind}.h5"], kind)
        for kind in ("measures", "ensemble", "comparison")
    )
    assert measures["origin"]["timed"].all()
    runs, events = ensemble["runs"], ensemble["events"]
    assert runs["time_away"].sum() == pytest.approx(
        np.nansum(events["recovered"] - events["detected"])
    )
    assert ensemble["groups"]["cases"].sum() == len(events["node"])
    assert comparison["groups"]["group"].tolist() == ["nurse", "patient", "(none)"]
    fall = runs["final_size"] - ensemble["scenarios"]["outcome"]
    assert comparison["averted"]["values"][0, 0] == pytest.approx(fall.mean())


def test_files_of_format_4_open():
    """Nor these. They are from SEIR in four homes of three, with its theory and one scenario."""
    folder = FORMAT_1.with_name("format4")
    network = em.load_network(folder / "networks.h5")
    assert sorted(network.weights) == [1] * 12 + [4] * 12
    ensemble, solutions, comparison = (
        read_tables([folder / f"{kind}.h5"], kind)
        for kind in ("ensemble", "solutions", "comparison")
    )
    fall = ensemble["runs"]["final_size"] - ensemble["scenarios"]["outcome"]
    assert ensemble["scenario_groups"]["cases"].sum() == pytest.approx(12 * fall.sum())
    assert comparison["scenario_groups"]["averted"].mean() == pytest.approx(fall.mean())
    assert np.allclose(sum(solutions["solutions"][x] for x in "SEIR"), 1)
    threshold = em.Theory(network).threshold()
    assert comparison["theory"]["threshold"] == pytest.approx([threshold], rel=0.01)


def test_files_of_format_5_open():
    """Nor these. They are from SEIR with silent cases on 12 nodes, and from a fit of SIR there."""
    folder = FORMAT_1.with_name("format5")
    network = em.load_network(folder / "networks.h5")
    ensemble, solutions, comparison, outbreaks = (
        read_tables([folder / f"{kind}.h5"], kind)
        for kind in ("ensemble", "solutions", "comparison", "fit_runs")
    )
    assert ensemble["types"]["cases"].sum() == len(ensemble["events"]["type"])
    assert comparison["types"]["share_of_cases"].sum() == pytest.approx(1)
    subgraphs = solutions["subgraphs"]
    assert subgraphs["edges"] @ subgraphs["copies"] == network.n_edges
    table = Simulations.from_tables([outbreaks])
    assert np.array_equal(table.running_totals(np.array([1000]))[:, 0], table.runs["cases"])
    assert table.rates.tau_of(np.array(2.0), 1) == pytest.approx(em.tau_for_r0(network, 2), 1e-3)
