"""What `make` says where it cannot install."""

import platform
import subprocess
import sys
from importlib.util import module_from_spec, spec_from_file_location
from types import SimpleNamespace

import pytest
from workflow_runs import ROOT


@pytest.fixture
def install():
    spec = spec_from_file_location("install", ROOT / "workflow/envs/install.py")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_an_old_python_is_refused_before_anything_is_made(install, tmp_path):
    install.sys = SimpleNamespace(version_info=(3, 9), exit=sys.exit)
    with pytest.raises(SystemExit, match=r"3\.11 or later is needed.*make PYTHON=python3\.1"):
        install.make_environment(tmp_path / "env")
    assert not (tmp_path / "env").exists()


def test_a_python_without_venv_is_named(install, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ensurepip", None)
    with pytest.raises(SystemExit, match=r"apt install python3\.\d+-venv"):
        install.make_environment(tmp_path / "env")


@pytest.mark.parametrize(
    ("system", "version", "cause"),
    [
        ("Darwin", (3, 12), "no wheel for an Intel Mac"),
        ("Linux", (3, 15), "the pins are for 3.11 to 3.13"),
        ("Linux", (3, 12), "just run make again"),
    ],
)
def test_a_failure_of_pip_has_a_cause_and_a_way_out(install, monkeypatch, system, version, cause):
    monkeypatch.setattr(platform, "system", lambda: system)
    monkeypatch.setattr(platform, "machine", lambda: "x86_64")
    monkeypatch.setattr(subprocess, "call", lambda _: 1)
    install.sys = SimpleNamespace(version_info=version, exit=sys.exit, executable="python")
    with pytest.raises(SystemExit, match=f"(?s){cause}.*make PINS="):
        install.pip_install("--constraint", "constraints.txt")
