from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.report.page import write_page

    write_page(task, snakemake.input.claims, snakemake.output[0])
