"""What programs, editors and type checkers see of the package."""

import pickle
from importlib import import_module
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import epimotif as em
from epimotif.base.errors import DamagedFileError
from epimotif.base.moved import MOVED
from epimotif.generators import KINDS, READINGS


def test_every_generator_is_public():
    assert set(KINDS) - set(READINGS) <= set(em.__all__)


def test_the_import_paths_of_earlier_releases_work():
    from epimotif.network import Network
    from epimotif.validation import checked

    assert (Network, checked.__module__) == (em.Network, "epimotif.base.validation")
    assert all(import_module(old) is import_module(new) for old, new in MOVED.items())


@pytest.mark.parametrize(
    "error",
    [
        em.TargetError(0.7, 0.5, "why"),
        em.InputError("is bad", "tau"),
        DamagedFileError(Path("x.h5"), "cut"),
        em.SolverError("stiff"),
    ],
)
def test_errors_survive_pickling(error):
    again = pickle.loads(pickle.dumps(error))
    assert (type(again), str(again), vars(again)) == (type(error), str(error), vars(error))


def test_a_notebook_shows_summaries_and_curves():
    network = em.Network.from_edges([[0, 1], [1, 2]], labels=["<b>", "x", "y"], weights=[1, 3])
    assert "&lt;b&gt;, x, y" in network._repr_html_()
    assert "mean 2, from 1 to 3" in network._repr_html_()
    runs = em.simulate(network, "seir", tau=1, latent_period={"fixed": 1}, runs=30, rng=1)
    assert f"mean {runs.final_size.mean():.1%}" in runs._repr_html_()
    lines = {line.get_label(): line for line in runs.plot(Figure().subplots()).lines}
    assert lines["exposed"].get_ydata().tolist() == runs.mean().E.tolist()
