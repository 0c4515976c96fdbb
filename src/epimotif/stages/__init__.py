"""A module for each stage of the workflow. Each is listed after those whose results it needs.

A module has its `Task`; `jobs`, which says what a study needs of it; `run`, which computes one
job; and `STAGE`, which declares these and what it stores. No stage imports another.
"""

_OF_EVERY_STUDY = (
    "epimotif.stages.network",
    "epimotif.stages.measure",
    "epimotif.stages.count",
    "epimotif.stages.calibrate",
    "epimotif.stages.simulate",
    "epimotif.stages.solve",
    "epimotif.stages.compare",
    "epimotif.stages.collect",
)
OF_A_USERS_STUDY = (
    "epimotif.stages.read",
    *_OF_EVERY_STUDY,
    "epimotif.stages.nodes",
    "epimotif.stages.fit_runs",
    "epimotif.stages.fit",
    "epimotif.stages.draw",
    "epimotif.stages.study_plots",
    "epimotif.stages.study_page",
)
OF_A_PAPER = (
    *_OF_EVERY_STUDY,
    "epimotif.stages.draw",
    "epimotif.stages.claims",
)
OF_ALL_PAPERS = (
    "epimotif.stages.scorecard",
    "epimotif.stages.page",
)
