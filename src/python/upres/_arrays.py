"""NumPy arrays as views, and the array that a filter writes."""
from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Mapping

import numpy as np

from . import _library as c

if TYPE_CHECKING:
    Array = np.ndarray[Any, np.dtype[Any]]
else:
    Array = np.ndarray  # older Pythons cannot subscript it

_SCALARS = {np.dtype(name): number for number, name in enumerate(("uint8", "uint16", "float16", "float32"))}


def _storage(dtype: np.dtype[Any], name: str) -> np.dtype[Any]:
    """The type in which the library is given such values."""
    if dtype in _SCALARS:
        return dtype
    native = np.dtype(np.float32) if dtype.type is np.float64 else dtype.newbyteorder("=")
    if native not in _SCALARS:
        raise ValueError(f"{name} is of {dtype}: it must be of uint8, uint16, float16, float32 or float64")
    return native


def _in_place(array: Array) -> Any:
    """A view of the array's own memory, or None if none can describe it."""
    if array.dtype not in _SCALARS:
        return None
    height, width, channels = (*array.shape, 1)[:3]
    row, pixel, step = (*array.strides, 0)[:3]
    size = channels * array.itemsize
    pixel = pixel if width > 1 else size  # along an axis of 1, NumPy's stride is arbitrary
    backwards = step == -1 and array.itemsize == 1 and channels in (3, 4)  # such as bgr[..., ::-1]
    adjacent = channels == 1 or step == array.itemsize or backwards
    if array.size and not (adjacent and pixel >= size and (height == 1 or abs(row) >= (width - 1) * pixel + size)):
        return None
    view = c.View(array.ctypes.data, width, height, channels, _SCALARS[array.dtype], row, pixel)
    if backwards:
        view.data -= channels - 1
        view.format = (1, c.FORMAT_BGR8 if channels == 3 else c.FORMAT_ABGR8)
    return view


class Call:
    """One call of a filter. It keeps alive the arrays that its views point to."""

    def __init__(self, name: str, keywords: Mapping[str, Any]) -> None:
        self.name = name
        self.keywords = dict(keywords)
        self._arrays: dict[str, Array] = {}
        self._results: list[tuple[Array, Array]] = []

    def array(self, name: str) -> Array:
        if name not in self._arrays:
            self._arrays[name] = np.asarray(self.keywords[name])
        if (array := self._arrays[name]).ndim not in (2, 3):
            found = "is None" if self.keywords[name] is None else f"has the shape {array.shape}"
            raise ValueError(f"{name} {found}: it must be an array of HxW or HxWxC")
        return array

    def input(self, name: str) -> Any:
        """The view of an argument, which is empty for None."""
        if self.keywords.get(name) is None:
            return c.View()
        array = self.array(name)
        return _in_place(array) or _in_place(
            self._arrays.setdefault(f"copy of {name}", np.array(array, _storage(array.dtype, name), order="C")))

    def size_of(self, name: str, scale: float = 1) -> list[int]:
        if not 0 < scale < math.inf:
            raise ValueError(f"scale is {scale}: it must be finite, and above 0")
        height, width = self.array(name).shape[:2]
        return [max(int(min(side * float(scale), 2**32) + 0.5), 1) for side in (width, height)]

    def chosen_size(self, default: Any) -> Any:
        """By the keywords `size` or `scale`, which `out` must agree with."""
        size, scale, out = map(self.keywords.get, ("size", "scale", "out"))
        if size is not None and scale is not None:
            raise ValueError("size and scale are both given: give one")
        if scale is not None:
            size = self.size_of("source", scale)
        if size is not None and out is not None and list(size) != self.size_of("out"):
            raise ValueError(f"out is {self.size_of('out')}, but {list(size)} is asked for: they must match")
        return default if size is None else size

    def output(self, size: Any, like: Array, channels: int | None = None, name: str = "out") -> Any:
        """The view to write: the caller's array, or else a new one with the type and the channels of `like`."""
        result = self.keywords.get(name)
        if result is None:
            result = _empty(c.fill(c.Size(), size, "size"), (channels,) if channels else like.shape[2:], like.dtype)
        elif not isinstance(result, np.ndarray) or not self.array(name).flags.writeable:
            raise ValueError(f"{name} cannot be written: it must be a NumPy array, and not read-only")
        view = _in_place(result)
        written = result if view else np.empty(result.shape, _storage(result.dtype, name))
        self._results.append((result, written))
        return view or _in_place(written)

    def run(self, *arguments: Any) -> list[Array]:
        c.call(self.name, self.keywords, *arguments)
        for result, written in self._results:
            if written is not result:
                result[...] = written
        return [result for result, _ in self._results]


def _empty(size: Any, channels: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    try:
        return np.empty((size.height, size.width, *channels), dtype)
    except (MemoryError, ValueError):
        # If no image may have this size, a dry run says so in the library's words.
        views = [c.View(None, width, height, 1, 0, width, 1) for width, height in ((1, 1), (size.width, size.height))]
        c.call("bilinear", {"dry_run": True}, *views)
        raise
