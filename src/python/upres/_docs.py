"""What each argument means, said once for all the docstrings that have it."""
from __future__ import annotations

import inspect
from typing import Any, Callable, TypeVar

from ._library import DEFAULTS

Function = TypeVar("Function", bound=Callable[..., Any])

MEANINGS = dict(
    source="HxW, or HxWxC with 1 to 4 channels. Integers count as 0..1.",
    scale="How many times as large the result is. With no size and no out, 2.",
    size="The result's (width, height).",
    out="The array to write and return, of any of the types. It must not overlap an input.",
    threads="The most threads to use, or 0 for one a core. They change no byte of the result.",
    backend="The instruction set, or 'reference' for the slow formulas in double.",
    grid="Where pixels lie among the source's texels: a Grid, or its kind.",
    alpha="The last of 2 or 4 channels is 'straight' or 'premultiplied' coverage, or 'independent' data.",
    hdr="Colour is linear and may exceed 1. Otherwise it is display-encoded, and clamped to 0..1.",
    strength="How much of the predicted detail is added, 0 to 2.",
    mobile="A cheaper and softer form.",
    stops="0 is sharpest, and each stop halves the sharpening.",
    denoise="Sharpens lone pixels half as much.",
    holes="The values of the source that mean 'unknown', as Holes(invalid=0). NaN always does.",
    motion="Channels 0 and 1 are vectors in pixels, and grow with the image.",
    guide="The image whose edges to follow. The result has its size.",
    low_guide="The guide at the source's size, if you have it.",
    guide_mips="The guide's mip chain from half size down, if you have it.",
    self_guided="The guide is a rough full-size estimate of the result itself.",
    classic="The form that most shaders use, which is less exact.",
    radius="How far the taps reach, in source texels.",
    sigma_space="The distance over which a tap's weight falls, in source texels.",
    sigma_range="The difference in the guide over which a tap's weight falls.",
    noise="The standard deviation of the source's noise, in levels for integers. Above 0, the source is cleaned.",
    kernel="How a window is averaged: 'adaptive', 'box', 'gaussian' or 'median'.",
    depth="One channel of depth, in depth_encoding.",
    normals="Normals at the depth's size, x first.",
    low_depth="The depth that the source was computed from. Otherwise it is sampled from depth.",
    low_normals="Likewise the normals.",
    depth_encoding="What depth holds: a DepthEncoding, or its kind.",
    sigma_depth="The difference in depth, as a share of the nearer depth, that halves a tap's weight.",
    normal_encoding="'signed_xyz', 'biased' or 'octahedral'. By default, integers are biased and floats signed.",
    normal_power="The exponent of the cosine between two normals.",
    frame="The frame's number.",
    low_start="The depth at which each texel's fog starts.",
    tint="Three factors, which make three channels of a source with one.",
    dither="Adds a level of blue noise before rounding to integers.",
    packed="The source is four bytes of fog and depth, from pack_fog in C++ or a shader.",
    noise_tile="Your own noise, in place of the blue noise.",
    ratio="How many times as small the result is, rounded up. With no size and no out, 2.",
    pick="Which pixel a texel copies: 'point', 'nearest', 'farthest' or 'checkerboard'.",
    out_normals="As out, for the normals.",
    jitter="The (x, y) by which this frame's picture was moved right and down, in source texels.",
    history_scale="This frame's exposure over the last one's.",
    motion_scale="The (x, y) factors that turn stored vectors into source texels moved since the last frame.",
    source_size="The (width, height) that is rendered.",
    destination_size="The (width, height) that it is enlarged to.",
    y_up="y = 1 in clip space is the first row. False for Vulkan, and for rows in OpenGL's order.",
)


def documented(**own: str) -> Callable[[Function], Function]:
    """Lists a function's arguments in its docstring, with the library's defaults. `own` overrides MEANINGS."""
    def document(function: Function) -> Function:
        structs = DEFAULTS["execution"], DEFAULTS.get(function.__qualname__.partition(".")[0].lower())
        defaults = {name: struct.choices[name][value] if name in struct.choices else f"{value:g}"
                    for struct in structs if struct for name in struct.kinds
                    if name != "size" and isinstance(value := getattr(struct, name), (int, float))}
        lines = [f"    {name}: {own.get(name) or MEANINGS[name]}"
                 + (f" Default: {defaults[name]}." if each.default is None and name in defaults else "")
                 for name, each in inspect.signature(function).parameters.items() if name != "self"]
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", "Args:", *lines])
        return function
    return document
