"""One run of the workflow: the jobs of its studies, and what Snakemake is told about them."""
