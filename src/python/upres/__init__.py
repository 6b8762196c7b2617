"""Upsampling for NumPy arrays: colour, depth, motion and what else a renderer draws at low resolution.

    large = upres.neural(image, scale=2)
    depth = upres.joint_bilateral(low_depth, guide=photo)

Arrays are HxW or HxWxC, of uint8, uint16, float16, float32 or float64, and a result has its source's type and number of
axes. BGR colour works as RGB does. An option left at None has the library's default. A refusal is a ValueError, after
which nothing has been written. Calls release the interpreter's lock.
"""
from __future__ import annotations

import ctypes
import math
import threading
from typing import Any, NamedTuple, Sequence

import numpy as np

from . import _library as c
from ._arrays import Array, Call
from ._docs import documented
from ._library import Alpha, Backend, ClipDepth, DepthKind, DepthPick, GridKind, NormalEncoding, WindowKernel

__all__ = ["DepthEncoding", "Grid", "Holes", "Temporal", "bilinear", "camera_motion", "depth_aware",
           "depth_aware_noisy", "downsample_gbuffer", "easu", "fsr", "jitter", "jittered", "joint_bilateral",
           "mip_bias", "multistep", "neural", "rcas", "side_window"]
__version__: str = c.version().decode()


class Grid(NamedTuple):
    """By default both images 'stretch' over one rectangle. With 'blocks' a texel covers `ratio` pixels, and with
    'points' it was sampled at the first of them. The jitter moves the source, in texels."""
    kind: GridKind | None = None
    ratio: int | None = None
    jitter_x: float | None = None
    jitter_y: float | None = None


class Holes(NamedTuple):
    """A texel is unknown if it equals `invalid`, or its magnitude exceeds `invalid_above`. Integers are in levels."""
    invalid: float | None = None
    invalid_above: float | None = None


class DepthEncoding(NamedTuple):
    """Depth is 'linear' by default. A 'standard', 'reversed' or 'logarithmic' depth buffer needs its planes, of which
    the far one is infinite by default."""
    kind: DepthKind | None = None
    near_plane: float | None = None
    far_plane: float | None = None


# Each filter hands on its locals(), from which the library's options are filled by name.

def _unguided(name: str, keywords: dict[str, Any], scale: int = 2) -> Array:
    call = Call(name, keywords)
    size = call.chosen_size(call.size_of("source", scale))
    return call.run(call.input("source"), call.output(size, call.array("source")))[0]


def _guided(name: str, keywords: dict[str, Any]) -> Array:
    mips = {f"guide_mips[{i}]": mip for i, mip in enumerate(keywords.get("guide_mips") or ())}
    call = Call(name, {**keywords, **mips})
    views = (c.View * len(mips))(*map(call.input, mips))
    guide = c.Guide(call.input("guide"), call.input("low_guide"), views, len(mips))
    return call.run(call.input("source"), guide, call.output(call.size_of("guide"), call.array("source")))[0]


def _depth_aware(name: str, keywords: dict[str, Any]) -> Array:
    call = Call(name, keywords)
    high, low = (c.GBuffer(call.input(f"{which}depth"), call.input(f"{which}normals")) for which in ("", "low_"))
    call.keywords.update({image: call.input(image) for image in ("low_start", "noise_tile") if image in keywords})
    channels = 3 if keywords.get("tint") is not None else 1 if keywords.get("packed") else None
    return call.run(call.input("source"), high, low,
                    call.output(call.size_of("depth"), call.array("source"), channels))[0]


def neural(source: Array, *, scale: float | None = None, size: Sequence[int] | None = None, out: Array | None = None,
           grid: Grid | GridKind | None = None, alpha: Alpha | None = None, hdr: bool = False,
           strength: float | None = None, threads: int | None = None, backend: Backend | None = None) -> Array:
    """Enlarges anti-aliased colour, with detail from a tiny network. Made for ratios up to about 3."""
    return _unguided("neural", locals())


def fsr(source: Array, *, scale: float | None = None, size: Sequence[int] | None = None, out: Array | None = None,
        grid: Grid | GridKind | None = None, alpha: Alpha | None = None, hdr: bool = False, mobile: bool = False,
        stops: float | None = None, denoise: bool = False, threads: int | None = None,
        backend: Backend | None = None) -> Array:
    """Enlarges colour along its edges, and then sharpens it: easu and rcas. Made for ratios up to 2."""
    return _unguided("fsr", locals())


def easu(source: Array, *, scale: float | None = None, size: Sequence[int] | None = None, out: Array | None = None,
         grid: Grid | GridKind | None = None, alpha: Alpha | None = None, hdr: bool = False, mobile: bool = False,
         threads: int | None = None, backend: Backend | None = None) -> Array:
    """Enlarges colour along its edges."""
    return _unguided("easu", locals())


def rcas(source: Array, *, out: Array | None = None, stops: float | None = None, denoise: bool = False,
         alpha: Alpha | None = None, hdr: bool = False, threads: int | None = None,
         backend: Backend | None = None) -> Array:
    """Sharpens colour, at its own size."""
    return _unguided("rcas", locals(), scale=1)


def bilinear(source: Array, *, scale: float | None = None, size: Sequence[int] | None = None, out: Array | None = None,
             grid: Grid | GridKind | None = None, holes: Holes | None = None, motion: bool = False,
             threads: int | None = None, backend: Backend | None = None) -> Array:
    """Enlarges anything smoothly, all channels alike."""
    return _unguided("bilinear", locals())


def joint_bilateral(source: Array, guide: Array, *, low_guide: Array | None = None, out: Array | None = None,
                    grid: Grid | GridKind | None = None, holes: Holes | None = None, motion: bool = False,
                    self_guided: bool = False, classic: bool = False, radius: int | None = None,
                    sigma_space: float | None = None, sigma_range: float | None = None, threads: int | None = None,
                    backend: Backend | None = None) -> Array:
    """Enlarges depth or motion, with edges where a full-size guide has them."""
    return _guided("joint_bilateral", locals())


def multistep(source: Array, guide: Array, *, low_guide: Array | None = None, guide_mips: Sequence[Array] = (),
              out: Array | None = None, grid: Grid | GridKind | None = None, holes: Holes | None = None,
              motion: bool = False, self_guided: bool = False, classic: bool = False, radius: int | None = None,
              sigma_space: float | None = None, sigma_range: float | None = None, noise: float | None = None,
              threads: int | None = None, backend: Backend | None = None) -> Array:
    """As joint_bilateral, in steps of 2: for noisy depth, or for ratios from about 8."""
    return _guided("multistep", locals())


def side_window(source: Array, guide: Array, *, low_guide: Array | None = None, guide_mips: Sequence[Array] = (),
                out: Array | None = None, grid: Grid | GridKind | None = None, holes: Holes | None = None,
                motion: bool = False, self_guided: bool = False, classic: bool = False,
                kernel: WindowKernel | None = None, threads: int | None = None,
                backend: Backend | None = None) -> Array:
    """As multistep, with nothing to tune."""
    return _guided("side_window", locals())


def depth_aware(source: Array, depth: Array, *, normals: Array | None = None, low_depth: Array | None = None,
                low_normals: Array | None = None, out: Array | None = None, grid: Grid | GridKind | None = None,
                holes: Holes | None = None, motion: bool = False,
                depth_encoding: DepthEncoding | DepthKind | None = None, classic: bool = False,
                sigma_depth: float | None = None, normal_encoding: NormalEncoding | None = None,
                normal_power: int | None = None, threads: int | None = None, backend: Backend | None = None) -> Array:
    """Enlarges ambient occlusion, reflections or shadows to the depth's size, without halos."""
    return _depth_aware("depth_aware", locals())


def depth_aware_noisy(source: Array, depth: Array, *, low_depth: Array | None = None, out: Array | None = None,
                      grid: Grid | GridKind | None = None, holes: Holes | None = None, motion: bool = False,
                      depth_encoding: DepthEncoding | DepthKind | None = None, classic: bool = False,
                      sigma_depth: float | None = None, frame: int | None = None, radius: float | None = None,
                      low_start: Array | None = None, tint: Sequence[float] | None = None, dither: bool = False,
                      packed: bool = False, noise_tile: Array | None = None, threads: int | None = None,
                      backend: Backend | None = None) -> Array:
    """Enlarges fog to the depth's size, with taps that move each frame, ahead of temporal anti-aliasing."""
    return _depth_aware("depth_aware_noisy", locals())


def downsample_gbuffer(depth: Array, normals: Array | None = None, *, ratio: float | None = None,
                       size: Sequence[int] | None = None, out: Array | None = None, out_normals: Array | None = None,
                       grid: Grid | GridKind | None = None, depth_encoding: DepthEncoding | DepthKind | None = None,
                       pick: DepthPick | None = None, threads: int | None = None,
                       backend: Backend | None = None) -> tuple[Array, Array | None]:
    """Returns the low depth and the low normals for the depth-aware filters. Without normals, the second is None."""
    call = Call("downsample_gbuffer", locals())
    if ratio is not None and (size is not None or not ratio >= 1):
        raise ValueError(f"ratio is {ratio}: it must be at least 1, and not given with a size")
    shrunk = [max(math.ceil(side / (ratio or 2) - 1e-9), 1) for side in call.size_of("depth")]
    call.keywords["size"] = size if ratio is None else shrunk
    low = call.output(call.chosen_size(shrunk), call.array("depth"))
    low_normals = c.View()
    if normals is not None or out_normals is not None:
        low_normals = call.output((low.width, low.height), call.array("normals"), name="out_normals")
    results = call.run(c.GBuffer(call.input("depth"), call.input("normals")), low, low_normals)
    return results[0], None if normals is None else results[1]


class _History(ctypes.c_void_p):
    def __del__(self, destroy: Any = c.history_destroy) -> None:  # at exit, the module's names may go first
        destroy(self)


class Temporal:
    """Enlarges and anti-aliases a sequence of jittered frames. It remembers the last result: make one a camera."""

    @documented(size="The (width, height) of the results. Without it, each call needs out.")
    def __init__(self, size: Sequence[int] | None = None, *, alpha: Alpha | None = None, hdr: bool = False,
                 depth_encoding: DepthEncoding | DepthKind | None = None, motion_scale: Sequence[float] | None = None,
                 threads: int | None = None, backend: Backend | None = None) -> None:
        """Takes the options that hold for every frame."""
        self._keywords = {name: value for name, value in locals().items() if name != "self"}
        self._lock = threading.Lock()  # a history serves one call at a time
        self._history = _History(c.history_create(None, 0))

    @documented(colour="This frame, at any size up to the result's. The other images have its size.",
                depth="One channel. Without it, the scene is flat.",
                motion="Two channels: how far each texel has moved right and down since the last frame, unjittered.",
                reactive="One channel: 1 where the past is not to be trusted, as under particles.",
                motion_scale="Replaces the constructor's for this frame, as when the source's size has changed.")
    def __call__(self, colour: Array, depth: Array | None = None, motion: Array | None = None,
                 reactive: Array | None = None, *, jitter: Sequence[float] | None = None,
                 history_scale: float | None = None, motion_scale: Sequence[float] | None = None,
                 out: Array | None = None, threads: int | None = None) -> Array:
        """Folds a frame into the history, and returns the result."""
        given = {name: value for name, value in locals().items() if value is not None}
        call = Call("temporal", {"colour": None, **self._keywords, **given})
        frame = c.Frame(*map(call.input, c.Frame.kinds))
        destination = call.output(call.chosen_size(None), call.array("colour"))
        with self._lock:
            return call.run(frame, self._history, destination)[0]

    def reset(self) -> None:
        """Forgets the past, for a cut."""
        with self._lock:
            c.history_reset(self._history)


def _matrix(name: str, matrix: Array) -> Any:
    if np.shape(matrix) != (4, 4):
        raise ValueError(f"{name} has the shape {np.shape(matrix)}: it must be 4x4")
    return c.Matrix(*np.ravel(matrix, "F"))


def _sizes(**sizes: Sequence[int]) -> list[Any]:
    return [c.fill(c.Size(), size, name) for name, size in sizes.items()]


@documented(view_projection="4x4, without jitter: clip = view_projection @ (x, y, z, 1).",
            last_view_projection="The same for the last frame.", depth="One channel, as clip_depth says.",
            clip_depth="Depth is OpenGL's, 'minus_one_to_one'; Direct3D's and Vulkan's, 'zero_to_one'; or 'linear'.")
def camera_motion(depth: Array, view_projection: Array, last_view_projection: Array, *, out: Array | None = None,
                  jitter: Sequence[float] | None = None, clip_depth: ClipDepth | None = None, y_up: bool = True,
                  threads: int | None = None, backend: Backend | None = None) -> Array:
    """Returns the motion that Temporal needs, as HxWx2 float32, for a scene in which only the camera moves."""
    call = Call("camera_motion", locals())
    return call.run(call.input("depth"), _matrix("view_projection", view_projection),
                    _matrix("last_view_projection", last_view_projection),
                    call.output(call.size_of("depth"), np.empty((0, 0, 2), np.float32)))[0]


def jitter(frame: int, source_size: Sequence[int], destination_size: Sequence[int]) -> tuple[float, float]:
    """The (x, y) by which to move a frame's picture right and down, in source texels."""
    offset = c.jitter(frame, *_sizes(source_size=source_size, destination_size=destination_size))
    return offset.x, offset.y


def mip_bias(source_size: Sequence[int], destination_size: Sequence[int]) -> float:
    """What to add to each texture's level of detail, so that it is as sharp as the result can show."""
    return float(c.mip_bias(*_sizes(source_size=source_size, destination_size=destination_size)))


@documented(projection="4x4: clip = projection @ (x, y, z, 1).")
def jittered(projection: Array, jitter: Sequence[float], source_size: Sequence[int], y_up: bool = True) -> Array:
    """The projection with the jitter in it, as float32."""
    matrix = _matrix("projection", projection)
    c.check(c.jittered(matrix, c.fill(c.Float2(), jitter, "jitter"), *_sizes(source_size=source_size), y_up, matrix))
    return np.array(matrix, np.float32).reshape(4, 4).T


for _name in {*c.DEFAULTS, "jitter", "mip_bias"} - {"execution", "temporal", "camera_motion"}:  # not decorated above
    documented()(globals()[_name])
