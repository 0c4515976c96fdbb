NODES = this_run.making(f"{FOLDER}/nodes.csv")
PLOTS = this_run.making(f"{FOLDER}/structure.png")
FIGURE = this_run.making(f"{FOLDER}/{{item}}.png")
TABLE = this_run.making(f"{FOLDER}/{{item}}.csv")
PAGE = this_run.making(f"{FOLDER}/index.html")


include: "fit.smk"


ruleorder: read > network
ruleorder: study_table > fit  # a study without a fit may have a table of that name


rule read:
    """Read a user's network."""
    input:
        files=NETWORK.user_files,
        stale=NETWORK.if_stale,
    output:
        networks=NETWORK.output,
    log:
        f"{FOLDER}/logs/networks/{{network}}/{{batch}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/networks/{{network}}/{{batch}}.tsv"
    wildcard_constraints:
        network=plan.file_pattern,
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
        "../scripts/read.py"


rule nodes:
    """Write the results of a user's study by node, by group and by scenario."""
    input:
        networks=NODES.needs("networks"),
        measures=NODES.needs("measures"),
        calibrations=NODES.needs("calibrations"),
        comparisons=NODES.needs("comparisons"),
        others=NODES.others,
        stale=NODES.if_stale,
    output:
        **{table: f"{FOLDER}/{table}.csv" for table in nodes.TABLES},
    log:
        f"{FOLDER}/logs/nodes.log",
    benchmark:
        f"{FOLDER}/benchmarks/nodes.tsv"
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=NODES.digest,
        why=NODES.why,
        work=NODES.work,
    script:
        "../scripts/nodes.py"


rule study_figure:
    """Draw a user's own figure from the stored results."""
    input:
        networks=FIGURE.needs("networks"),
        measures=FIGURE.needs("measures"),
        calibrations=FIGURE.needs("calibrations"),
        ensembles=FIGURE.needs("ensembles"),
        comparisons=FIGURE.needs("comparisons"),
        others=FIGURE.others,
        files=FIGURE.user_files,
        stale=FIGURE.if_stale,
    output:
        **{kind: f"{FOLDER}/{{item}}.{kind}" for kind in VECTOR_FORMATS},
        png=report(FIGURE.output, category="Items", labels={"item": "{item}"}),
    log:
        f"{FOLDER}/logs/items/{{item}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/items/{{item}}.tsv"
    wildcard_constraints:
        item=plan.own_item_pattern("study_figure"),
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=FIGURE.digest,
        why=FIGURE.why,
        work=FIGURE.work,
    script:
        "../scripts/draw.py"


rule study_table:
    """Write a user's own table."""
    input:
        networks=TABLE.needs("networks"),
        measures=TABLE.needs("measures"),
        calibrations=TABLE.needs("calibrations"),
        ensembles=TABLE.needs("ensembles"),
        comparisons=TABLE.needs("comparisons"),
        others=TABLE.others,
        files=TABLE.user_files,
        stale=TABLE.if_stale,
    output:
        csv=report(TABLE.output, category="Items", labels={"item": "{item}"}),
        md=f"{FOLDER}/{{item}}.md",
        tex=f"{FOLDER}/{{item}}.tex",
    log:
        f"{FOLDER}/logs/items/{{item}}.log",
    benchmark:
        f"{FOLDER}/benchmarks/items/{{item}}.tsv"
    wildcard_constraints:
        item=plan.own_item_pattern("study_table"),
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=TABLE.digest,
        why=TABLE.why,
        work=TABLE.work,
    script:
        "../scripts/draw.py"


rule study_plots:
    """Draw the plots of a user's study."""
    input:
        networks=PLOTS.needs("networks"),
        measures=PLOTS.needs("measures"),
        calibrations=PLOTS.needs("calibrations"),
        comparisons=PLOTS.needs("comparisons"),
        others=PLOTS.others,
        stale=PLOTS.if_stale,
    output:
        png=[
            report(f"{FOLDER}/{plot}.png", category="Plots", labels={"plot": plot})
            for plot in plan.plots
        ],
        pdf=[f"{FOLDER}/{plot}.pdf" for plot in plan.plots],
    log:
        f"{FOLDER}/logs/plots.log",
    benchmark:
        f"{FOLDER}/benchmarks/plots.tsv"
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=PLOTS.digest,
        why=PLOTS.why,
        work=PLOTS.work,
    script:
        "../scripts/study_plots.py"


rule study_page:
    """Write the page of a user's study."""
    input:
        networks=PAGE.needs("networks"),
        measures=PAGE.needs("measures"),
        calibrations=PAGE.needs("calibrations"),
        comparisons=PAGE.needs("comparisons"),
        shown=PAGE.needs("shown"),
        others=PAGE.others,
        stale=PAGE.if_stale,
    output:
        page=PAGE.output,
    log:
        f"{FOLDER}/logs/page.log",
    benchmark:
        f"{FOLDER}/benchmarks/page.tsv"
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=PAGE.digest,
        why=PAGE.why,
        work=PAGE.work,
    script:
        "../scripts/study_page.py"
