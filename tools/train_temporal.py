#!/usr/bin/python3
"""Generates moving scenes, trains the network of upres::temporal on them, and writes the header of its weights.

Needs Debian's python3-torch, and GCC 12 or Clang. The defaults give the weights that ship.
"""
import torch

from temporal import model, training
from weights_header import Header

HEADER = Header("temporal", ("[unit][input]", "[unit]", "[output][unit]", "[output]"))


def main() -> None:
    options = HEADER.parse_flags(__doc__, films=(152, "how many the first stage generates, of eight scenes each"),
                                 steps=(9000, "of the first stage. The second stage has its share of both"))
    torch.set_num_threads(1)
    HEADER.write(model.layers(training.train(options.seed, options.films, options.steps)), options.output)


if __name__ == "__main__":
    main()
