from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.report.tables import write_item

    write_item(task, dict(snakemake.output.items()))
