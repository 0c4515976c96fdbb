NETWORK = plan.stage("network")
MEASURE = plan.stage("measure")


rule network:
    """Generate, rewire or read a batch of networks."""
    input:
        unpack(NETWORK.inputs),
    output:
        f"{FOLDER}/networks/{{network}}/{{batch}}.h5",
    log:
        f"{FOLDER}/logs/networks/{{network}}/{{batch}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=NETWORK.mem_mb,
        runtime=NETWORK.runtime,
    params:
        task=NETWORK.task,
        code=NETWORK.code,
    script:
        "../scripts/network.py"


rule measure:
    """Measure a batch of networks."""
    input:
        unpack(MEASURE.inputs),
    output:
        f"{FOLDER}/measures/{{network}}/{{batch}}.h5",
    log:
        f"{FOLDER}/logs/measures/{{network}}/{{batch}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=MEASURE.mem_mb,
        runtime=MEASURE.runtime,
    params:
        task=MEASURE.task,
        code=MEASURE.code,
    script:
        "../scripts/measure.py"
