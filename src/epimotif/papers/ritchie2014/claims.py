"""The paper's numbers and claims."""

from collections.abc import Iterator

from epimotif.compare.results import Results
from epimotif.compare.verdict import Check
from epimotif.papers.ritchie2014.spread_claims import spread_checks
from epimotif.papers.ritchie2014.structure_claims import fixed_checks as fixed_checks
from epimotif.papers.ritchie2014.structure_claims import structure_checks


def checks(results: Results) -> Iterator[Check]:
    yield from structure_checks(results)
    yield from spread_checks(results)
