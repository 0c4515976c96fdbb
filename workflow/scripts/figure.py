from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.plots.save import draw_item

    draw_item(task, dict(snakemake.output.items()))
