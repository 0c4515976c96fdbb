CLAIMS = plan.stage("claims")
SCORECARD = plan.stage("scorecard")
REPORT = plan.stage("report")
STUDY_PAGE = plan.stage("study_page")


rule claims:
    """Test one paper's numbers and claims."""
    input:
        unpack(CLAIMS.inputs),
    output:
        f"{SCALE}/{{paper}}/claims.h5",
    log:
        f"{SCALE}/{{paper}}/logs/claims.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=CLAIMS.task,
        code=CLAIMS.code,
    script:
        "../scripts/claims.py"


rule scorecard:
    """Gather the verdicts."""
    input:
        unpack(SCORECARD.inputs),
    output:
        report(f"{SCALE}/scorecard.csv", category="Scorecard"),
    log:
        f"{SCALE}/logs/scorecard.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=SCORECARD.task,
        code=SCORECARD.code,
    script:
        "../scripts/scorecard.py"


rule page:
    """Write the page that shows all the papers."""
    input:
        unpack(REPORT.inputs),
    output:
        f"{SCALE}/index.html",
    log:
        f"{SCALE}/logs/page.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=REPORT.task,
        code=REPORT.code,
    script:
        "../scripts/page.py"


rule study_page:
    """Write the page of a user's study."""
    input:
        unpack(STUDY_PAGE.inputs),
    output:
        f"{FOLDER}/index.html",
    log:
        f"{FOLDER}/logs/page.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=STUDY_PAGE.task,
        code=STUDY_PAGE.code,
    script:
        "../scripts/study_page.py"
