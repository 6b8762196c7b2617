"""Renders scenes as a renderer would, with one jittered sample a texel, and as they truly look."""
import math
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from neural import pictures

from .model import Frame
from .native import LANES, address, library
from .scenes import FRAMES, SIDE, Inventor, Scene, Shares

# Films take these in turn. Half are enlarged 2 times, and the rest 1 to 3.6 times.
SOURCE_SIDES = (36, 48, 36, 24, 36, 72, 36, 40, 36, 48, 36, 24, 36, 72, 36, 56, 36, 20, 40)
HDR_EVERY = 9
FILMS_PER_PICTURE = 3
TRUE_SAMPLES = 16


class Film(NamedTuple):
    """Eight scenes that share their size and jitter."""
    frames: list[Frame]
    truth: Tensor


def halton(index: int, base: int) -> float:
    return (index % base + halton(index // base, base)) / base if index else 0


def jitter(frame: int, ratio: float) -> tuple[float, float]:
    index = frame % math.ceil(8 * ratio * ratio) + 1
    return halton(index, 2) - 0.5, halton(index, 3) - 0.5


def points(side: int, offsets: list[tuple[float, float]]) -> Tensor:
    """The x and y of a grid's centres, from the middle of the screen, moved by each offset in cells."""
    axis = torch.arange(side) + 0.5
    centres = torch.stack(torch.meshgrid(axis, axis, indexing="xy"))
    return ((centres[:, None] + torch.tensor(offsets).T[:, :, None, None]) * (SIDE / side) - SIDE / 2).contiguous()


def paint(cards: Tensor, album: Tensor, places: Tensor, geometry: bool) -> Tensor:
    """A plane of colour, and with `geometry` those of 1 / depth and of the motion in pixels."""
    planes = torch.zeros(4 if geometry else 1, *places.shape[1:])
    library().paint(address(cards), len(cards), address(album), album.shape[-1], address(places),
                    planes[0].numel() // LANES, address(planes), address(planes[1:]) if geometry else None)
    return planes


def shoot(scene: Scene, album: Tensor, samples: list[Tensor], hdr: bool) -> tuple[Tensor, Tensor]:
    """The planes of each frame, and its truth."""
    cards = torch.tensor(np.stack([card.rows() for card in scene.cards], 1), dtype=torch.float32)
    light = torch.tensor(scene.light, dtype=torch.float32).view(-1, 1, 1)
    ceiling = math.inf if hdr else 1
    # No two of these share a row or a column, so that an edge along either has all its shades.
    lattice = points(SIDE, [((i + 0.5) / TRUE_SAMPLES - 0.5, (i * 7 % TRUE_SAMPLES + 0.5) / TRUE_SAMPLES - 0.5)
                            for i in range(TRUE_SAMPLES)])
    truth = torch.stack([paint(now, album, lattice, False)[0].clamp_(max=ceiling).mean(0) for now in cards])
    colour, closeness, *motion = torch.cat([paint(now, album, at, True) for now, at in zip(cards, samples)], 1)
    colour = (colour.clamp(max=ceiling) * light + scene.noise * torch.randn_like(colour)).clamp(0, ceiling)
    nearness = closeness.clamp(min=1e-12) ** 0.25 if scene.has_depth else torch.ones_like(colour)
    return torch.stack([colour, nearness, *(axis * colour.shape[-1] / SIDE for axis in motion)], 1), truth * light


def generate(film_count: int, random: np.random.Generator, shares: Shares) -> list[Film]:
    album = torch.cat([pictures.averaged(pictures.dead_leaves(random), 2)
                       for _ in range(math.ceil(film_count / FILMS_PER_PICTURE))])
    films = []
    for number in range(film_count):
        side, hdr = SOURCE_SIDES[number % len(SOURCE_SIDES)], number % HDR_EVERY == HDR_EVERY - 1
        first = int(random.integers(1000))
        jitters = [jitter(first + frame, SIDE / side) for frame in range(FRAMES)]
        samples = [points(side, [(-x, -y)]) for x, y in jitters]
        shots = [shoot(Inventor(random, len(album), shares).scene(hdr), album, samples, hdr) for _ in range(LANES)]
        planes, truth = (torch.stack(parts, -1) for parts in zip(*shots))
        films.append(Film([Frame(*frame, hdr) for frame in zip(planes, jitters)], truth))
    return films
