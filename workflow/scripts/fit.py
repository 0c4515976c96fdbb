from typing import TYPE_CHECKING

from epimotif.jobs.runner import run_script
from epimotif.stages.fit import STAGE

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

run_script(snakemake, STAGE)
