"""What `plan/engine.py` takes from Snakemake beyond its documented interface."""

import subprocess
import sys

import pytest

SNAKEFILE = """
from epimotif.plan.engine import Engine, read_command
engine = Engine(workflow)
print("command", read_command(), "module", engine.is_module, "prefix", engine.with_prefix("x"))

def look(wildcards):
    print("reruns", engine.will_rerun(["out"], "old"), engine.will_rerun(["out"], "new"))
    print("minds inputs", engine.minds_new_inputs, "whole graph", engine.needs_whole_graph)
    print("recorded", engine.recorded_params("out"), engine.recorded_inputs("out"))
    print("made by", engine.recorded_rule("out"))
    engine.forget("out")
    print("forgotten", engine.recorded_params("out"))
    return ["Snakefile"]

rule copy:
    input: look
    output: "out"
    params: digest="old"
    shell: "touch out"
"""


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("engine")
    (folder / "Snakefile").write_text(SNAKEFILE)
    command = [sys.executable, "-m", "snakemake", "out", "-c2"]
    done = [subprocess.run(command, cwd=folder, capture_output=True, text=True) for _ in range(2)]
    return done[1].stdout + done[1].stderr


@pytest.mark.parametrize(
    ("relied_on", "expected"),
    [
        ("snakemake.cli.parse_args", "targets=['out'], allows_bundles=True"),
        ("workflow.current_basedir and workflow.modifier", "module False prefix x"),
        ("workflow.persistence.params", "reruns False True"),
        ("workflow.rerun_triggers", "minds inputs True"),
        ("workflow.dag_settings and workflow.execution_settings", "whole graph False"),
        ("workflow.persistence.input", "recorded ['old'] ['Snakefile']"),
        ("workflow.persistence.rule", "made by copy"),
        ("workflow.persistence.cleanup_metadata", "forgotten []"),
    ],
)
def test_snakemake_still_offers_it(printed, relied_on, expected):
    assert expected in printed, f"{relied_on} has changed; mend plan/engine.py"
