"""Invents moving scenes: flat cards at several depths before a camera. Lengths are in pixels of the result."""
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

SIDE = 72
FRAMES = 49
FOCAL_LENGTH = 300
BACKDROP_DEPTH = 10
ENDLESS = 1e6
TIMES = np.arange(-1.0, FRAMES)  # The first frame needs the one before it for its motion.

Shares = dict[str, float]  # of the scenes that have each feature
Array = NDArray[np.float64]


def nowhere() -> Array:
    return np.zeros((len(TIMES), 2))


@dataclass
class Card:
    """See Card in cards.cpp. An array has an entry for each of TIMES."""
    to_screen: Array
    drift: Array = field(default_factory=nowhere)  # a shift on its own plane, which its motion vectors leave out
    half_size: tuple[float, float] = (ENDLESS, ENDLESS)
    roundness: float = 0
    pitch: float = 1
    bar_width: tuple[float, float] = (ENDLESS, ENDLESS)
    softness: float = 0
    opacity: float = 1
    picture_index: int = 0
    texels_per_length: float = 1
    picture_offset: Array = field(default_factory=nowhere)
    brightness: float = 0
    contrast: float = 0

    def rows(self) -> Array:
        """The C++ struct's numbers, for each frame."""
        fixed = np.array([*self.half_size, self.roundness, self.pitch, *self.bar_width, self.softness, self.opacity,
                          self.picture_index, self.texels_per_length, self.brightness, self.contrast])
        shift = np.tile(np.eye(3), (FRAMES, 1, 1))
        shift[:, :2, 2] = self.drift[1:]
        matrices = np.linalg.inv(self.to_screen[1:] @ shift), self.to_screen[:-1] @ shift
        return np.hstack([*(matrix.reshape(FRAMES, 9) for matrix in matrices), np.tile(fixed, (FRAMES, 1)),
                          self.picture_offset[1:]])


class Scene(NamedTuple):
    cards: list[Card]  # from far to near
    light: Array  # a factor for each frame
    noise: float  # in the samples, and not in the truth
    has_depth: bool


class Inventor:
    """Draws one scene's parts."""

    def __init__(self, random: np.random.Generator, picture_count: int, shares: Shares) -> None:
        self.random, self.picture_count, self.shares = random, picture_count, shares
        self.fine = self.has("fine detail")
        self.noise = self.has("noise") * self.scale(0.012, 0.06)
        self.contrast = self.scale(0.1, 0.8) if self.noise else self.scale(0.3, 1.3)  # Noise mostly comes with fog.
        self.camera, self.turn = np.zeros((len(TIMES), 3)), nowhere()
        if not self.has("still camera"):
            self.move_camera()
        self.cut = self.has("cut") & (TIMES >= random.integers(8, FRAMES - 4))

    def has(self, feature: str) -> bool:
        return feature in self.shares and self.chance(self.shares[feature])

    def chance(self, share: float) -> bool:
        return bool(self.random.random() < share)

    def scale(self, least: float, greatest: float) -> float:
        """As likely in one octave as in another."""
        return float(least * (greatest / least) ** self.random.random())

    def path(self, slowest: float, fastest: float) -> Array:
        """Places that pass the origin at some time: at a steady speed, swaying, or starting or stopping."""
        heading = self.random.uniform(0, 2 * np.pi)
        if self.chance(0.2):
            heading = self.random.integers(4) * np.pi / 2
        pace = np.ones(len(TIMES))
        if self.chance(0.25):
            pace = np.cos(TIMES / self.scale(4, 15) + self.random.uniform(0, 2 * np.pi))
        elif self.chance(0.15):
            pace = np.clip((TIMES - self.random.uniform(8, FRAMES - 8)) * self.random.uniform(-1, 1), 0, 1)
        distance = np.cumsum(pace) * self.scale(slowest, fastest)
        distance -= distance[self.random.integers(FRAMES // 3, FRAMES)]
        return np.outer(distance, [np.cos(heading), np.sin(heading)])

    def move_camera(self) -> None:
        """A step sideways moves near cards more than far ones, and a turn moves all alike."""
        if self.chance(0.75):
            self.camera[:, :2] = self.path(0.15, 8) * BACKDROP_DEPTH
        if not self.camera.any() or self.chance(0.25):
            self.turn = self.path(0.1, 6)
        if self.chance(0.25):
            self.camera[:, 2] = (TIMES - FRAMES / 2) * self.random.uniform(-0.04, 0.05)

    def placed(self, depth: float, path: Array, spin: float = 0, tilt: float = 0) -> Array:
        """Matrices from a card to the screen. The third coordinate that they give is depth."""
        angle = self.random.uniform(0, 2 * np.pi) if self.chance(0.75) else self.random.normal(0, 0.03)
        cos, sin, zero = np.cos(angle + spin * TIMES), np.sin(angle + spin * TIMES), np.zeros(len(TIMES))
        across = np.stack([cos, sin, zero], 1) * depth
        down = np.stack([-sin * np.cos(tilt), cos * np.cos(tilt), zero + np.sin(tilt) / FOCAL_LENGTH], 1) * depth
        centre = np.column_stack([path * depth, zero + depth]) - self.camera
        matrices: Array = np.stack([across, down, centre], 2)
        matrices[:, :2] += self.turn[:, :, None] * matrices[:, 2:]
        return matrices

    def somewhere(self, moving_share: float) -> Array:
        place = np.tile(self.random.uniform(-0.45, 0.45, 2) * SIDE, (len(TIMES), 1))
        return place + self.path(0.2, 7) if self.chance(moving_share) else place

    def painted(self, card: Card, contrast: float = 1) -> Card:
        card.picture_index = int(self.random.integers(self.picture_count))
        card.texels_per_length = self.scale(1, 4) if self.fine and self.chance(0.7) else self.scale(0.6, 1.3)
        card.picture_offset = self.random.uniform(0, 500, 2) + 57.0 * self.cut[:, None] * (1, 1)
        card.brightness = self.random.uniform(0.2, 0.65)
        card.contrast = contrast * self.contrast * self.scale(0.7, 1.4)
        return card

    def backdrop(self) -> Card:
        plain = self.has("plain backdrop")
        depth = BACKDROP_DEPTH * (self.scale(1, 100) if plain else 1)
        tilt = self.random.uniform(0, 1.1) * self.chance(0.3)
        return self.painted(Card(self.placed(depth, self.somewhere(0), tilt=tilt)), 0.05 if plain else 1)

    def cut_out(self, depth: float) -> Card:
        radius, path = self.scale(7, 36), self.somewhere(0.35)
        spin = self.random.normal(0, 0.02) * (path[0] != path[-1]).any()
        to_screen = self.placed(depth, path, spin, self.random.uniform(0, 1.1) * self.chance(0.3))
        return self.painted(Card(to_screen, half_size=(radius, radius * self.scale(0.5, 2)),
                                 roundness=self.random.random()))

    def fence(self, depth: float) -> Card:
        card = self.cut_out(depth) if self.chance(0.3) else self.painted(Card(self.placed(depth, self.somewhere(0.1))))
        width = self.scale(0.3, 1.5) if self.fine else self.scale(0.5, 2.5)
        card.pitch = 2 * width + (self.scale(2, 24) if self.fine else self.scale(9, 40))
        card.bar_width = width, width * self.chance(0.5)
        card.brightness, card.contrast = self.random.uniform(0, 1), card.contrast * self.chance(0.3)
        return card

    def stark_wires(self, backdrop: Card) -> Card:
        """Sparse, and far from their backdrop's shade, so that the few samples that meet them look like change."""
        width, dark = self.scale(0.5, 1.6), self.chance(0.5)
        backdrop.brightness = self.random.uniform(0.6, 0.8) if dark else self.random.uniform(0.12, 0.35)
        backdrop.contrast *= 0.6
        return Card(self.placed(self.random.uniform(5, 9), self.somewhere(0)), pitch=self.scale(7, 30),
                    bar_width=(width, width * self.chance(0.6)), brightness=0.1 if dark else 0.9)

    def rigging(self, backdrop: Card) -> list[Card]:
        """A fine grid on the backdrop, and hairs that pass before it. They upset its depth more than its colour."""
        joint, hair = self.scale(0.3, 1), self.scale(0.12, 0.5)
        backdrop.brightness, backdrop.contrast = self.random.uniform(0.5, 0.85), 0.4 * backdrop.contrast
        return [Card(backdrop.to_screen, pitch=self.scale(2.5, 9), bar_width=(joint, joint * self.chance(0.5)),
                     brightness=self.random.uniform(0.1, 0.4)),
                Card(self.placed(self.random.uniform(5, 9), self.path(0.3, 2)), pitch=self.scale(3, 16),
                     bar_width=(hair, hair * self.chance(0.3)), brightness=self.random.uniform(0.1, 0.5))]

    def shadow(self) -> Card:
        pitch = self.scale(40, 200)
        return Card(self.placed(BACKDROP_DEPTH, self.path(0.6, 5)), pitch=pitch, bar_width=(pitch / 2, 0),
                    softness=self.scale(1.5, 10), opacity=self.random.uniform(0.3, 0.7))

    def spark(self) -> Card:
        radius = self.scale(2, 12)
        return Card(self.placed(BACKDROP_DEPTH, self.somewhere(1)), half_size=(radius, radius), roundness=1,
                    softness=radius / 2, opacity=self.random.uniform(0.5, 0.95),
                    brightness=self.random.uniform(0.6, 1))

    def lamp(self) -> Card:
        radius = self.scale(2, 14)
        return Card(self.placed(3.5, self.somewhere(0.7)), half_size=(radius, radius), roundness=1,
                    brightness=self.scale(3, 30))

    def light(self) -> Array:
        """Steps and fades from one level to another."""
        factors = np.ones(FRAMES)
        for start in np.sort(self.random.uniform(2, FRAMES, 3 * self.has("change of light"))):
            progress = np.clip((TIMES[1:] - start) / self.scale(0.05, 8), 0, 1)
            factors += progress * (self.scale(0.45, 1) - factors)
        factors[self.cut[1:]] *= self.scale(0.25, 1)
        return factors

    def scene(self, hdr: bool) -> Scene:
        cards = [self.backdrop()]
        for depth in sorted(self.random.uniform(4, 9.5, self.random.integers(4)), reverse=True):
            cards.append(self.fence(depth) if self.chance(0.55 if self.fine else 0.42) else self.cut_out(depth))
        if self.has("stark wires"):
            cards[1:] = [self.stark_wires(cards[0])]
        elif self.has("rigging"):
            cards[1:] = self.rigging(cards[0])
        if self.has("no vectors"):
            solid = [card for card in cards if card.bar_width[0] == ENDLESS]
            card = solid[self.random.integers(len(solid) // 2, len(solid))]
            (card.drift if self.chance(0.6) else card.picture_offset)[:] += self.path(0.25, 2)
        if self.has("shadow"):
            cards.append(self.shadow())
        if self.has("sparks"):
            cards += [self.spark() for _ in range(self.random.integers(1, 5))]
        if hdr:
            cards.append(self.lamp())
        return Scene(cards, self.light(), self.noise, not self.has("no depth"))
