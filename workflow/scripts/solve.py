from epimotif.study.jobs import job

with job(snakemake) as task:
    from epimotif.study.solve import solve

    solve(task, snakemake.input.measures, snakemake.output[0])
