#!/usr/bin/python3
"""Generates pictures, trains the network of upres::neural on them, and writes the header of its weights."""
import argparse
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional

from neural import header, network, pictures

HEADER = Path(__file__).resolve().parent.parent / "include/upres/detail/core/neural_weights.hpp"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--steps", type=int, default=4000)
    parser.add_argument("--output", type=Path, default=HEADER)
    options = parser.parse_args()
    torch.set_num_threads(1)
    torch.manual_seed(options.seed)
    random = np.random.default_rng(options.seed)
    truth = torch.cat([pictures.dead_leaves(random) for _ in range(400)])
    source = (functional.avg_pool2d(truth, 2) * 255).round() / 255
    base = network.bilinear(source, 64)
    least, greatest = network.tap_range(source, 64)
    axis = torch.arange(8.0)
    ramps = torch.stack([axis.expand(8, 8), axis[:, None] + axis, 0.5 * axis[:, None] + axis])[:, None]
    weights = network.Weights(*((torch.randn(shape) * scale).requires_grad_()
                                for shape, scale in zip(network.SHAPES, (0.3, 0.3, 0.05, 0.01))))
    optimiser = torch.optim.Adam(weights)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 2e-2, options.steps)
    for _ in range(options.steps):
        batch = torch.randint(len(truth), (8,))
        free = base[batch] + network.detail(weights.centred(), source[batch])
        result = free.clamp(least[batch], greatest[batch]).lerp(free, 0.05)
        loss = ((result - truth[batch]).square().mean((1, 2, 3)) + 1e-8).sqrt().mean()
        loss = loss + 0.01 * network.detail(weights.centred(), ramps)[..., 6:10, 6:10].abs().mean()
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
    options.output.write_text(header.text(weights.centred()), encoding="utf-8")


if __name__ == "__main__":
    main()
