"""Holds <upres/upres.h> to the C++ headers: each filter, option and enumerator has its counterpart, in its place.

The C library converts structs by the places of their members, and enums by their numbers. Names are checked here.
"""
import re
import unittest
from pathlib import Path

HEADERS = Path(__file__).resolve().parents[2] / "include/upres"
STRUCTS = ("Execution", "Grid", "Holes", "DepthEncoding", "Tint", "Guide", "GBuffer", "Frame")
ENUMS = ("StatusCode", "Backend", "Scalar", "Format", "Alpha", "GridKind", "WindowKernel", "DepthKind",
         "NormalEncoding", "DepthPick", "ClipDepth")


def code_of(*paths: Path) -> str:
    return re.sub(r"//.*", "", "\n".join(path.read_text(encoding="utf-8") for path in paths))


def c_name(cpp_name: str) -> str:
    return "upres" + re.sub(r"([A-Z]+)", r"_\1", cpp_name).lower()


def names_in(code: str, kind: str, name: str) -> list[str]:
    """The members of a struct or an enum, in order. Empty if there is no such type."""
    without_braced_values = re.sub(r"=[^;{}]*\{[^{}]*\}", "", code)
    found = re.search(rf"\b{kind} {name}\b[^{{;]*\{{(.*?)\}}(?: {name})?;", without_braced_values, re.S)
    declarations = re.split("[;,]", found[1]) if found else []
    return [each.split("=")[0].split()[-1] for each in declarations if each.strip()]


def faults(cpp: str, c: str) -> list[str]:
    found = [f"upres_{name} is missing" for name in sorted(set(re.findall(r"(?m)^CallStatus (\w+)\(", cpp)))
             if f" upres_{name}(" not in c and not name.startswith("run_")]
    for name in (*STRUCTS, *re.findall(r"\bstruct (\w+Options) \{", cpp)):
        members = names_in(cpp, "struct", name)
        wanted = ["size", *members] if name.endswith(("Options", "Execution")) else members
        if not members or names_in(c, "struct", c_name(name)) != wanted:
            found.append(f"{c_name(name)} must have {wanted}")
    for name in ENUMS:
        wanted, offered = names_in(cpp, "enum class", name), names_in(c, "enum", c_name(name))
        if not wanted or len(wanted) != len(offered) or not all(
                theirs.endswith("_" + ours.upper()) for ours, theirs in zip(wanted, offered)):
            found.append(f"{c_name(name)} must have {wanted}")
    return found


class Mirror(unittest.TestCase):
    cpp = code_of(*sorted(HEADERS.glob("*.hpp")), *sorted(HEADERS.glob("options/*.hpp")))
    c = code_of(HEADERS / "upres.h")

    def test_c_has_all_that_cpp_has(self) -> None:
        self.assertEqual(faults(self.cpp, self.c), [])

    def test_a_change_to_cpp_alone_is_found(self) -> None:
        for old, new, named in (("struct NeuralOptions {", "struct NeuralOptions { int passes = 1;", "neural_options"),
                                ("float jitter_x", "float shift_x", "upres_grid"),
                                ("enum class Alpha {", "enum class Alpha { keyed,", "upres_alpha"),
                                ("CallStatus rcas(", "CallStatus sharpen(", "upres_sharpen")):
            with self.subTest(new):
                self.assertIn(named, "".join(faults(self.cpp.replace(old, new), self.c)))


if __name__ == "__main__":
    unittest.main()
