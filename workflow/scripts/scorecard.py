from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.report.scorecard import write_scorecard

    write_scorecard(snakemake.input.claims, snakemake.output[0])
