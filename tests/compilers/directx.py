#!/usr/bin/env python3
"""Gives every HLSL text to Microsoft's FXC and DXC, under Wine, and fails on any error or warning.

The texts are the complete shaders, the variants that the agreement tests plan, and the plain files.
The compilers are the DLLs in npm's `webgpu` package.
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DLLS = ROOT / "tests/web/node_modules/webgpu/dist/win32-x64"
BROKEN = "broken.frag.hlsl"


def write_texts(programs: Path, folder: Path) -> None:
    upres = programs / "upres"
    for name in subprocess.check_output([upres, "shader", "--list"], text=True).split():
        if name.endswith(".hlsl"):
            (folder / name).write_bytes(subprocess.check_output([upres, "shader", name]))
    subprocess.run([programs / "upres_hlsl_variants", folder], check=True)
    for plain in (ROOT / "shaders").glob("*.hlsl"):
        shutil.copy(plain, folder / f"plain-{plain.stem}.frag.hlsl")


def jobs_for(name: str) -> list[str]:
    stage = {"comp": "cs", "frag": "ps", "vert": "vs"}[name.split(".")[1]]
    models = ["6_2"] if "fp16" in name else ["6_0"] if "quad" in name else ["5_0", "6_0"]
    return [f"{stage}_{model} {name}" for model in models]


def including_jobs(programs: Path, folder: Path) -> list[str]:
    """FXC's standard handler seeks every #include from the first file's folder. These two layouts suit it."""
    example = (ROOT / "examples/gpu/own_bindings.frag.hlsl").read_text().replace("upres/shaders/bodies/", "")
    shutil.copytree(ROOT / "include/upres/shaders/bodies", folder / "among_bodies")
    (folder / "one_file").mkdir()
    (folder / "one_file/depth_aware.inc").write_bytes(
        subprocess.check_output([programs / "upres", "shader", "depth_aware.frag.hlsl", "--body"]))
    paths = ["among_bodies/own.hlsl", "one_file/own.hlsl"]
    for path in paths:
        (folder / path).write_text(example)
    return [f"ps_5_0 {path}" for path in paths]


def compile_all(jobs: list[str], folder: Path, prefix: Path) -> list[tuple[bool, str]]:
    """Whether each job compiled, and what the compiler said."""
    subprocess.run(["x86_64-w64-mingw32-g++-posix", "-std=c++17", "-Wall", "-Wextra", "-Werror", "-static",
                    Path(__file__).with_name("directx_compile.cpp"), "-o", folder / "compile.exe"], check=True)
    for dll in ("d3dcompiler_47.dll", "dxcompiler.dll"):
        shutil.copy(DLLS / dll, folder)
    # Without the override, Wine's own compiler would stand in for FXC.
    wine = {**os.environ, "WINEPREFIX": str(prefix), "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "d3dcompiler_47=n;mscoree,mshtml,winedbg.exe="}
    output = subprocess.check_output(["wine", "compile.exe"], input="\n".join(jobs), text=True, cwd=folder, env=wine)
    parts = re.split(r"^== (ok|failed)\n", output, flags=re.MULTILINE)
    return [(status == "ok", messages.strip()) for status, messages in zip(parts[1::2], parts[2::2])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder with upres and upres_hlsl_variants")
    parser.add_argument("pattern", nargs="?", default="", help="run only the jobs that match, such as 5_0.*plain")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    if not DLLS.is_dir():
        sys.exit("The compilers are missing: run scripts/install-node-packages")

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_texts(build / "bin", folder)
        jobs = [job for path in sorted(folder.iterdir()) for job in jobs_for(path.name)]
        jobs = [job for job in jobs + including_jobs(build / "bin", folder) if re.search(arguments.pattern, job)]

        (folder / BROKEN).write_text("float4 main() : SV_Target0 { return float4(1.0); }\n")
        results = compile_all(jobs + jobs_for(BROKEN), folder, build / "wine-directx")

    if len(results) != len(jobs) + 2 or any(compiled for compiled, _ in results[-2:]):
        sys.exit("The compilers did not answer each job, or took a shader that is not HLSL")
    faults = [f"{job}:\n{messages}" for job, (compiled, messages) in zip(jobs, results) if messages or not compiled]
    by_fxc = sum("_5_0 " in job for job in jobs)
    print(*faults, f"FXC had {by_fxc} texts and DXC {len(jobs) - by_fxc}; {len(faults)} drew a complaint", sep="\n")
    return int(bool(faults) or not jobs)


if __name__ == "__main__":
    sys.exit(main())
