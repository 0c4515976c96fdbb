"""The settings of the bundled studies."""

import pytest
from workflow_runs import ROOT

from epimotif.study.load import load_study
from epimotif.study.spec import Settings


@pytest.mark.parametrize(
    ("overrides", "expected"), [({}, [0.6, 0.6, 0.61]), ({"clustering": 0.4}, [0.4, 0.4, 0.41])]
)
def test_one_parameter_moves_all_of_green2010_s_clustered_networks(overrides, expected):
    networks = load_study(ROOT / "config/papers/green2010.yaml", Settings(), overrides).networks
    names = ("fixed_clustered", "spatial_reclustered", "iterative")
    assert [networks[name].settings["clustering"] for name in names] == expected
