from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.study.solve import solve

    solve(task, snakemake.input.measures, snakemake.output[0])
