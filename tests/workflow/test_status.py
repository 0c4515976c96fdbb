"""The cluster-generic profile's status command, against stand-ins for SLURM's own."""

import shutil
import subprocess

import pytest
from workflow_runs import ROOT

GONE = "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1"


def status(folder, **commands):
    for name in ("bash", "sed", "tail"):
        (folder / name).symlink_to(shutil.which(name))
    for name, script in commands.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    command = [ROOT / "profiles/cluster-generic/status.sh", "12"]
    return subprocess.run(command, env={"PATH": str(folder)}, capture_output=True, text=True)


def squeue(state):
    """Prints the format that it is given, for a job in this state."""
    return f'for x; do case $x in --format=*) echo "${{x#*=}}" | sed s/%T/{state}/;; esac; done'


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ({"squeue": squeue("STOPPED")}, "running"),
        ({"squeue": squeue("SIGNALING")}, "running"),
        ({"squeue": squeue("TIMEOUT")}, "failed"),
        ({"squeue": f"echo 'squeue: warning: old config' >&2; {squeue('COMPLETED')}"}, "success"),
        ({"squeue": "echo 'Unable to contact slurm controller' >&2; exit 1"}, "running"),
        ({"squeue": GONE, "sacct": "echo 'CANCELLED by 0'"}, "failed"),
        ({"squeue": GONE, "sacct": "echo warning >&2; echo COMPLETED"}, "success"),
        ({"squeue": GONE}, "failed"),
        ({"sacct": "echo COMPLETED"}, "success"),
        ({"sacct": "true"}, "running"),
    ],
)
def test_each_state_is_understood(tmp_path, commands, expected):
    assert status(tmp_path, **commands).stdout == f"{expected}\n"


def test_without_slurm_it_fails_and_says_so(tmp_path):
    done = status(tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert "neither squeue nor sacct" in done.stderr
