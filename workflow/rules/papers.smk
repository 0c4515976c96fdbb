SCALE = f"{plan.results}/{{scale}}"
FIGURE = this_run.making(f"{SCALE}/{{item}}.png")
TABLE = this_run.making(f"{SCALE}/{{item}}.csv")
CLAIMS = this_run.making(f"{SCALE}/{{paper}}/claims.h5")
SCORECARD = this_run.making(f"{SCALE}/scorecard.csv")
PAGE = this_run.making(f"{SCALE}/index.html")

paper_of = lambda wildcards: wildcards.item.split("/")[0]


rule figure:
    """Draw a paper's figure from stored results."""
    input:
        networks=FIGURE.needs("networks"),
        measures=FIGURE.needs("measures"),
        calibrations=FIGURE.needs("calibrations"),
        comparisons=FIGURE.needs("comparisons"),
        others=FIGURE.others,
        stale=FIGURE.if_stale,
    output:
        **{kind: f"{SCALE}/{{item}}.{kind}" for kind in VECTOR_FORMATS},
        png=report(FIGURE.output, category=paper_of, labels={"item": "{item}"}),
        csv=f"{SCALE}/{{item}}.csv",
    log:
        f"{SCALE}/logs/{{item}}.log",
    benchmark:
        f"{SCALE}/benchmarks/{{item}}.tsv"
    wildcard_constraints:
        item=plan.item_pattern("figure"),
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


rule diagram:
    """Draw a paper's diagram."""
    input:
        others=FIGURE.others,
        stale=FIGURE.if_stale,
    output:
        **{kind: f"{SCALE}/{{item}}.{kind}" for kind in VECTOR_FORMATS},
        png=report(FIGURE.output, category=paper_of, labels={"item": "{item}"}),
    log:
        f"{SCALE}/logs/{{item}}.log",
    benchmark:
        f"{SCALE}/benchmarks/{{item}}.tsv"
    wildcard_constraints:
        item=plan.item_pattern("diagram"),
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


rule table:
    """Write a paper's table."""
    input:
        networks=TABLE.needs("networks"),
        measures=TABLE.needs("measures"),
        calibrations=TABLE.needs("calibrations"),
        comparisons=TABLE.needs("comparisons"),
        others=TABLE.others,
        stale=TABLE.if_stale,
    output:
        csv=report(TABLE.output, category=paper_of, labels={"item": "{item}"}),
        md=f"{SCALE}/{{item}}.md",
        tex=f"{SCALE}/{{item}}.tex",
    log:
        f"{SCALE}/logs/{{item}}.log",
    benchmark:
        f"{SCALE}/benchmarks/{{item}}.tsv"
    wildcard_constraints:
        item=plan.item_pattern("table"),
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


rule claims:
    """Test one paper's numbers and claims."""
    input:
        measures=CLAIMS.needs("measures"),
        calibrations=CLAIMS.needs("calibrations"),
        comparisons=CLAIMS.needs("comparisons"),
        others=CLAIMS.others,
        stale=CLAIMS.if_stale,
    output:
        claims=CLAIMS.output,
    log:
        f"{SCALE}/{{paper}}/logs/claims.log",
    benchmark:
        f"{SCALE}/{{paper}}/benchmarks/claims.tsv"
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=CLAIMS.digest,
        why=CLAIMS.why,
        work=CLAIMS.work,
    script:
        "../scripts/claims.py"


rule scorecard:
    """Gather the verdicts, and judge each paper's conclusions by them."""
    input:
        claims=SCORECARD.needs("claims"),
        stale=SCORECARD.if_stale,
    output:
        scorecard=report(SCORECARD.output, category="Scorecard"),
        conclusions=report(f"{SCALE}/conclusions.csv", category="Scorecard"),
    log:
        f"{SCALE}/logs/scorecard.log",
    benchmark:
        f"{SCALE}/benchmarks/scorecard.tsv"
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=SCORECARD.digest,
        why=SCORECARD.why,
        work=SCORECARD.work,
    script:
        "../scripts/scorecard.py"


rule page:
    """Write the page that shows all the papers."""
    input:
        claims=PAGE.needs("claims"),
        shown=PAGE.needs("shown"),
        stale=PAGE.if_stale,
    output:
        page=PAGE.output,
    log:
        f"{SCALE}/logs/page.log",
    benchmark:
        f"{SCALE}/benchmarks/page.tsv"
    localrule: True
    conda:
        "../envs/epimotif.yaml"
    threads: 1
    params:
        digest=PAGE.digest,
        why=PAGE.why,
        work=PAGE.work,
    script:
        "../scripts/page.py"


for paper in BUNDLED:

    rule:
        name:
            paper
        input:
            plan.targets[paper],
        localrule: True
