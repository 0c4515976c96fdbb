from epimotif.study.jobs import job

with job(snakemake.params.task, snakemake.log[0]) as task:
    from epimotif.study.simulate import simulate

    simulate(task, snakemake.input.networks, snakemake.output[0])
