"""Compiles the trainer's C++ for this CPU, and loads it."""
import ctypes
import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from torch import Tensor

LANES = 8


@cache
def library() -> ctypes.CDLL:
    sources = sorted(map(str, Path(__file__).parent.glob("*.cpp")))
    with tempfile.TemporaryDirectory() as folder:
        built = f"{folder}/trainer.so"
        subprocess.run([os.environ.get("CXX", "c++"), "-std=c++17", "-O3", "-march=native", "-fno-math-errno",
                        "-Wno-psabi", "-shared", "-fPIC", *sources, "-o", built], check=True)
        return ctypes.CDLL(built)


def address(floats: Tensor) -> ctypes.c_void_p:
    assert floats.is_contiguous() and floats.element_size() == 4
    return ctypes.c_void_p(floats.data_ptr())
