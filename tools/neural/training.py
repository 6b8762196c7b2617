"""Fits the weights to generated pictures."""
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from . import network, pictures
from .network import Enlargement, Weights

RATIO_SHARES = {2.0: 0.7, 1.5: 0.2, 3.0: 0.1}
CROPS_ACROSS = 3  # Each picture is cut into this many crops on each axis.
INITIAL_SPREADS = (0.05, 0.05, 0.05, 0.0)  # Small weights find the best minimum more often than large ones.
RAMP_PENALTY = 2.0
FINALISTS = 3


class Stage(NamedTuple):
    steps: int
    batch: int
    learning_rate: float
    ramp_penalty: float


@dataclass
class Crops:
    ratio: float
    enlargement: Enlargement
    truth: Tensor

    def loss(self, weights: Weights, chosen: Tensor) -> Tensor:
        """The mean of each crop's RMS error, which keeps a few harsh crops from ruling."""
        result = Enlargement(*(part.index_select(0, chosen) for part in self.enlargement)).result(weights)
        margin = round(network.REACH * self.ratio)  # A crop's rim lacks its true neighbours.
        error = (result - self.truth.index_select(0, chosen))[..., margin:-margin, margin:-margin]
        return ((error * error).mean((1, 2, 3)) + 1e-6).sqrt().mean()


def cut(frames: list[Tensor]) -> Tensor:
    side = frames[0].shape[-1] // CROPS_ACROSS
    return torch.cat(frames).unfold(2, side, side).unfold(3, side, side).reshape(-1, 1, side, side)


def generate_crops(picture_count: int, random: np.random.Generator) -> list[Crops]:
    frames: dict[float, list[Tensor]] = {ratio: [] for ratio in (1, *RATIO_SHARES)}
    for _ in range(picture_count):
        picture = pictures.dead_leaves(random)
        for ratio in frames:
            frames[ratio].append(pictures.averaged(picture, ratio))
    source = (cut(frames.pop(1)) * 255).round() / 255
    return [Crops(ratio, Enlargement.of(source, truth.shape[2:]), truth)
            for ratio, truth in zip(frames, map(cut, frames.values()))]


def whole_loss(weights: Weights, data: list[Crops]) -> float:
    total = 0.0
    for crops in data:
        for chosen in torch.split(torch.arange(len(crops.truth)), 64):  # Batches that fit the cache are quicker.
            total += RATIO_SHARES[crops.ratio] * float(crops.loss(weights, chosen)) * len(chosen) / len(crops.truth)
    return total


def ramp_detail(weights: Weights, angles: Tensor) -> Tensor:
    """The detail that a texel gains on linear ramps of slope 1. Any at all would show as steps in a gradient."""
    axis = torch.arange(2.0 * network.REACH + 1)
    angles = angles.view(-1, 1, 1, 1)
    middle = slice(2 * network.REACH, 2 * network.REACH + 2)
    return network.detail(weights, axis * angles.cos() + axis[:, None] * angles.sin())[..., middle, middle]


def random_weights() -> Weights:
    return Weights(*(torch.randn(shape) * spread for shape, spread in zip(network.SHAPES, INITIAL_SPREADS))).centred()


def descend(start: Weights, data: list[Crops], stage: Stage) -> Weights:
    """Adam, with a learning rate that rises over the first twentieth of the steps and then falls to zero."""
    free = Weights(*(layer.clone().requires_grad_() for layer in start))
    optimiser = torch.optim.Adam(free, betas=(0.9, 0.99))
    shares = torch.tensor([RATIO_SHARES[crops.ratio] for crops in data])
    for step in range(stage.steps):
        progress = (step + 0.5) / stage.steps
        optimiser.param_groups[0]["lr"] = stage.learning_rate * min(20 * progress, 1 - progress)
        weights, crops = free.centred(), data[int(shares.multinomial(1))]
        loss = crops.loss(weights, torch.randint(len(crops.truth), (stage.batch,)))
        if stage.ramp_penalty:
            # The network's mirror symmetry covers the other three quadrants.
            loss = loss + stage.ramp_penalty * ramp_detail(weights, torch.rand(8) * math.pi / 2).square().mean()
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        optimiser.step()
    return Weights(*(layer.detach() for layer in free)).centred()


def ranked(name: str, candidates: list[Weights], data: list[Crops], stage: Stage) -> list[Weights]:
    """Trains each candidate, and returns the results, the best first."""
    results = []
    for number, candidate in enumerate(candidates, 1):
        weights = descend(candidate, data, stage)
        before, after = whole_loss(candidate, data), whole_loss(weights, data)
        print(f"{name} {number} of {len(candidates)}: loss {before:.6f} -> {after:.6f}", flush=True)
        results.append((after, weights))
    return [weights for _, weights in sorted(results, key=lambda result: result[0])]


def train(seed: int, picture_count: int, starts: int, steps: int) -> Weights:
    """So small a network mostly settles in a poor minimum, so this tries many starts and refines the best few."""
    torch.manual_seed(seed)
    data = generate_crops(picture_count, np.random.default_rng(seed))
    search = Stage(steps, batch=16, learning_rate=0.02, ramp_penalty=0)
    refinement = Stage(steps, batch=32, learning_rate=0.01, ramp_penalty=RAMP_PENALTY)
    found = ranked("start", [random_weights() for _ in range(starts)], data, search)
    return ranked("finalist", found[:FINALISTS], data, refinement)[0]
