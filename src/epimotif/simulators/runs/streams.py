"""Each purpose has its own random numbers, so that adding one setting disturbs no other."""

from epimotif.kernels.jit import inline
from epimotif.kernels.random import Key, bits

# A new purpose goes at the end, or every result would change.
EPISODES, ISOLATION, TRACING, VACCINATION, IMMUNITY, START_TIME, FURTHER = range(7)
CASE_TYPE, INFECTIOUSNESS, IMPORTATION = range(7, 10)
_STREAMS = 2**40  # beyond the counters of nodes and half-edges


@inline
def stream(key: Key, purpose: int) -> Key:
    return bits(key, _STREAMS + purpose)
