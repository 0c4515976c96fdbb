from epimotif.study.jobs import job

with job(snakemake) as task:
    from epimotif.study.generate import generate

    generate(task, snakemake.input.sources, snakemake.output[0])
