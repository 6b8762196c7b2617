"""`upres::temporal` as a function that PyTorch can differentiate. An image's last axis runs over eight scenes."""
import ctypes
from typing import Any, NamedTuple

import torch
from torch import Tensor

from .native import LANES, address, library

SHAPES = {"hidden": (16, 12), "hidden_bias": (16,), "output": (6, 16), "output_bias": (6,)}
WEIGHT_COUNT = sum(torch.Size(shape).numel() for shape in SHAPES.values())
STATE_PLANES = 4


def layers(weights: Tensor) -> dict[str, Tensor]:
    """Views of the weights, which are kept as one vector."""
    parts = weights.split([torch.Size(shape).numel() for shape in SHAPES.values()])
    return {name: part.view(shape) for (name, shape), part in zip(SHAPES.items(), parts)}


def for_each_scene(weights: Tensor) -> Tensor:
    """The copies that `advance` takes. Each gets the gradient of its own scene."""
    return weights[:, None].repeat(1, LANES)


class Frame(NamedTuple):
    planes: Tensor  # working colour, nearness, and the motion's x and y
    jitter: tuple[float, float]
    hdr: bool


class History(NamedTuple):
    picture: Tensor
    state: Tensor
    exists: bool = True

    @staticmethod
    def empty(source_side: int, side: int) -> "History":
        state = torch.zeros(STATE_PLANES, source_side, source_side, LANES)
        return History(torch.zeros(side, side, LANES), state, exists=False)

    def detached(self) -> "History":
        return History(self.picture.detach(), self.state.detach(), self.exists)


class Arguments(ctypes.Structure):
    """step.cpp's Step."""
    _fields_ = [("sides_and_has_history", ctypes.c_int * 3), ("jitter_and_ceiling", ctypes.c_float * 3),
                ("arrays", ctypes.c_void_p * 11)]


def addresses(*arrays: Tensor) -> "ctypes.Array[ctypes.c_void_p]":
    return (ctypes.c_void_p * len(arrays))(*map(address, arrays))


class Step(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(context: Any, weights: Tensor, picture: Tensor, state: Tensor, has_history: bool, frame: Frame,
                leak: float) -> tuple[Tensor, Tensor]:
        source_side = state.shape[1]
        after = torch.empty_like(picture), torch.empty_like(state)
        notes = torch.empty(source_side, source_side, library().floats_of_notes())
        arrays = weights, *frame.planes, picture, state, *after, notes, torch.empty_like(picture)
        context.save_for_backward(*arrays)  # They must outlive the addresses.
        context.leak = leak
        context.arguments = Arguments((source_side, len(picture), has_history),
                                      (*frame.jitter, float("inf") if frame.hdr else 1), addresses(*arrays))
        library().forward(ctypes.byref(context.arguments))
        return after

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Any, ...]:
        after = [gradient.contiguous() for gradient in gradients]
        before = [torch.zeros_like(gradient) for gradient in after]
        weights = torch.zeros_like(context.saved_tensors[0])
        library().backward(ctypes.byref(context.arguments), addresses(*after), addresses(*before), address(weights),
                           ctypes.c_float(context.leak))
        return weights, *before, None, None, None


def advance(weights: Tensor, history: History, frame: Frame, leak: float = 0) -> History:
    """The next history, whose picture is the result. `leak` is the share of a gradient that passes a clamped output."""
    return History(*Step.apply(weights, *history, frame, leak))
