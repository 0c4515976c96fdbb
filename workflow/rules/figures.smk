ITEM = plan.stage("item")
STUDY_PLOTS = plan.stage("study_plots")


rule figure:
    """Draw a paper's figure from stored results."""
    input:
        unpack(ITEM.inputs),
    output:
        png=report(f"{SCALE}/{{item}}.png", category=plan.paper_of, labels={"item": "{item}"}),
        pdf=f"{SCALE}/{{item}}.pdf",
        csv=f"{SCALE}/{{item}}.csv",
    log:
        f"{SCALE}/logs/{{item}}.log",
    wildcard_constraints:
        item=plan.item_pattern("figure"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=ITEM.task,
        code=ITEM.code,
    script:
        "../scripts/figure.py"


rule diagram:
    """Draw a paper's diagram."""
    input:
        unpack(ITEM.inputs),
    output:
        png=report(f"{SCALE}/{{item}}.png", category=plan.paper_of, labels={"item": "{item}"}),
        pdf=f"{SCALE}/{{item}}.pdf",
    log:
        f"{SCALE}/logs/{{item}}.log",
    wildcard_constraints:
        item=plan.item_pattern("diagram"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=ITEM.task,
        code=ITEM.code,
    script:
        "../scripts/figure.py"


rule table:
    """Write a paper's table."""
    input:
        unpack(ITEM.inputs),
    output:
        csv=report(f"{SCALE}/{{item}}.csv", category=plan.paper_of, labels={"item": "{item}"}),
        md=f"{SCALE}/{{item}}.md",
        tex=f"{SCALE}/{{item}}.tex",
    log:
        f"{SCALE}/logs/{{item}}.log",
    wildcard_constraints:
        item=plan.item_pattern("table"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=ITEM.task,
        code=ITEM.code,
    script:
        "../scripts/table.py"


rule study_plots:
    """Draw the plots of a user's study."""
    input:
        unpack(STUDY_PLOTS.inputs),
    output:
        png=report([f"{FOLDER}/{plot}.png" for plot in PLOTS], category="Plots"),
        pdf=[f"{FOLDER}/{plot}.pdf" for plot in PLOTS],
    log:
        f"{FOLDER}/logs/plots.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=STUDY_PLOTS.task,
        code=STUDY_PLOTS.code,
    script:
        "../scripts/study_plots.py"
