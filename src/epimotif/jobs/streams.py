"""Random streams that depend on what is being made, and never on how the work is divided."""

import hashlib
import json

import numpy as np


def stream_seed(seed: int, *what: str | int | float) -> list[int]:
    return [seed, int.from_bytes(hashlib.sha256(json.dumps(what).encode()).digest())]


def stream(seed: int, *what: str | int | float) -> np.random.Generator:
    return np.random.default_rng(stream_seed(seed, *what))
