from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.study.compare import compare

    compare(task, snakemake.input.ensembles, snakemake.input.solutions, snakemake.output[0])
