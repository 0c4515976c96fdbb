"""What the stages that read and generate networks hand back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from epimotif.jobs.stage import Stage
from epimotif.store.hdf5 import Stored
from epimotif.store.networks import save_networks
from epimotif.structure.network import Network


@dataclass(frozen=True)
class NetworkBatch:
    """The replicates from `first` on. They are made one at a time, as `networks` is read."""

    networks: Iterable[Network]
    first: int
    spec: Any
    seed: int

    def save(self, _stage: Stage, outputs: Sequence[Stored], /) -> None:
        (output,) = outputs
        save_networks(output, self.networks, first=self.first, spec=self.spec, seed=self.seed)
