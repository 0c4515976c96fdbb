"""The verdict on each of a paper's main conclusions, from the scorecard rows that name it."""

import pandas as pd

from epimotif.compare.verdict import PASSES

RECORDED = "config/papers/recorded_conclusions.csv"  # from a run at the published scale
SCORECARD_COLUMNS = (
    "paper item quantity published ours low high verdict note kind conclusion control "
    "control_value control_verdict"
)
WITHHELD = "so the verdict is withheld."
WORDS = {
    "holds": "holds",
    "holds_corrected": "holds once corrected",
    "holds_as_printed": "holds only as printed",
    "in_part": "holds in part",
    "fails": "fails",
    "undecided": "undecided",
}
CONCLUSION_RULE = (
    "A conclusion holds if all the results under it are reproduced or close, fails if all differ, "
    "and holds in part if there are some of each. Short of that, an inconclusive result leaves it "
    "undecided. Where we correct an equation, it is judged again with the corrected rows in place "
    "of the printed ones. If it holds only then, it holds once corrected. If it holds for the "
    "paper's own equations, and a corrected row differs, it holds only as printed."
)


def _outcome(rows: pd.DataFrame) -> str:
    passes, differs = rows["verdict"].isin(PASSES), rows["verdict"] == "differs"
    if passes.any() and differs.any():
        return "in_part"
    if rows.empty or not (passes | differs).all():
        return "undecided"
    return "holds" if passes.all() else "fails"


def _verdict(results: pd.DataFrame, corrections: pd.DataFrame) -> str:
    """A correction stands in for the results that share its item."""
    printed = _outcome(results)
    if corrections.empty:
        return printed
    untouched = results[~results["item"].isin(corrections["item"])]
    corrected = _outcome(pd.concat([untouched, corrections]))
    if corrected == "holds":
        return "holds" if printed == "holds" else "holds_corrected"
    if printed == "holds" and corrected != "undecided":
        return "holds_as_printed"
    return "undecided" if printed in ("holds", "undecided") else corrected


def _tally(rows: pd.DataFrame, noun: str) -> str:
    """How many rows pass, and what the others claim."""
    passed = rows["verdict"].isin(PASSES).sum()
    if len(rows) != 1:
        noun += "s"
    text = f"{passed} of {len(rows)} {noun} reproduced."
    for verdict, words in (("differs", "Not reproduced"), ("inconclusive", "Inconclusive")):
        claims = rows["quantity"][rows["verdict"] == verdict].str.split(":").str[0]
        if len(claims):
            text += f" {words}: {'; '.join('“' + claims + '”')}."
    return text


def conclusions(scorecard: pd.DataFrame) -> pd.DataFrame:
    """A row for each conclusion. Checks of our own inputs count towards none."""
    named = scorecard[scorecard["conclusion"].fillna("") != ""]
    found = []
    for (paper, conclusion), rows in named.groupby(["paper", "conclusion"], sort=False):
        results, corrections = (rows[rows["kind"] == kind] for kind in ("result", "correction"))
        evidence = _tally(results, "result")
        verdict = _verdict(results, corrections)
        evidence = next((x for x in results.get("note", ()) if str(x).endswith(WITHHELD)), evidence)
        if len(corrections):
            evidence += f" {_tally(corrections, 'corrected form')}"
        found.append((paper, conclusion, verdict, evidence))
    return pd.DataFrame(found, columns=["paper", "conclusion", "verdict", "evidence"])
