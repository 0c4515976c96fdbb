CLAIMS = plan.stage("claims")
SCORECARD = plan.stage("scorecard")
REPORT = plan.stage("report")
STUDY_PAGE = plan.stage("study_page")


rule claims:
    """Test one paper's numbers and claims."""
    input:
        unpack(CLAIMS.inputs),
    output:
        SCALE + "/{paper}/claims.h5",
    log:
        SCALE + "/{paper}/logs/claims.log",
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
        report(SCALE + "/scorecard.csv", category="Scorecard"),
    log:
        SCALE + "/logs/scorecard.log",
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
        SCALE + "/index.html",
    log:
        SCALE + "/logs/page.log",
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
        FOLDER + "/index.html",
    log:
        FOLDER + "/logs/page.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        task=STUDY_PAGE.task,
        code=STUDY_PAGE.code,
    script:
        "../scripts/study_page.py"
