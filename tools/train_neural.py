#!/usr/bin/python3
"""Generates pictures, trains the network of upres::neural on them, and writes the header of its weights.

Needs Debian's python3-torch. The defaults give the weights that ship.
"""
import argparse
import os
from pathlib import Path

import torch

from neural import header, training

HEADER = Path(__file__).resolve().parent.parent / "include/upres/detail/core/neural_weights.hpp"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--seed", type=int, default=0, help="of the pictures, the first weights and the batches")
    parser.add_argument("--pictures", type=int, default=300, help="how many to generate")
    parser.add_argument("--starts", type=int, default=24, help="random starts, of which the best few are refined")
    parser.add_argument("--steps", type=int, default=3000, help="of each start, and of each refinement")
    parser.add_argument("--output", type=Path, default=HEADER, help="the header to write")
    options = parser.parse_args()
    if min(options.pictures, options.starts, options.steps) < 1:
        parser.error("--pictures, --starts and --steps must be at least 1")
    if not 0 <= options.seed < 2 ** 64:
        parser.error("--seed must be from 0 to 2^64 - 1")
    if options.output.is_dir() or not options.output.parent.is_dir() or not os.access(options.output.parent, os.W_OK):
        parser.error(f"--output must name a file in a folder that can be written, unlike {options.output}")

    torch.set_num_threads(1)  # The order of sums, and so the result, would depend on the number of threads.
    weights = training.train(options.seed, options.pictures, options.starts, options.steps)
    unfinished = options.output.with_name(options.output.name + ".part")
    unfinished.write_text(header.text(weights), encoding="utf-8")
    unfinished.replace(options.output)


if __name__ == "__main__":
    main()
