"""Generates the pictures to train on: overlapping shapes of every size, known as dead leaves."""
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

SIDE = 256
SUPERSAMPLING = 4


def dead_leaves(random: np.random.Generator) -> Tensor:
    canvas = np.full((SIDE, SIDE), random.random(), np.float32)
    axis = np.arange(SIDE, dtype=np.float32)
    smallest, contrast = random.uniform(3, 14), random.uniform(0.3, 1)
    for _ in range(int(6000 / smallest ** 1.5)):
        radius = min(smallest / random.uniform(1e-4, 1) ** 0.6, SIDE / 2)
        x, y, angle, kind, grey = random.random(5) * (SIDE, SIDE, np.pi, 1, contrast)
        long, short = (radius * 3, random.uniform(1, 5)) if kind < 0.15 else (radius, radius * random.uniform(0.3, 1))
        rows, columns = (slice(max(0, int(at - 1.5 * long)), int(at + 1.5 * long)) for at in (y, x))
        dx, dy = axis[None, columns] - x, axis[rows, None] - y
        u, v = (dx * np.cos(angle) + dy * np.sin(angle)) / long, (dy * np.cos(angle) - dx * np.sin(angle)) / short
        inside = np.maximum(abs(u), abs(v)) < 1 if kind < 0.6 else u * u + v * v < 1
        canvas[rows, columns][inside] = grey + random.normal(0, 0.08) * u[inside]
    picture = torch.from_numpy(canvas)[None, None].clamp(0, 1)
    picture = functional.avg_pool2d(picture, 2 * int(random.integers(0, 4)) + 1, 1, count_include_pad=False)
    return functional.adaptive_avg_pool2d(picture, (SIDE // SUPERSAMPLING,) * 2)
