"""The settings of the bundled studies."""

import numpy as np
import pandas as pd
import pytest
from in_process import build
from workflow_runs import ROOT, run

from epimotif.store.hdf5 import read_tables
from epimotif.study.load import load_study
from epimotif.study.spec import PAPERS, Settings


@pytest.mark.parametrize(
    ("overrides", "expected"), [({}, [0.6, 0.6, 0.61]), ({"clustering": 0.4}, [0.4, 0.4, 0.41])]
)
def test_one_parameter_moves_all_of_green2010_s_clustered_networks(overrides, expected):
    networks = load_study(
        ROOT / "config/papers/green2010.yaml", Settings(), overrides, is_paper=True
    ).networks
    names = ("fixed_clustered", "spatial_reclustered", "iterative")
    assert [networks[name].settings["clustering"] for name in names] == expected


def numbers_under(key, study):
    found = [x.settings.get(key) for x in study.networks.values()]
    found += [getattr(x.epidemic, key, None) for x in study.epidemics.values()]
    return [x for x in found if x is not None]


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("rate", ["tau", "gamma"])
def test_a_changed_rate_reaches_every_epidemic(paper, rate):
    path = ROOT / f"config/papers/{paper}.yaml"
    published = load_study(path, Settings(), {})
    doubled = load_study(path, Settings(), {rate: 2 * published.file.parameters[rate]})
    for before, after in zip(*(numbers_under(rate, x) for x in (published, doubled)), strict=True):
        assert after == pytest.approx(2 * np.array(before)) or before == 0.01  # its own parameter
    assert len(doubled.changed) == 1


def test_a_mistyped_target_is_answered_with_the_nearest(tmp_path):
    said = run(tmp_path, "results/ritchie2016/fig4.pdf", "--dry-run", study=None, succeeds=False)
    assert "the nearest targets are results/quick/ritchie2016/fig4.pdf" in said


@pytest.mark.slow
def test_a_paper_with_other_numbers_shows_its_peaks_and_withholds_its_verdicts(tmp_path):
    given = "parameters={ritchie2016: {tau: 0.2, gamma: 0.2, nodes: 1500, replicates: 12}}"
    folder = tmp_path / "results/quick/ritchie2016"
    targets = [f"results/quick/ritchie2016/{x}" for x in ("claims.h5", "curves.csv")]
    build(tmp_path, *targets, study=None, config=[given])
    curves = pd.read_csv(folder / "curves.csv").query("source == 'subgraph'").groupby("network")
    assert (curves.I.last() < 0.05 * curves.I.max()).all()
    rows = pd.DataFrame(read_tables([folder / "claims.h5"], "claims")["scorecard"])
    concluding = rows[rows.conclusion != ""]
    assert set(concluding.verdict) == {"inconclusive"}
    assert concluding.note.str.contains("tau = 0.2; gamma = 0.2").all()
