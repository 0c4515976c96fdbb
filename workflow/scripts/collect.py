from epimotif.study.jobs import job

with job(snakemake) as task:
    from epimotif.study.collect import collect

    collect(task, dict(snakemake.output.items()))
