import sys
from pathlib import Path

from snakemake.utils import min_version

from epimotif.base.errors import EpimotifError
from epimotif.plan.run import Run
from epimotif.stages import collect, nodes
from epimotif.study.spec import BUNDLED

min_version("9.14")
ROOT = str(workflow.current_basedir)  # this file's folder, also if it is used as a module


configfile: f"{ROOT}/config/config.yaml"


# Every job is planned here. The rules only look up their inputs, params and resources.
try:
    this_run = Run(config, ROOT, workflow)
except EpimotifError as error:
    sys.exit(f"error: {error}")

plan = this_run.plan
FOLDER = f"{plan.results}/{{folder}}"
VECTOR_FORMATS = [kind for kind in plan.settings.figures.formats if kind != "png"]


envvars:
    *this_run.environment,


wildcard_constraints:
    folder=plan.folder_pattern,
    scale="quick|paper",
    paper=r"\w+",
    network="[^/]+",
    epidemic="[^/]+",
    batch=r"\d+-\d+",


rule all:
    input:
        plan.targets["all"],


include: "workflow/rules/networks.smk"
include: "workflow/rules/epidemics.smk"
include: "workflow/rules/study.smk" if this_run.is_study else "workflow/rules/papers.smk"
include: "workflow/rules/bundles.smk"


onsuccess:
    if this_run.closing_words:
        logger.info(this_run.closing_words)


onerror:
    this_run.keep_finished()
