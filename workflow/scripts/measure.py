from epimotif.study.jobs import job

with job(snakemake) as task:
    from epimotif.study.measure import measure

    measure(task, snakemake.input.networks, snakemake.output[0])
