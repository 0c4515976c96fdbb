from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.study.collect import collect

    collect(task, dict(snakemake.output.items()))
