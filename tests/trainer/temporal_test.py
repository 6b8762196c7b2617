"""temporal's trainer learns, its films are right, and the filter that it trains is the one that the library runs."""
import unittest

import numpy as np
import torch
from torch import Tensor

import train_temporal
from support import TrainerTest, numbers_in
from temporal import films, model, training
from temporal.model import Frame
from temporal.native import LANES
from temporal.scenes import SIDE


def played(weights: Tensor, film: films.Film, frames: list[Frame]) -> Tensor:
    history, pictures = training.empty_history(film), []
    for frame in frames:
        history = model.advance(model.for_each_scene(weights), history, frame)
        pictures.append(history.picture)
    return torch.stack(pictures)


class Temporal(TrainerTest):
    command = [train_temporal.__file__, "--films", "1", "--steps", "3"]
    shipped = numbers_in(train_temporal.HEADER.shipped)
    unseen: list[training.Lesson]

    @classmethod
    def setUpClass(cls) -> None:
        torch.manual_seed(1)
        cls.unseen = training.generate_lessons(4, np.random.default_rng(77), training.CALM)

    def reference(self, frames: list[Frame], lane: int) -> Tensor:
        """The library's results for one scene."""
        for number, frame in enumerate(frames):
            colour, nearness, *motion = frame.planes[..., lane]
            for name, image in (("colour", colour ** 2 if frame.hdr else colour), ("depth", nearness ** -4),
                                ("motion", torch.stack(motion, -1))):
                (self.folder / name).mkdir(exist_ok=True)
                np.save(self.folder / f"{name}/{number}.npy", image.contiguous().numpy())
        np.savetxt(self.folder / "jitters.csv", [frame.jitter for frame in frames], "%.8f", ",")
        self.run_reference("temporal", "colour", "out/", "--depth", "depth/{}.npy", "--vectors", "motion/{}.npy",
                           "--jitters", "jitters.csv", "--size", f"{SIDE}x{SIDE}", *["--hdr"] * frames[0].hdr)
        results = torch.tensor(np.stack([np.load(self.folder / f"out/{i}.npy") for i in range(len(frames))]))
        return results.sqrt() if frames[0].hdr else results

    def test_loss_falls_on_unseen_scenes(self) -> None:
        untrained = training.whole_loss(training.random_weights(), self.unseen)
        brief = training.whole_loss(self.trained("--films", "4", "--steps", "100"), self.unseen)
        self.assertLess(brief, 0.92 * untrained)  # The first biases already make a fair filter.
        self.assertLess(training.whole_loss(self.shipped, self.unseen), brief)

    def test_the_seed_decides_the_weights(self) -> None:
        self.check_that_the_seed_decides()

    def test_model_agrees_with_the_reference(self) -> None:
        """The library keeps its history in halves, whose steps of 5e-4 add up. The model keeps floats."""
        for number, (film, _) in enumerate(self.unseen):
            # Halton's jitter can put a pixel exactly on a texel, where rounding would pick its taps.
            frames = [Frame(planes, (x + 0.001, y + 0.001), hdr=number == 0)
                      for planes, (x, y), _ in film.frames[16:28]]
            ours = played(self.shipped, film, frames)
            for lane in range(LANES):
                with self.subTest(film=number, lane=lane):
                    difference = ours[..., lane] - self.reference(frames, lane).view(-1, SIDE, SIDE)
                    self.assertLess(float(difference.square().mean().sqrt()), 1e-3)

    def test_gradient_is_the_slope_of_the_loss(self) -> None:
        lesson, start = self.unseen[1], training.random_weights()
        copies = model.for_each_scene(start).requires_grad_()
        gradient = torch.autograd.grad(next(lesson.losses(copies)), copies)[0].sum(1)
        # Each input's weights and each output's, so that no path through the filter hides behind a steeper one.
        indices = model.layers(torch.arange(model.WEIGHT_COUNT))
        for chosen in (*indices["hidden"].T, *indices["output"], indices["hidden_bias"], indices["output_bias"]):
            step = torch.zeros_like(start)
            step[chosen] = 0.004 * gradient[chosen] / gradient[chosen].norm()
            up, down = (float(next(lesson.losses(model.for_each_scene(start + sign * step)))) for sign in (1, -1))
            self.assertAlmostEqual((up - down) / 2, float(gradient @ step), delta=0.02 * abs(up - down) + 2e-7)

    def test_films_have_the_librarys_signs(self) -> None:
        film = self.unseen[0].film

        def error(frames: list[Frame]) -> float:
            return float((played(self.shipped, film, frames) - film.truth).square().mean())

        right = error(film.frames)
        for x, y in (-1, 1), (1, -1):
            signs = torch.tensor([1, 1, x, y]).view(4, 1, 1, 1)
            self.assertLess(right, 0.9 * error([frame._replace(planes=frame.planes * signs) for frame in film.frames]))
            self.assertLess(right, 0.9 * error([frame._replace(jitter=(x * frame.jitter[0], y * frame.jitter[1]))
                                                for frame in film.frames]))

    def test_shipped_header_is_as_the_trainer_writes_it(self) -> None:
        header = train_temporal.HEADER
        self.assertEqual(header.text(model.layers(self.shipped)), header.shipped.read_text("utf-8"))


if __name__ == "__main__":
    unittest.main()
