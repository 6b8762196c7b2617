"""Builds the shared C library with CMake, and puts it in the wheel.

CMAKE_ARGS in the environment go to CMake. UPRES_BUILD_DIR names a build folder to keep, in place of a temporary one.
"""
from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def library_version() -> str:
    header = Path(__file__).parents[2] / "include/upres/version.hpp"
    return ".".join(re.findall(r"#define UPRES_VERSION_(?:MAJOR|MINOR|PATCH) (\d+)", header.read_text()))


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def dependencies(self) -> list[str]:
        return [] if shutil.which("cmake") else ["cmake>=3.21"]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        folder = os.environ.get("UPRES_BUILD_DIR") or self.scratch.name
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        subprocess.run(["cmake", "-S", self.root, "-B", folder, "-DUPRES_C_SHARED=ON", "-DUPRES_BUILD_EXAMPLES=OFF",
                        "-DUPRES_BUILD_TESTS=OFF", *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
        subprocess.run(["cmake", "--build", folder, "--config", "Release", "--target", "upres_c", "--parallel", jobs],
                       check=True)
        library = next(path for path in Path(folder).rglob("*upres_c.*") if path.suffix in (".so", ".dylib", ".dll"))
        if version == "editable":  # the package is then imported from these sources
            shutil.copy(library, Path(__file__).parent / "upres")
        else:
            build_data["force_include"][str(library)] = f"upres/{library.name}"
        # The library knows nothing of Python, so only the platform is in the tag.
        build_data.update(pure_python=False, tag="py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform()))
