from epimotif.study.jobs import job

with job(snakemake) as task:
    from epimotif.study.compare import compare

    compare(task, snakemake.input.ensembles, snakemake.input.solutions, snakemake.output[0])
