"""neural's trainer learns, and the network that it trains is the one that the library runs."""
import unittest

import numpy as np
import torch
from torch import Tensor

import train_neural
from neural import network, training
from support import TrainerTest, numbers_in


def weights_of(numbers: Tensor) -> network.Weights:
    layers = torch.split(numbers, [torch.Size(shape).numel() for shape in network.SHAPES])
    return network.Weights(*(layer.view(shape) for layer, shape in zip(layers, network.SHAPES)))


class Neural(TrainerTest):
    command = [train_neural.__file__, "--pictures", "4", "--starts", "2", "--steps", "3"]
    shipped = weights_of(numbers_in(train_neural.HEADER.shipped))

    def reference(self, source: Tensor, size: torch.Size) -> Tensor:
        np.save(self.folder / "in.npy", source[0, 0].numpy())
        self.run_reference("neural", "in.npy", "out.npy", "--size", f"{size[1]}x{size[0]}")
        return torch.tensor(np.load(self.folder / "out.npy")).view(1, 1, *size)

    def test_loss_falls_on_unseen_pictures(self) -> None:
        unseen = training.generate_crops(4, np.random.default_rng(1))
        untrained = training.whole_loss(training.random_weights(), unseen)
        brief = training.whole_loss(weights_of(self.trained("--steps", "150")), unseen)
        self.assertLess(brief, 0.85 * untrained)
        self.assertLess(training.whole_loss(self.shipped, unseen), brief)

    def test_the_seed_decides_the_weights(self) -> None:
        self.check_that_the_seed_decides()

    def test_forward_pass_agrees_with_the_reference(self) -> None:
        source = torch.rand(1, 1, 14, 22)
        for size in map(torch.Size, ((28, 44), (21, 33), (42, 66), (18, 52))):
            with self.subTest(size=size):
                ours = network.Enlargement.of(source, size).result(self.shipped)
                self.assertLess(float((ours - self.reference(source, size)).abs().max()), 2e-5)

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
                done = self.train(flag, value)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(flag, done.stderr.splitlines()[-1])
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
