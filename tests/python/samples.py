"""Inputs for the tests of the installed package, which ./run starts."""
from typing import Any

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]


def noise(*shape: int, dtype: Any = np.float32, seed: int = 0) -> Array:
    values = np.random.default_rng([seed, *shape]).uniform(0.1, 0.9, shape)
    return (values * (np.iinfo(dtype).max if np.dtype(dtype).kind == "u" else 1)).astype(dtype)


def inputs_of(name: str) -> dict[str, Array]:
    """The images that a filter cannot do without."""
    if name in ("joint_bilateral", "multistep", "side_window"):
        return {"source": noise(6, 8, 2), "guide": noise(24, 32, 3)}
    if name.startswith("depth_aware"):
        return {"source": noise(6, 8, 2), "depth": noise(24, 32)}
    return {"depth": noise(23, 31)} if name == "downsample_gbuffer" else {"source": noise(7, 9, 4)}
