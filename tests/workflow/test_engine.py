"""What `plan/engine.py` takes from Snakemake beyond its documented interface."""

import subprocess
import sys

import pytest

SNAKEFILE = """
from epimotif.plan.engine import Engine, read_command
engine = Engine(workflow)
engine.pass_on_resources({"copy": "original"})
print("command", read_command(), "module", engine.is_module, "prefix", engine.with_prefix("x"))

def look(wildcards):
    print("reruns", engine.will_rerun(["out"], "old"), engine.will_rerun(["out"], "new"))
    print("minds inputs", engine.minds_new_inputs)
    return []

rule copy:
    input: look
    output: "out"
    params: digest="old"
    shell: "echo given {threads} {resources.mem_mb}; touch out"
"""


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("engine")
    (folder / "Snakefile").write_text(SNAKEFILE)
    flags = "out -c2 -R copy --set-threads original=2 --set-resources original:mem_mb=77"
    command = [sys.executable, "-m", "snakemake", *flags.split()]
    done = [subprocess.run(command, cwd=folder, capture_output=True, text=True) for _ in range(2)]
    return done[1].stdout + done[1].stderr


@pytest.mark.parametrize(
    ("relied_on", "expected"),
    [
        ("snakemake.cli.get_argument_parser", "targets=['out'], forced=['copy']"),
        ("workflow.current_basedir and workflow.modifier", "module False prefix x"),
        ("workflow.persistence.params", "reruns False True"),
        ("workflow.rerun_triggers", "minds inputs True"),
        ("workflow.resource_settings", "given 2 77"),
    ],
)
def test_snakemake_still_offers_it(printed, relied_on, expected):
    assert expected in printed, f"{relied_on} has changed; mend plan/engine.py"
