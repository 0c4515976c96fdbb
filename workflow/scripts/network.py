from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.study.generate import generate

    generate(task, snakemake.input.sources, snakemake.output[0])
