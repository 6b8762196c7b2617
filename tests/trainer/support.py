"""What the tests of both trainers share."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import torch
from torch import Tensor


def numbers_in(header: Path) -> Tensor:
    return torch.tensor([float(number) for number in re.findall(r"(-?\d+\.\d+)F", header.read_text("utf-8"))])


class TrainerTest(unittest.TestCase):
    command: list[str]  # the trainer, with flags that make it brief

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.output = self.folder / "weights.hpp"
        torch.set_num_threads(1)
        torch.manual_seed(1)

    def train(self, *flags: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([sys.executable, "-B", *self.command, "--output", str(self.output), *flags],
                              capture_output=True, text=True)

    def trained(self, *flags: str) -> Tensor:
        done = self.train(*flags)
        self.assertEqual(done.returncode, 0, done.stderr)
        return numbers_in(self.output)

    def check_that_the_seed_decides(self) -> None:
        first, again, other = (self.trained("--seed", seed).tolist() for seed in ("5", "5", "6"))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def run_reference(self, *arguments: str) -> None:
        subprocess.run([os.environ["UPRES"], *arguments, "--backend", "reference"], cwd=self.folder, check=True,
                       stdout=subprocess.DEVNULL)
