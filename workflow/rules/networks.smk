NETWORK = this_run.making(f"{FOLDER}/networks/{{network}}/{{batch}}.h5")
MEASURE = this_run.making(f"{FOLDER}/measures/{{network}}/{{batch}}.h5")
COUNT = this_run.making(f"{FOLDER}/counts/{{network}}.h5")


rule network:
    """Generate or rewire a batch of networks."""
    input:
        networks=NETWORK.needs("networks"),
        files=NETWORK.user_files,
        stale=NETWORK.if_stale,
    output:
        networks=NETWORK.output,
    log:
        f"{FOLDER}/logs/networks/{{network}}/{{batch}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/networks/{{network}}/{{batch}}.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    resources:
        mem_mb=NETWORK.mem_mb,
        runtime=NETWORK.runtime,
    params:
        digest=NETWORK.digest,
        why=NETWORK.why,
        work=NETWORK.work,
    script:
        "../scripts/network.py"


rule measure:
    """Measure a batch of networks."""
    input:
        networks=MEASURE.needs("networks"),
        stale=MEASURE.if_stale,
    output:
        measures=MEASURE.output,
    log:
        f"{FOLDER}/logs/measures/{{network}}/{{batch}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/measures/{{network}}/{{batch}}.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    resources:
        mem_mb=MEASURE.mem_mb,
        runtime=MEASURE.runtime,
    params:
        digest=MEASURE.digest,
        why=MEASURE.why,
        work=MEASURE.work,
    script:
        "../scripts/measure.py"


rule count:
    """Take the census by class of node, over all replicates, for motif_closure."""
    input:
        networks=COUNT.needs("networks"),
        stale=COUNT.if_stale,
    output:
        counts=COUNT.output,
    log:
        f"{FOLDER}/logs/counts/{{network}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/counts/{{network}}.tsv"
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    resources:
        mem_mb=COUNT.mem_mb,
        runtime=COUNT.runtime,
    params:
        digest=COUNT.digest,
        why=COUNT.why,
        work=COUNT.work,
    script:
        "../scripts/count.py"
