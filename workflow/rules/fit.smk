from epimotif.stages import fit

FIT_RUNS = this_run.making(f"{FOLDER}/fit_runs/{{network}}/{{batch}}.h5")
FIT = this_run.making(f"{FOLDER}/fit.csv")


rule fit_runs:
    """Simulate a batch of the outbreaks that a fit chooses from."""
    input:
        networks=FIT_RUNS.needs("networks"),
        stale=FIT_RUNS.if_stale,
    output:
        fit_runs=FIT_RUNS.output,
    log:
        f"{FOLDER}/logs/fit_runs/{{network}}/{{batch}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/fit_runs/{{network}}/{{batch}}.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: FIT_RUNS.threads
    resources:
        mem_mb=FIT_RUNS.mem_mb,
        runtime=FIT_RUNS.runtime,
    params:
        digest=FIT_RUNS.digest,
        why=FIT_RUNS.why,
        work=FIT_RUNS.work,
    script:
        "../scripts/fit_runs.py"


rule fit:
    """Fit the cases on each network, and forecast them."""
    input:
        fit_runs=FIT.needs("fit_runs"),
        measures=FIT.needs("measures"),
        others=FIT.others,
        stale=FIT.if_stale,
    output:
        **{table: f"{FOLDER}/{table}.csv" for table in fit.TABLES},
    log:
        f"{FOLDER}/logs/fit.log",
    benchmark:
        f"{FOLDER}/benchmarks/fit.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    resources:
        mem_mb=FIT.mem_mb,
        runtime=FIT.runtime,
    params:
        digest=FIT.digest,
        why=FIT.why,
        work=FIT.work,
    script:
        "../scripts/fit.py"
