from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.report.study_page import write_study_page

    write_study_page(task, snakemake.output[0])
