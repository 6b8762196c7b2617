#!/usr/bin/python3
"""Generates pictures, trains the network of upres::neural on them, and writes the header of its weights.

Needs Debian's python3-torch. The defaults give the weights that ship.
"""
import torch

from neural import training
from weights_header import Header

HEADER = Header("neural", ("[filter][row][column]. Each filter sums to zero.", "[filter][channel]",
                           "[channel][row][column]", "[row][column]. It sums to zero."))


def main() -> None:
    options = HEADER.parse_flags(__doc__, pictures=(300, "how many to generate"),
                                 starts=(24, "random starts, of which the best few are refined"),
                                 steps=(3000, "of each start, and of each refinement"))
    torch.set_num_threads(1)  # The order of sums, and so the result, would depend on the number of threads.
    weights = training.train(options.seed, options.pictures, options.starts, options.steps)
    HEADER.write(weights._asdict(), options.output)


if __name__ == "__main__":
    main()
