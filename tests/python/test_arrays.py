"""Arrays of each type and layout go in and come out, and what cannot is refused."""
import threading
import tracemalloc
from typing import Any, Callable

import numpy as np
import pytest

import upres
from samples import Array, noise

Layout = Callable[[Array], Any]
VIEWS: dict[str, Layout] = {
    "cropped": lambda a: a[3:-2, 1:-4, :3],
    "flipped": lambda a: a[::-1],
    "strided": lambda a: a[::2, ::3],
    "one channel": lambda a: a[..., 1],
    "one row": lambda a: a[5][None],
    "one column": lambda a: a[:, 5, None],
    "BGR backwards": lambda a: a[..., 2::-1],
    "BGRA backwards": lambda a: a[..., ::-1],
}
COPIES: dict[str, Layout] = {
    "mirrored": lambda a: a[:, ::-1],
    "transposed": lambda a: a.swapaxes(0, 1),
    "planar": lambda a: np.asfortranarray(a),
    "alternate channels": lambda a: a[..., ::2],
    "big-endian": lambda a: a.astype(">u2"),
    "float64": lambda a: a.astype(np.float64) / 255,
}
LAYOUTS = {**VIEWS, **COPIES}


@pytest.mark.parametrize("dtype", ["uint8", "uint16", "float16", "float32", "float64", ">f4"])
@pytest.mark.parametrize("channels", [(), (1,), (2,), (3,), (4,)])
def test_a_result_has_the_type_and_axes_of_its_source(dtype: str, channels: tuple[int, ...]) -> None:
    source = noise(5, 7, *channels, dtype=dtype)
    one = np.iinfo(dtype).max if source.dtype.kind == "u" else 1
    result = upres.neural(source, scale=3, alpha="independent")
    assert (result.dtype, result.shape) == (source.dtype, (15, 21, *channels))
    exact = upres.neural((source / one).astype(np.float32), scale=3, alpha="independent")
    np.testing.assert_allclose(result / one, exact, atol=1.01 / 255 if one == 255 else 1e-3)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", ["uint8", "float32"])
def test_a_layout_changes_no_value_when_read(layout: str, dtype: str) -> None:
    source = LAYOUTS[layout](noise(20, 30, 4, dtype=dtype))
    source.flags.writeable = False
    plain = np.array(source, source.dtype.newbyteorder("="), order="C")
    np.testing.assert_array_equal(upres.bilinear(source), upres.bilinear(plain))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_out_is_written_in_any_layout_and_nothing_around_it(layout: str) -> None:
    whole, expected = np.zeros((2, 20, 30, 4), np.uint8)
    out = LAYOUTS[layout](whole)
    source = noise(1, 4, *out.shape[2:], dtype=out.dtype)
    assert upres.bilinear(source, out=out) is out
    plain = upres.bilinear(source, size=out.shape[1::-1])
    np.testing.assert_array_equal(out, plain)
    if np.shares_memory(out, whole):
        LAYOUTS[layout](expected)[...] = plain
    np.testing.assert_array_equal(whole, expected)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_only_what_no_view_describes_is_copied(layout: str) -> None:
    source, out = (LAYOUTS[layout](each) for each in np.zeros((2, 400, 400, 4), np.uint8))
    tracemalloc.start()
    upres.bilinear(source, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (peak > 20000) == (layout in COPIES)


def test_broadcast_unaligned_and_listed_values_are_read() -> None:
    source = noise(1, 9)
    expected = upres.bilinear(np.repeat(source, 4, 0))
    np.testing.assert_array_equal(upres.bilinear(np.broadcast_to(source, (4, 9))), expected)
    np.testing.assert_array_equal(upres.bilinear(np.broadcast_to(source.T, (9, 4))), expected.T)
    unaligned = np.frombuffer(b"\0" + source.tobytes() * 4, np.float32, offset=1).reshape(4, 9)
    np.testing.assert_array_equal(upres.bilinear(unaligned), expected)
    np.testing.assert_array_equal(upres.bilinear(source.tolist() * 4), expected)


def test_out_may_have_another_type() -> None:
    result = upres.bilinear(np.full((2, 2), 51, np.uint8), out=np.empty((3, 5), np.float32))
    np.testing.assert_allclose(result, 0.2, rtol=1e-6)


def test_bgr_gives_what_rgb_gives() -> None:
    rgb, depth = noise(16, 16, 3), noise(4, 4)
    bgr = rgb[..., ::-1].copy()
    colour: list[Layout] = [upres.neural, upres.fsr, upres.easu, upres.rcas, upres.bilinear]
    for run in colour:
        np.testing.assert_allclose(run(bgr)[..., ::-1], run(rgb), atol=1e-4)
    by_rgb, by_bgr = upres.Temporal((32, 32)), upres.Temporal((32, 32))
    for jitter in (0, 0), (0.25, -0.25):
        np.testing.assert_allclose(by_bgr(bgr, jitter=jitter)[..., ::-1], by_rgb(rgb, jitter=jitter), atol=2e-3)
    guided: list[Callable[[Array, Array], Array]] = [upres.joint_bilateral, upres.multistep, upres.side_window]
    for follow in guided:
        np.testing.assert_allclose(follow(depth, bgr), follow(depth, rgb), atol=1e-4)


@pytest.mark.parametrize("keywords, words", [
    (dict(source=None), "source is None"),
    (dict(source=noise(4)), r"source has the shape \(4,\)"),
    (dict(source=noise(2, 4, 4, 3)), "HxW or HxWxC"),
    (dict(source=noise(4, 4, 5)), "5 channels: it must have 1 to 4"),
    (dict(source=noise(4, 4, 0)), "0 channels"),
    (dict(source=noise(0, 4)), "source is 4x0: it must not be empty"),
    (dict(source=np.zeros((4, 4), np.int32)), "source is of int32"),
    (dict(source=np.zeros((4, 4), object)), "source is of object"),
    (dict(strength=3), "strength is 3: it must be from 0 to 2"),
    (dict(strength=float("nan")), "strength is nan"),
    (dict(alpha="keyed"), "alpha is 'keyed': it must be one of straight, premultiplied, independent"),
    (dict(grid=upres.Grid(jitter_x=2)), "grid.jitter_x is 2"),
    (dict(threads=-1), "threads is -1"),
    (dict(threads=2**32 + 1), "32 bits"),
    (dict(scale=0), "scale is 0"),
    (dict(scale=float("nan")), "scale is nan"),
    (dict(scale=1e7), "no side may be over 32768"),
    (dict(scale=1e308), "32 bits"),
    (dict(size=(-1, 4)), "destination is -1x4"),
    (dict(size=8), r"size is 8: it must be \(width, height\)"),
    (dict(size=(8, 8), scale=2), "both given"),
    (dict(scale=3, out=noise(8, 8, 3)), "must match"),
    (dict(out=noise(8, 8, 4)), "destination has 4 channels but source has 3"),
    (dict(out=np.broadcast_to(0.5, (8, 8, 3))), "read-only"),
    (dict(out=[[0.0]]), "NumPy array"),
])
def test_a_refusal_names_its_cause(keywords: dict[str, Any], words: str) -> None:
    keywords = {"source": noise(4, 4, 3), **keywords}
    with pytest.raises(ValueError, match=words):
        upres.neural(**keywords)


def test_a_refused_call_writes_nothing() -> None:
    image, doubles = noise(8, 8), noise(8, 8, dtype=np.float64)
    with pytest.raises(ValueError, match="overlaps"):
        upres.neural(image[:4, :4], out=image)
    with pytest.raises(ValueError, match="strength"):
        upres.neural(image, out=doubles, strength=9)
    np.testing.assert_array_equal(image, noise(8, 8))
    np.testing.assert_array_equal(doubles, noise(8, 8, dtype=np.float64))


def test_python_runs_on_during_a_call() -> None:
    out = np.zeros((600, 600), np.float32)
    worker = threading.Thread(target=upres.neural, args=[noise(300, 300)], kwargs=dict(out=out, backend="reference"))
    worker.start()
    seen_half_written = False
    while worker.is_alive() and not seen_half_written:
        seen_half_written = 0 < np.count_nonzero(out[::50, ::50].tolist()) < 144
    worker.join()
    assert seen_half_written
