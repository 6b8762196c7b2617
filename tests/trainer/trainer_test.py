"""The trainer learns, and the network that it trains is the one that the library runs."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

import train_neural
from neural import network, training


def read_weights(path: Path) -> network.Weights:
    numbers = torch.tensor([float(number) for number in re.findall(r"(-?\d+\.\d+)F", path.read_text("utf-8"))])
    layers = torch.split(numbers, [torch.Size(shape).numel() for shape in network.SHAPES])
    return network.Weights(*(layer.view(shape) for layer, shape in zip(layers, network.SHAPES)))


def reference(source: Tensor, size: torch.Size, folder: Path) -> Tensor:
    """The library's result for one grey picture. PFM files hold their rows from the bottom up."""
    height, width = source.shape[2:]
    (folder / "in.pfm").write_bytes(b"Pf\n%d %d\n-1\n" % (width, height) + source.flip(2).numpy().tobytes())
    subprocess.run([os.environ["UPRES"], "neural", "in.pfm", "out.pfm", "--backend", "reference",
                    "--size", f"{size[1]}x{size[0]}"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    pixels = np.frombuffer((folder / "out.pfm").read_bytes()[-4 * size.numel():], "<f4")
    return torch.tensor(pixels).view(1, 1, *size).flip(2)


def train(output: Path, *flags: str) -> subprocess.CompletedProcess[str]:
    brief = ["--pictures", "4", "--starts", "2", "--steps", "3"]
    return subprocess.run([sys.executable, "-B", train_neural.__file__, "--output", str(output), *brief, *flags],
                          capture_output=True, text=True)


class Trainer(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.shipped = read_weights(train_neural.HEADER.shipped)
        torch.set_num_threads(1)
        torch.manual_seed(1)

    def trained(self, *flags: str) -> Path:
        output = self.folder / "weights.hpp"
        done = train(output, *flags)
        self.assertEqual(done.returncode, 0, done.stderr)
        return output

    def test_loss_falls_on_unseen_pictures(self) -> None:
        unseen = training.generate_crops(4, np.random.default_rng(1))
        untrained = training.whole_loss(training.random_weights(), unseen)
        brief = training.whole_loss(read_weights(self.trained("--steps", "150")), unseen)
        self.assertLess(brief, 0.85 * untrained)
        self.assertLess(training.whole_loss(self.shipped, unseen), brief)

    def test_the_seed_decides_the_weights(self) -> None:
        first, again, other = (self.trained("--seed", seed).read_text("utf-8") for seed in ("5", "5", "6"))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_forward_pass_agrees_with_the_reference(self) -> None:
        source = torch.rand(1, 1, 14, 22)
        for size in map(torch.Size, ((28, 44), (21, 33), (42, 66), (18, 52))):
            with self.subTest(size=size):
                ours = network.Enlargement.of(source, size).result(self.shipped)
                self.assertLess(float((ours - reference(source, size, self.folder)).abs().max()), 2e-5)

    def test_shipped_header_is_as_the_trainer_writes_it(self) -> None:
        self.assertEqual(train_neural.HEADER.text(self.shipped._asdict()),
                         train_neural.HEADER.shipped.read_text("utf-8"))
        for layer in self.shipped.first, self.shipped.skip:
            self.assertLess(float(layer.sum((2, 3)).abs().max()), 1e-6)

    def test_shipped_weights_leave_ramps_smooth(self) -> None:
        detail = training.ramp_detail(self.shipped, torch.arange(360).deg2rad())
        self.assertLess(float(detail.abs().max()), 0.01)

    def test_bad_flags_are_refused_before_training(self) -> None:
        for flag, value in (("--steps", "0"), ("--seed", "-1"), ("--output", str(self.folder / "missing/a.hpp"))):
            with self.subTest(flag=flag):
                done = train(self.folder / "weights.hpp", flag, value)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(flag, done.stderr.splitlines()[-1])
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
