SIMULATE = plan.stage("simulate")
SOLVE = plan.stage("solve")


rule simulate:
    """Simulate a batch of runs of one epidemic."""
    input:
        unpack(SIMULATE.inputs),
    output:
        f"{FOLDER}/ensembles/{{network}}/{{epidemic}}/{{batch}}.h5",
    log:
        f"{FOLDER}/logs/ensembles/{{network}}/{{epidemic}}/{{batch}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=SIMULATE.mem_mb,
        runtime=SIMULATE.runtime,
    params:
        task=SIMULATE.task,
        code=SIMULATE.code,
    script:
        "../scripts/simulate.py"


rule solve:
    """Solve the models of one epidemic."""
    input:
        unpack(SOLVE.inputs),
    output:
        f"{FOLDER}/solutions/{{network}}/{{epidemic}}.h5",
    log:
        f"{FOLDER}/logs/solutions/{{network}}/{{epidemic}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=SOLVE.mem_mb,
        runtime=SOLVE.runtime,
    params:
        task=SOLVE.task,
        code=SOLVE.code,
    script:
        "../scripts/solve.py"
