"""Times the installed package against OpenCV in one process, on one thread. Each figure is the best of five rounds."""
import timeit
from typing import Callable

import cv2  # type: ignore
import numpy as np

import upres


def best_seconds(*calls: Callable[[], object], number: int) -> list[float]:
    rounds = [[timeit.timeit(call, number=number) / number for call in calls] for _ in range(5)]
    return [min(times) for times in zip(*rounds)]


cv2.setNumThreads(1)
frames = [cv2.GaussianBlur(frame, (0, 0), 1)
          for frame in np.random.default_rng(0).integers(0, 256, (200, 360, 640, 3), np.uint8)]
ours, theirs = best_seconds(
    lambda: [upres.neural(frame, scale=2).shape for frame in frames],
    lambda: [cv2.resize(frame, (1280, 720), interpolation=cv2.INTER_CUBIC).shape for frame in frames], number=1)
print(f"200 RGB frames, 360p to 720p: neural {ours:.3f} s, INTER_CUBIC {theirs:.3f} s, ratio {ours / theirs:.2f}")

small, large, temporal = np.ones((4, 4), np.float32), np.ones((8, 8), np.float32), upres.Temporal((8, 8))
motion = np.zeros((4, 4, 2), np.float32)
tiny: dict[str, Callable[[], object]] = {
    "neural": lambda: upres.neural(small, scale=2),
    "joint_bilateral": lambda: upres.joint_bilateral(small, large, grid="points", holes=upres.Holes(0)),
    "multistep": lambda: upres.multistep(small, large),
    "depth_aware": lambda: upres.depth_aware(small, large, low_depth=small),
    "Temporal": lambda: temporal(small, small, motion, jitter=(0.25, 0)),
}
for name, seconds in zip(tiny, best_seconds(*tiny.values(), number=500)):
    print(f"4x4 to 8x8: {name} {seconds * 1e6:.0f} microseconds")
