"""Generates the pictures to train on: overlapping shapes of every size, known as dead leaves.

Lengths are in texels of the low-resolution source, and brightness runs from 0 to 1.
"""
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

SIDE = 60
SAMPLES = 12  # to a texel, on each axis. Every ratio that is trained on divides it.

RADIUS_EXPONENT = 1.65  # The share of shapes larger than r falls as r to this power.
SHAPE_SHARES = {"line": 0.48, "rectangle": 0.4, "ellipse": 0.12}
LINE_WIDTH = (0.15, 1.15)
CONTRAST = (0.3, 1.0)
SHADING = 0.1
GRAIN_SIZE = (0.3, 0.6)

Canvas = NDArray[np.float32]


class Style(NamedTuple):
    """Here and above, a pair is a range to draw from."""
    smallest_radius: tuple[float, float]
    grain: float
    blur: tuple[float, float]


BUSY = Style(smallest_radius=(1.0, 2.6), grain=0.22, blur=(0.01, 0.26))
# Busy pictures alone do not tell apart the networks that are good on long, soft edges from those that are not.
CALM = Style(smallest_radius=(3.0, 6.0), grain=0.05, blur=(0.15, 0.5))
CALM_SHARE = 0.12


def draw_shape(canvas: Canvas, grain: Canvas, radius: float, contrast: float, random: np.random.Generator) -> None:
    kind = random.choice(list(SHAPE_SHARES), p=list(SHAPE_SHARES.values()))
    if kind == "line":
        half_length, half_width = 3 * radius, random.uniform(*LINE_WIDTH) / 2
    else:
        half_length, half_width = radius, radius * random.uniform(0.3, 1)
    x, y, angle = random.uniform(0, SIDE), random.uniform(0, SIDE), random.uniform(0, np.pi)
    cos, sin = np.cos(angle), np.sin(angle)

    def span(centre: float, reach: float) -> slice:
        return slice(max(0, int((centre - reach) * SAMPLES)), int((centre + reach) * SAMPLES) + 1)

    columns = span(x, half_length * abs(cos) + half_width * sin)
    rows = span(y, half_length * sin + half_width * abs(cos))
    positions = np.arange(len(canvas), dtype=np.float32) / SAMPLES
    dx, dy = positions[None, columns] - x, positions[rows, None] - y
    along = dx * (cos / half_length) + dy * (sin / half_length)
    across = dy * (cos / half_width) - dx * (sin / half_width)
    inside = along ** 2 + across ** 2 < 1 if kind == "ellipse" else np.maximum(abs(along), abs(across)) < 1
    grey = random.uniform(-0.5, 0.5) + random.normal(0, SHADING) * along[inside]
    grey += random.random() ** 2 * grain[rows, columns][inside]
    canvas[rows, columns][inside] = 0.5 + contrast * grey


def blurred(picture: Tensor, sigma: float) -> Tensor:
    """A Gaussian blur, with sigma in the picture's own pixels."""
    reach = int(3 * sigma) + 1
    kernel = (-0.5 * (torch.arange(-reach, reach + 1) / sigma) ** 2).softmax(0)
    picture = functional.pad(picture, [reach] * 4, "replicate")
    return functional.conv2d(functional.conv2d(picture, kernel.view(1, 1, 1, -1)), kernel.view(1, 1, -1, 1))


def dead_leaves(random: np.random.Generator) -> Tensor:
    """One picture, of shape (1, 1, SIDE * SAMPLES, SIDE * SAMPLES)."""
    style = CALM if random.random() < CALM_SHARE else BUSY
    size = (SIDE * SAMPLES,) * 2
    cells = int(SIDE / random.uniform(*GRAIN_SIZE))
    noise = torch.from_numpy(random.standard_normal((1, 1, cells, cells), np.float32))
    grain = style.grain * functional.interpolate(noise, size, mode="bicubic", align_corners=False)[0, 0].numpy()
    smallest, contrast = np.exp(random.uniform(*np.log(style.smallest_radius))), random.uniform(*CONTRAST)
    canvas = np.full(size, 0.5, np.float32)
    # This many shapes cover the canvas about twice, whatever their size.
    for radius in smallest * (1 + random.pareto(RADIUS_EXPONENT, int((SIDE / smallest) ** 2 / 3))):
        draw_shape(canvas, grain, min(radius, SIDE / 4), contrast, random)
    return blurred(torch.from_numpy(canvas)[None, None].clamp(0, 1), random.uniform(*style.blur) * SAMPLES)


def averaged(picture: Tensor, ratio: float) -> Tensor:
    """A frame with perfect anti-aliasing, at `ratio` times the source's size."""
    return functional.avg_pool2d(picture, round(SAMPLES / ratio))
