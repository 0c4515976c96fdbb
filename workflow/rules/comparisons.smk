COMPARE = plan.stage("compare")
COLLECT = plan.stage("collect")


rule compare:
    """Sum up an ensemble, and find each model's errors."""
    input:
        unpack(COMPARE.inputs),
    output:
        f"{FOLDER}/comparisons/{{network}}/{{epidemic}}.h5",
    log:
        f"{FOLDER}/logs/comparisons/{{network}}/{{epidemic}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=COMPARE.mem_mb,
        runtime=COMPARE.runtime,
    params:
        task=COMPARE.task,
        code=COMPARE.code,
    script:
        "../scripts/compare.py"


rule collect:
    """Write the tables that every study has."""
    input:
        unpack(COLLECT.inputs),
    output:
        **{
            table: report(
                f"{FOLDER}/{table}.csv",
                category="Data",
                labels={"study": "{folder}", "table": table},
            )
            for table in TABLES
        },
    log:
        f"{FOLDER}/logs/collect.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=COLLECT.task,
        code=COLLECT.code,
    script:
        "../scripts/collect.py"
