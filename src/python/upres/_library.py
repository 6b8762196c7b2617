"""<upres/upres.h> through ctypes, which serves every Python 3 and releases the interpreter's lock during a call."""
from __future__ import annotations

import ctypes
from ctypes import c_float, c_int, c_int64, c_size_t, c_ssize_t, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Literal, Mapping, get_args

library = ctypes.CDLL(str(next(Path(__file__).parent.glob("*upres_c.*"), "libupres_c.so")))

# Each in the order of its C enum.
Alpha = Literal["straight", "premultiplied", "independent"]
Backend = Literal["automatic", "reference", "portable", "sse2", "avx2", "avx512", "neon"]
ClipDepth = Literal["minus_one_to_one", "zero_to_one", "linear"]
DepthKind = Literal["linear", "standard", "reversed", "logarithmic"]
DepthPick = Literal["point", "nearest", "farthest", "checkerboard"]
GridKind = Literal["stretch", "blocks", "points"]
NormalEncoding = Literal["signed_xyz", "biased", "octahedral"]
WindowKernel = Literal["adaptive", "box", "gaussian", "median"]
FORMAT_BGR8, FORMAT_ABGR8 = 3, 7
OUT_OF_MEMORY = 6


def struct(**fields: Any) -> Any:
    """A field's type is one of ctypes, or a Literal for an enum."""
    choices = {name: get_args(kind) for name, kind in fields.items() if get_args(kind)}
    kinds = {name: c_int if name in choices else kind for name, kind in fields.items()}
    return type("Struct", (ctypes.Structure,), {"_fields_": list(kinds.items()), "kinds": kinds, "choices": choices})


def optional(kind: Any) -> Any:
    return struct(given=c_int, value=kind)


Size = struct(width=c_int, height=c_int)
Float2 = struct(x=c_float, y=c_float)
Matrix = c_float * 16
Status = struct(code=c_int, backend=Backend, workspace_bytes=c_uint64, history_bytes=c_uint64,
                message=ctypes.c_char * 184)
View = struct(data=c_void_p, width=c_int, height=c_int, channels=c_int, scalar=c_int, row_stride=c_ssize_t,
              pixel_stride=c_ssize_t, format=optional(c_int))
Guide = struct(high=View, low=View, mips=ctypes.POINTER(View), mip_count=c_int)
GBuffer = struct(depth=View, normals=View)
Frame = struct(colour=View, depth=View, motion=View, reactive=View)

_grid = struct(kind=GridKind, ratio=c_int, jitter_x=c_float, jitter_y=c_float)
_depth = struct(kind=DepthKind, near_plane=c_float, far_plane=optional(c_float))
_colour = dict(grid=_grid, alpha=Alpha, hdr=c_int)
_signal = dict(grid=_grid, holes=struct(invalid=optional(c_float), invalid_above=optional(c_float)), motion=c_int)
_guided = dict(_signal, self_guided=c_int, classic=c_int)
_depth_aware = dict(_signal, depth_encoding=_depth, classic=c_int, sigma_depth=c_float)
_sized: dict[str, Mapping[str, Any]] = {
    "execution": dict(backend=Backend, threads=c_int, parallel_for=struct(run=c_void_p, user=c_void_p),
                      region=optional(struct(x=c_int, y=c_int, width=c_int, height=c_int)), workspace=c_void_p,
                      dry_run=c_int),
    "neural": dict(_colour, strength=c_float),
    "fsr": dict(_colour, mobile=c_int, stops=c_float, denoise=c_int),
    "easu": dict(_colour, mobile=c_int),
    "rcas": dict(stops=c_float, denoise=c_int, alpha=Alpha, hdr=c_int),
    "bilinear": _signal,
    "joint_bilateral": dict(_guided, radius=c_int, sigma_space=c_float, sigma_range=optional(c_float)),
    "multistep": dict(_guided, radius=optional(c_int), sigma_space=optional(c_float), sigma_range=optional(c_float),
                      noise=c_float),
    "side_window": dict(_guided, kernel=WindowKernel),
    "depth_aware": dict(_depth_aware, normal_encoding=optional(NormalEncoding), normal_power=c_int),
    "depth_aware_noisy": dict(_depth_aware, frame=c_uint32, radius=c_float, low_start=View,
                              tint=optional(struct(red=c_float, green=c_float, blue=c_float)), dither=c_int,
                              packed=c_int, noise_tile=View),
    "downsample_gbuffer": dict(grid=_grid, depth_encoding=_depth, pick=DepthPick),
    "temporal": dict(jitter=Float2, alpha=Alpha, hdr=c_int, depth_encoding=_depth, history_scale=c_float,
                     motion_scale=Float2),
    "camera_motion": dict(jitter=Float2, clip_depth=ClipDepth, y_up=c_int),
}


def declare(name: str, result: Any, *parameters: Any) -> Any:
    function = getattr(library, f"upres_{name}")
    function.restype, function.argtypes = result, parameters or None
    return function


def check(status: Any) -> None:
    if status.code != 0:
        raise (MemoryError if status.code == OUT_OF_MEMORY else ValueError)(status.message.decode())


def _defaults(name: str) -> Any:
    made = struct(size=c_uint32, **_sized[name])()
    check(declare(f"{name}_defaults", Status, c_void_p, c_size_t)(ctypes.byref(made), ctypes.sizeof(made)))
    return made


DEFAULTS = {name: _defaults(name) for name in _sized}
_filters = {name: declare(name, Status) for name in _sized if name != "execution"}
version = declare("version", ctypes.c_char_p)
jitter = declare("jitter", Float2, c_int64, Size, Size)
mip_bias = declare("mip_bias", c_float, Size, Size)
jittered = declare("jittered", Status, Matrix, Float2, Size, c_int, Matrix)
history_create = declare("history_create", c_void_p, c_void_p, c_size_t)
history_reset = declare("history_reset", None, c_void_p)
history_destroy = declare("history_destroy", None, c_void_p)


def assign(owner: Any, field: str, value: Any, name: str) -> None:
    """Sets a field of a struct to a keyword's value. `name` is what the caller knows it as."""
    kind = owner.kinds[field]
    if field in owner.choices:
        if value not in owner.choices[field]:
            raise ValueError(f"{name} is {value!r}: it must be one of {', '.join(owner.choices[field])}")
        setattr(owner, field, owner.choices[field].index(value))
    elif "given" in getattr(kind, "kinds", ()):
        getattr(owner, field).given = 1
        assign(getattr(owner, field), "value", value, name)
    elif hasattr(kind, "kinds") and kind is not View:
        fill(getattr(owner, field), value, name)
    else:
        try:
            setattr(owner, field, value.item() if hasattr(value, "item") else value)  # NumPy's bool is no int
        except TypeError:
            raise TypeError(f"{name} is {value!r}: it must be {'a' if kind is c_float else 'a whole'} number") from None
        if kind is c_int and getattr(owner, field) != value:  # ctypes wraps it without a word
            raise ValueError(f"{name} is {value}: it must fit in 32 bits")


def fill(owner: Any, values: Any, name: str) -> Any:
    """Sets a struct's fields in their order. None keeps a field as it is, and a lone string is its `kind`."""
    if isinstance(values, str) and "kind" in owner.kinds:
        values = [values] + [None] * (len(owner.kinds) - 1)
    if not hasattr(values, "__len__") or len(values) != len(owner.kinds):
        raise ValueError(f"{name} is {values!r}: it must be ({', '.join(owner.kinds)})")
    for field, value in zip(owner.kinds, values):
        if value is not None:
            assign(owner, field, value, f"{name}.{field}")
    return owner


def _filled(name: str, keywords: Mapping[str, Any]) -> Any:
    made = type(DEFAULTS[name]).from_buffer_copy(DEFAULTS[name])
    for field in _sized[name]:
        if keywords.get(field) is not None:
            assign(made, field, keywords[field], field)
    return made


def call(name: str, keywords: Mapping[str, Any], *arguments: Any) -> None:
    """Runs a filter. Its options and its execution are the library's defaults, but for the keywords that are set."""
    structs = (*arguments, _filled(name, keywords), _filled("execution", keywords))
    check(_filters[name](*[each if isinstance(each, c_void_p) else ctypes.byref(each) for each in structs]))
