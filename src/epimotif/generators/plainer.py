"""A network with less of what is known about it, so that a study reads its file only once."""

from dataclasses import replace

from epimotif.base.validation import Seed, checked
from epimotif.structure.designs import weights_in, without_weights
from epimotif.structure.network import Network


@checked()
def static(network: Network, *, rng: Seed = None) -> Network:
    """Without its times. Nothing is random, but a study gives every generator an `rng`."""
    return network.static()


@checked()
def unweighted(network: Network, *, rng: Seed = None) -> Network:
    """Without its weights or times."""
    design = without_weights(network.design) if weights_in(network.design) else network.design
    return replace(network, weights=None, timeline=None, design=design, notes=("ignored weights",))
