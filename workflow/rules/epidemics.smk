CALIBRATE = this_run.making(f"{FOLDER}/calibrations/{{epidemic}}.h5")
SIMULATE = this_run.making(f"{FOLDER}/ensembles/{{network}}/{{epidemic}}/{{batch}}.h5")
SOLVE = this_run.making(f"{FOLDER}/solutions/{{network}}/{{epidemic}}.h5")
COMPARE = this_run.making(f"{FOLDER}/comparisons/{{network}}/{{epidemic}}.h5")
COLLECT = this_run.making(f"{FOLDER}/structure.csv")


rule calibrate:
    """Settle an epidemic's tau from its R0, and its time axis, on one network for all."""
    input:
        networks=CALIBRATE.needs("networks"),
        stale=CALIBRATE.if_stale,
    output:
        calibrations=CALIBRATE.output,
    log:
        f"{FOLDER}/logs/calibrations/{{epidemic}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/calibrations/{{epidemic}}.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    resources:
        mem_mb=CALIBRATE.mem_mb,
        runtime=CALIBRATE.runtime,
    params:
        digest=CALIBRATE.digest,
        why=CALIBRATE.why,
        work=CALIBRATE.work,
    script:
        "../scripts/calibrate.py"


rule simulate:
    """Simulate a batch of runs of one epidemic."""
    input:
        networks=SIMULATE.needs("networks"),
        calibrations=SIMULATE.needs("calibrations"),
        stale=SIMULATE.if_stale,
    output:
        ensembles=SIMULATE.output,
    log:
        f"{FOLDER}/logs/ensembles/{{network}}/{{epidemic}}/{{batch}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/ensembles/{{network}}/{{epidemic}}/{{batch}}.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: SIMULATE.threads
    resources:
        mem_mb=SIMULATE.mem_mb,
        runtime=SIMULATE.runtime,
    params:
        digest=SIMULATE.digest,
        why=SIMULATE.why,
        work=SIMULATE.work,
    script:
        "../scripts/simulate.py"


rule solve:
    """Solve the models of one epidemic."""
    input:
        networks=SOLVE.needs("networks"),
        measures=SOLVE.needs("measures"),
        counts=SOLVE.needs("counts"),
        calibrations=SOLVE.needs("calibrations"),
        files=SOLVE.user_files,
        stale=SOLVE.if_stale,
    output:
        solutions=SOLVE.output,
    log:
        f"{FOLDER}/logs/solutions/{{network}}/{{epidemic}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/solutions/{{network}}/{{epidemic}}.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    resources:
        mem_mb=SOLVE.mem_mb,
        runtime=SOLVE.runtime,
    params:
        digest=SOLVE.digest,
        why=SOLVE.why,
        work=SOLVE.work,
    script:
        "../scripts/solve.py"


rule compare:
    """Sum up an ensemble, and find each model's errors."""
    input:
        calibrations=COMPARE.needs("calibrations"),
        ensembles=COMPARE.needs("ensembles"),
        solutions=COMPARE.needs("solutions"),
        stale=COMPARE.if_stale,
    output:
        comparisons=COMPARE.output,
    log:
        f"{FOLDER}/logs/comparisons/{{network}}/{{epidemic}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/comparisons/{{network}}/{{epidemic}}.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    resources:
        mem_mb=COMPARE.mem_mb,
        runtime=COMPARE.runtime,
    params:
        digest=COMPARE.digest,
        why=COMPARE.why,
        work=COMPARE.work,
    script:
        "../scripts/compare.py"


rule collect:
    """Write the tables that every study has."""
    input:
        measures=COLLECT.needs("measures"),
        calibrations=COLLECT.needs("calibrations"),
        comparisons=COLLECT.needs("comparisons"),
        others=COLLECT.others,
        stale=COLLECT.if_stale,
    output:
        **{
            table: report(
                f"{FOLDER}/{table}.csv",
                category="Data",
                labels={"study": "{folder}", "table": table},
            )
            for table in collect.TABLES
        },
    log:
        f"{FOLDER}/logs/collect.log",
    benchmark:
        f"{FOLDER}/benchmarks/collect.tsv"
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=COLLECT.digest,
        why=COLLECT.why,
        work=COLLECT.work,
    script:
        "../scripts/collect.py"
