"""The package's structs are the header's, and each of their options is a documented keyword."""
import ctypes
import inspect
import subprocess
from pathlib import Path
from typing import Any, Iterator

import pytest

import upres
from upres import _library as c

INCLUDE = Path(__file__).resolve().parents[2] / "include"
OPTIONS = {name: type(struct) for name, struct in c.DEFAULTS.items() if name != "execution"}
PREFIXES = dict(alpha="ALPHA", backend="BACKEND", kernel="KERNEL", pick="PICK", value="NORMAL", clip_depth="CLIP_DEPTH")


def claims(name: str, struct: Any, path: str = "", start: int = 0) -> Iterator[str]:
    for field, kind in struct.kinds.items():
        offset = start + getattr(struct, field).offset
        member = f"(({name}*)0)->{path}{field}"
        yield f"offsetof({name}, {path}{field}) == {offset} && sizeof {member} == {ctypes.sizeof(kind)}"
        yield f"_Generic({member}, float: 1, default: 0) == {int(kind is ctypes.c_float)}"
        for number, choice in enumerate(struct.choices.get(field, ())):
            prefix = PREFIXES.get(field) or path.split("_")[0].rstrip(".").upper()
            yield f"UPRES_{prefix}_{choice.upper()} == {number}"
        if hasattr(kind, "kinds"):
            yield from claims(name, kind, f"{path}{field}.", offset)


def test_the_compiler_agrees_with_every_struct_and_number() -> None:
    structs = {f"{name}_options": struct for name, struct in OPTIONS.items()}
    structs.update(execution=type(c.DEFAULTS["execution"]), status=c.Status, view=c.View, guide=c.Guide,
                   gbuffer=c.GBuffer, frame=c.Frame, size=c.Size)
    checks = [f"UPRES_{name} == {getattr(c, name)}" for name in ("FORMAT_BGR8", "FORMAT_ABGR8", "OUT_OF_MEMORY")]
    for name, struct in structs.items():
        checks += [f"sizeof(upres_{name}) == {ctypes.sizeof(struct)}", *claims(f"upres_{name}", struct)]
    subprocess.run(["cc", "-fsyntax-only", "-include", INCLUDE / "upres/upres.h", "-x", "c", "-"], text=True,
                   input="".join(f'_Static_assert({check}, "");\n' for check in checks), check=True)


def test_every_filter_of_the_header_is_offered() -> None:
    assert (INCLUDE / "upres/upres.h").read_text().count("_options {") == len(OPTIONS)


@pytest.mark.parametrize("name", OPTIONS)
def test_every_option_is_a_documented_keyword(name: str) -> None:
    temporal: list[Any] = [upres.Temporal.__init__, upres.Temporal.__call__]
    functions = temporal if name == "temporal" else [getattr(upres, name)]
    keywords = {key for function in functions for key in inspect.signature(function).parameters
                if f"\n    {key}: " in (function.__doc__ or "")}
    assert {*OPTIONS[name].kinds, "threads", "backend", "out"} - {"size"} <= keywords


def test_the_package_is_installed_typed_and_shows_the_librarys_defaults() -> None:
    assert INCLUDE.parent not in Path(upres.__file__).parents
    assert Path(upres.__file__).with_name("py.typed").exists()
    assert "halves a tap's weight. Default: 0.01." in (upres.depth_aware.__doc__ or "")
