from epimotif.study.jobs import job

with job(snakemake) as task:
    from epimotif.study.simulate import simulate

    simulate(task, snakemake.input.networks, snakemake.output[0])
