"""Each filter gives what the command gives, with each of its keywords."""
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import upres
from samples import Array, inputs_of, noise

GRID = dict(grid=upres.Grid("points", 4, 0.25, -0.5)), "--grid points --grid-ratio 4 --jitter 0.25,-0.5"
HOLES = dict(holes=upres.Holes(-1, 0.8), motion=True), "--invalid -1 --invalid-above 0.8 --motion"
DEPTH = dict(depth_encoding=upres.DepthEncoding("reversed", 0.5, 9)), "--depth-encoding reversed --near 0.5 --far 9"
FILTERS = ("neural", "fsr", "easu", "rcas", "bilinear", "joint_bilateral", "multistep", "side_window", "depth_aware",
           "depth_aware_noisy", "downsample_gbuffer")

# The flags are those of the keywords' names, unless they are given.
CASES: list[tuple[str, dict[str, Any], str]] = [
    ("neural", dict(scale=1.5, strength=0.5, alpha="premultiplied", hdr=True, threads=2), ""),
    ("neural", dict(size=(20, 11), backend="reference"), "--size 20x11 --backend reference"),
    ("fsr", dict(mobile=True, stops=0.2, denoise=True, alpha="independent", hdr=True, grid="blocks"), ""),
    ("easu", dict(mobile=True, source=noise(7, 9, 3, dtype=np.uint8)), ""),
    ("rcas", dict(stops=0, denoise=True, source=noise(7, 9, dtype=np.uint16)), ""),
    ("bilinear", *HOLES),
    ("joint_bilateral", dict(radius=3, sigma_space=2, sigma_range=0.3, low_guide=noise(6, 8, 3)), ""),
    ("joint_bilateral", dict(self_guided=True, classic=True, guide=noise(24, 32, 2)), ""),
    ("joint_bilateral", *GRID),
    ("multistep", dict(radius=1, sigma_space=2, sigma_range=0.3, noise=0.1), ""),
    ("side_window", dict(kernel="median", classic=True), ""),
    ("depth_aware", dict(normals=noise(24, 32, 3), low_normals=noise(6, 8, 3), low_depth=noise(6, 8), sigma_depth=0.3,
                         normal_encoding="biased", normal_power=2), ""),
    ("depth_aware", *DEPTH),
    ("depth_aware_noisy", dict(frame=7, radius=1.5, low_start=noise(6, 8), noise_tile=noise(4, 4, 2), dither=True,
                               source=noise(6, 8, dtype=np.uint8)), ""),
    ("depth_aware_noisy", dict(source=noise(6, 8), tint=(1, 2, 3)), "--tint 1,2,3"),
    ("depth_aware_noisy", dict(source=noise(6, 8, 4, dtype=np.uint8), packed=True,
                               depth_encoding=upres.DepthEncoding(far_plane=1)), "--packed --far 1"),
    ("downsample_gbuffer", dict(ratio=3, pick="checkerboard"), ""),
]


def command(folder: Path, *arguments: str, **images: Array) -> None:
    for name, image in images.items():
        np.save(folder / name, image)
    subprocess.run([os.environ["UPRES_COMMAND"], *arguments], cwd=folder, check=True)


@pytest.mark.parametrize("name, keywords, flags", CASES + [(name, {}, "") for name in FILTERS])
def test_a_filter_equals_the_command(name: str, keywords: dict[str, Any], flags: str, tmp_path: Path) -> None:
    keywords = {**inputs_of(name), **keywords}
    first = next(iter(keywords))
    images = {key: value for key, value in keywords.items() if isinstance(value, np.ndarray)}
    arguments = [name.replace("_", "-"), f"{first}.npy", "out.npy", *flags.split()]
    for key, value in keywords.items():
        if key != first and (key in images or not flags):
            arguments.append("--" + key.replace("_", "-"))
            arguments += [f"{key}.npy"] if key in images else [] if value is True else [str(value)]
    command(tmp_path, *arguments, **images)
    result = getattr(upres, name)(**keywords)
    np.testing.assert_array_equal(np.squeeze(result[0] if name == "downsample_gbuffer" else result),
                                  np.load(tmp_path / "out.npy").squeeze())


def test_temporal_equals_the_command(tmp_path: Path) -> None:
    frames = [{name: noise(6, 8, channels, seed=t) for name, channels in dict(c=3, z=1, m=2, r=1).items()}
              for t in range(3)]
    for name in frames[0]:
        (tmp_path / name).mkdir()
    command(tmp_path, *"temporal c/ out/ --size 20x12 --jitters halton --hdr --depth z/{}.npy --vectors m/{}.npy "
            "--reactive r/{}.npy --vector-scale 2,-1 --depth-encoding reversed".split(),
            **{f"{name}/{t}": image for t, frame in enumerate(frames) for name, image in frame.items()})
    temporal = upres.Temporal((20, 12), hdr=True, motion_scale=(2, -1), depth_encoding="reversed")
    for t, frame in enumerate(frames):
        result = temporal(frame["c"], frame["z"], frame["m"], frame["r"], jitter=upres.jitter(t, (8, 6), (20, 12)))
        np.testing.assert_array_equal(result, np.load(tmp_path / f"out/{t}.npy"))


def test_a_guides_mips_are_read() -> None:
    images = inputs_of("multistep")
    source, guide = images["source"], images["guide"]
    half = guide.reshape(12, 2, 16, 2, 3).mean((1, 3))
    derived = upres.multistep(source, guide)
    np.testing.assert_allclose(upres.multistep(source, guide, guide_mips=[half]), derived, atol=2e-2)
    assert np.abs(upres.multistep(source, guide, guide_mips=[half[::-1]]) - derived).max() > 0.1


def test_low_normals_come_from_the_pixels_that_low_depth_does() -> None:
    normals = noise(9, 12, 3)
    low_depth, low_normals = upres.downsample_gbuffer(normals[..., 0], normals, size=(4, 3), pick="nearest")
    assert low_normals is not None and low_normals.shape == (3, 4, 3)
    np.testing.assert_array_equal(low_normals[..., 0], low_depth)
    assert upres.downsample_gbuffer(normals[..., 0])[1] is None


def stripes(width: int, jitter: float = 0) -> Array:
    """Too fine for a source 16 wide."""
    row = 0.5 + 0.3 * np.sin((np.arange(width) + 0.5 - jitter) / width * 60)
    return np.tile(row, (width, 1)).astype(np.float32)


def test_temporal_gathers_detail_until_it_is_reset() -> None:
    temporal = upres.Temporal(size=(32, 32))
    jitters = [upres.jitter(t, (16, 16), (32, 32)) for t in range(32)]
    frames = [temporal(stripes(16, jitter[0]), jitter=jitter) for jitter in jitters]
    first, last = (np.abs(frame - stripes(32)).mean() for frame in (frames[0], frames[-1]))
    assert last < first / 2
    temporal.reset()
    np.testing.assert_array_equal(temporal(stripes(16, jitters[0][0]), jitter=jitters[0]), frames[0])
    with pytest.raises(ValueError, match="size is None"):
        upres.Temporal()(frames[0])


def test_matrices_multiply_column_vectors() -> None:
    projection = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1, -1], [0, 0, -1, 0]], np.float32)
    x, y, _, w = upres.jittered(projection, (0.5, 0.25), (10, 20)) @ np.array([0, 0, -3, 1])
    assert (x / w * 5, y / w * -10) == pytest.approx((0.5, 0.25))

    before = np.eye(4)
    before[0, 3] = -0.5  # all was a quarter of the picture further left
    motion = upres.camera_motion(np.full((4, 8), 0.5), np.eye(4), before)
    np.testing.assert_allclose(motion, np.broadcast_to((2, 0), (4, 8, 2)), atol=1e-5)
    assert upres.mip_bias((10, 10), (20, 20)) == -1
    with pytest.raises(ValueError, match="4x4"):
        upres.jittered(np.eye(3), (0, 0), (1, 1))
