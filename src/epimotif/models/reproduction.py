"""The project's R0, for a design in place of a network."""

import numpy as np

from epimotif.models.branching.membership import membership_of
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.structure.designs import Design


class DesignReproduction(Reproduction):
    """What `Reproduction` tends to on ever larger networks of this design."""

    def __init__(self, design: Design, epidemic: Epidemic) -> None:
        self._membership = membership_of(design)
        weights = [x.matrix[x.matrix > 0] for x in self._membership.blocks]
        self._prepare(epidemic, np.concatenate(weights), len(design.degree_pmf()))

    def __call__(self, tau: float) -> float:
        chances, pools = self._chances(tau), self._membership.pools
        outward, within = np.zeros(pools), np.zeros(pools)
        for matrix, pool_of in self._membership.blocks:
            each = chances[np.searchsorted(self._rates, matrix)] * (matrix > 0)
            total, share = each.sum(axis=1), 1 / np.bincount(pool_of)[pool_of]
            outward += np.bincount(pool_of, share * total, pools)
            within += np.bincount(pool_of, share * (total**2 - (each**2).sum(axis=1)), pools)
        means, further = self._membership.means, self._membership.further
        onward = means @ (within + outward * (further @ outward))
        return float(onward / (means @ outward)) if means @ outward else 0.0
