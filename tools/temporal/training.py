"""Fits the weights to generated films."""
import math
from collections.abc import Iterator
from typing import NamedTuple, Optional

import numpy as np
import torch
from torch import Tensor

from . import films, model
from .films import Film
from .model import History
from .native import LANES
from .scenes import FRAMES, SIDE, Shares

WINDOW = 8  # Gradients pass back through this many frames.
PROJECTORS = 7  # Films that take turns, each at another point of its length.
FLICKER_WEIGHT = 2.0
ERROR_FLOOR = 0.003  # keeps a nearly flat scene from ruling
EXPONENT = 0.8  # Under 1, a scene that is nearly right still counts.
LEAK = 0.05  # the share of a gradient that passes a clamped output
GRADIENT_LIMIT = 12.0  # of one scene's gradient, which is mostly under 1
DAMPING = 1e-4
REPORTS = 10

HARSH = {"still camera": 0.38, "fine detail": 0.4, "plain backdrop": 0.1, "noise": 0.24, "no depth": 0.04,
         "no vectors": 0.18, "shadow": 0.24, "sparks": 0.12, "change of light": 0.13, "cut": 0.12}
CALM = HARSH | {"stark wires": 0.2, "rigging": 0.17, "no vectors": 0.13, "shadow": 0.19, "no depth": 0.02, "cut": 0.2}


class Stage(NamedTuple):
    shares: Shares
    share_of_films: float
    share_of_steps: float
    learning_rate: float


# The network learns to notice a stale history where that is common. How readily it then gives its history up, and so
# how much fine detail flickers, is set where that is rarer.
STAGES = Stage(HARSH, 1, 1, 0.04), Stage(CALM, 0.75, 0.25, 0.015)


def toned(picture: Tensor, hdr: bool) -> Tensor:
    """Keeps a lamp's own error from hiding its trail."""
    return picture.clamp(max=1) + picture.clamp(min=1).log() / 4 if hdr else picture


def mean_square(error: Tensor) -> Tensor:
    """For each scene. Summing whole rows first is much the quicker way."""
    return (error * error).flatten(-2).sum(-2).unflatten(-1, (SIDE, LANES)).sum(-2) / SIDE ** 2


class Lesson(NamedTuple):
    film: Film
    bilinear_error: Tensor  # for each scene, so that a harsh one counts for no more than a gentle one

    @staticmethod
    def of(film: Film) -> "Lesson":
        # With no history the filter is bilinear, whatever its weights.
        blank, weights, hdr = empty_history(film), torch.zeros(model.WEIGHT_COUNT, LANES), film.frames[0].hdr
        smooth = torch.stack([model.advance(weights, blank, frame).picture for frame in film.frames[::5]])
        return Lesson(film, mean_square(toned(smooth, hdr) - toned(film.truth[::5], hdr)).mean(0).sqrt())

    def losses(self, weights: Tensor, leak: float = 0) -> Iterator[Tensor]:
        """Plays the film, and yields each window's loss. The weights may change in between."""
        history = model.advance(weights, empty_history(self.film), self.film.frames[0])
        for start in range(1, FRAMES, WINDOW):
            history = history.detached()
            hdr, scores = self.film.frames[0].hdr, []
            error = toned(history.picture, hdr) - toned(self.film.truth[start - 1], hdr)
            for frame, truth in zip(self.film.frames[start:start + WINDOW], self.film.truth[start:start + WINDOW]):
                history = model.advance(weights, history, frame, leak)
                error, last_error = toned(history.picture, hdr) - toned(truth, hdr), error
                scores.append(mean_square(error) + FLICKER_WEIGHT * mean_square(error - last_error))
            relative = (torch.stack(scores).mean(0) + 1e-7).sqrt() / (self.bilinear_error + ERROR_FLOOR)
            yield (relative ** EXPONENT).mean()


def empty_history(film: Film) -> History:
    return History.empty(film.frames[0].planes.shape[1], SIDE)


def generate_lessons(film_count: int, random: np.random.Generator, shares: Shares) -> list[Lesson]:
    return [Lesson.of(film) for film in films.generate(film_count, random, shares)]


def whole_loss(weights: Tensor, lessons: list[Lesson]) -> float:
    copies = model.for_each_scene(weights)
    return float(np.mean([float(loss) for lesson in lessons for loss in lesson.losses(copies)]))


def random_weights() -> Tensor:
    weights = torch.zeros(model.WEIGHT_COUNT)
    layers = model.layers(weights)
    layers["hidden"].normal_(0, 0.4)
    layers["hidden_bias"].copy_(0.1 - 0.3 * layers["hidden"].sum(1))  # Inputs are about 0.3, so each unit starts alive.
    layers["output"].normal_(0, 0.03)
    layers["output_bias"].fill_(0.3)
    return weights


def projector(weights: Tensor, lessons: list[Lesson], skipped: int) -> Iterator[Tensor]:
    """The losses of one random film after another."""
    while True:
        for loss in lessons[int(torch.randint(len(lessons), ()))].losses(weights, LEAK):
            skipped -= 1
            if skipped < 0:
                yield loss


class WhitenedDescent:
    """Adam, but with the whole covariance of the scenes' gradients in place of its diagonal, which so few weights
    can afford. The network's inputs rise and fall together, and leave narrow valleys along which Adam crawls."""

    def __init__(self) -> None:
        self.steps = 0
        self.momentum = torch.zeros(model.WEIGHT_COUNT)
        self.covariance = torch.zeros(model.WEIGHT_COUNT, model.WEIGHT_COUNT)
        self.whitening = self.covariance

    def direction(self, gradients: Tensor) -> Tensor:
        """From a column for each scene."""
        self.steps += 1
        gradients = gradients * (GRADIENT_LIMIT / gradients.norm(dim=0)).clamp(max=1)
        self.momentum.lerp_(gradients.mean(1), 0.1)
        self.covariance.lerp_(gradients @ gradients.T / LANES, max(1 / self.steps, 0.003))
        if self.steps % 64 == 0 or self.steps.bit_count() == 1:
            variances, axes = torch.linalg.eigh(self.covariance.double())
            floor = variances.mean() * (DAMPING + 10 / self.steps ** 2)
            self.whitening = (axes * (variances + floor).rsqrt() @ axes.T).float()
        return self.whitening @ self.momentum


def descend(start: Tensor, lessons: list[Lesson], steps: int, learning_rate: float) -> Tensor:
    """The learning rate rises over the first twentieth of the steps, and then falls to zero."""
    weights, optimiser = model.for_each_scene(start).requires_grad_(), WhitenedDescent()
    projectors = [projector(weights, lessons, number) for number in range(PROJECTORS)]
    recent = []
    for step in range(steps):
        loss = next(projectors[step % PROJECTORS])
        gradients, = torch.autograd.grad(loss * LANES, weights)
        progress = (step + 0.5) / steps
        with torch.no_grad():
            weights -= learning_rate * min(20 * progress, 1 - progress) * optimiser.direction(gradients)[:, None]
        recent.append(float(loss))
        if (step + 1) * REPORTS // steps > step * REPORTS // steps:
            print(f"step {step + 1} of {steps}: loss {np.mean(recent):.4f}", flush=True)
            recent = []
    return weights.detach()[:, 0].clone()


def run_stage(number: int, start: Optional[Tensor], seed: int, film_count: int, steps: int) -> Tensor:
    stage, seed = STAGES[number], (seed + number) % 2 ** 64
    print(f"stage {number + 1} of {len(STAGES)}", flush=True)
    torch.manual_seed(seed)
    weights = random_weights() if start is None else start
    lessons = generate_lessons(math.ceil(film_count * stage.share_of_films), np.random.default_rng(seed), stage.shares)
    return descend(weights, lessons, math.ceil(steps * stage.share_of_steps), stage.learning_rate)


def train(seed: int, film_count: int, steps: int) -> Tensor:
    return run_stage(1, run_stage(0, None, seed, film_count, steps), seed, film_count, steps)
