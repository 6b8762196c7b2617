#!/usr/bin/env python3
"""Puts what `upres shader` prints, and the plain files, through the offline tools, as an engine's build would.

usage: toolchain.py UPRES GLSLANG SPIRV_VAL SPIRV_CROSS [PREFIX]
PREFIX limits it to the shaders whose names start so.
"""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
UPRES, GLSLANG, SPIRV_VAL, SPIRV_CROSS = sys.argv[1:5]
PREFIX = "".join(sys.argv[5:])

# What glslang takes in HLSL and the DirectX compilers do not.
GLSL_HABITS = {
    "a vector made of one number": r"\b(?:float|half|u?int)[234]\s*\(\s*-?[\d.]+[uf]?\s*\)",
    "a GLSL name": r"\b(?:[iub]?vec[234]|mix|fract|mod|inversesqrt|lessThan|texelFetch|highp|mediump|layout)\b",
    "an attribute for Vulkan": r"\[\s*\[",
    "a reserved word as a name": r"\b(?:float|half|u?int|bool)[234]?\s+(?:point|line|sample|linear|vector|pass)\b",
}

OTHER_LANGUAGE = {"glsl": r"\b(float[234]|Texture2D|saturate)\b", "hlsl": r"\b(vec[234]|sampler2D|highp)\b"}

# Between them, these open every #if block of the plain files.
OPTIONS = (
    {"COLOUR_CHANNELS": 4, "DENOISE": 1, "NORMALISED": 0, "DEPTH_KIND": 2, "NORMALS": 2, "CHANNELS": 1, "RADIUS": 1,
     "REACTIVE": 1},
    {"COLOUR_CHANNELS": 2, "HDR": 1, "DEPTH_KIND": 3, "FAR": 1000},
    {"COLOUR_CHANNELS": 4, "ALPHA": 2, "HDR": 1},
)


def run(*words: object) -> str:
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True)
    if done.returncode:
        raise AssertionError(f"{words} exited with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


class Toolchain(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def to_spirv(self, path: Path, *flags: str) -> Path:
        spirv = self.folder / "shader.spv"
        language = ["-D", "-e", "main", "--no-storage-format"] if path.suffix == ".hlsl" else []
        log = run(GLSLANG, "-V", *language, "--target-env", "vulkan1.1", *flags, path, "-o", spirv)
        self.assertNotIn("WARNING", log)
        run(SPIRV_VAL, "--target-env", "vulkan1.1", spirv)
        return spirv

    def check_hlsl(self, path: Path) -> None:
        self.to_spirv(path, *(["--hlsl-enable-16bit-types"] if "fp16" in path.name else []))
        text = run(GLSLANG, "-D", "-E", path)
        self.assertIn("main", text)
        for habit, pattern in GLSL_HABITS.items():
            self.assertEqual(re.findall(pattern, text), [], habit)

    def check_glsl(self, path: Path) -> None:
        if path.suffix == ".glsl":
            metal = run(SPIRV_CROSS, "--msl", "--msl-version", "20100", self.to_spirv(path))
            self.assertIn("using namespace metal", metal)
        run(GLSLANG, "-l", "-S", path.name.split(".")[1], path)  # for OpenGL
        if path.suffix == ".essl":
            self.check_precisions(run(GLSLANG, "-E", "-S", path.name.split(".")[1], path))

    def check_precisions(self, text: str) -> None:
        for members in re.findall(r"struct \w+\s*\{([^}]*)\}", text):
            for member in members.split(";")[:-1]:
                self.assertRegex(member.strip(), r"^(highp|mediump|Upres)")

    def check_plain(self, name: str, text: str, language: str) -> str:
        """Compiles it, and returns it preprocessed."""
        path = self.folder / f"{name}.frag.{language}"
        path.write_text(text)
        if language == "hlsl":
            self.check_hlsl(path)
            return run(GLSLANG, "-D", "-E", path)
        code = run(GLSLANG, "-E", path)
        self.check_precisions(code)
        run(GLSLANG, "-l", path)
        path.write_text(text.replace("#version 300 es", "#version 330"))
        run(GLSLANG, "-l", path)
        return code

    def test_plain_files_are_short_and_whole(self) -> None:
        paths = [path for path in sorted(ROOT.glob("shaders/*.?lsl")) if path.name.startswith(PREFIX)]
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                text, language = path.read_text(), path.suffix[1:]
                self.assertLessEqual(len(text.splitlines()), 360 if path.stem.startswith("temporal") else 300)
                self.assertNotRegex(text, r"#include|UPRES_HLSL|\.inc\b|" + OTHER_LANGUAGE[language])
                code = self.check_plain(path.stem, text, language)
                for function in set(re.findall(r"^\w+ (upres_\w+)\s*\(", code, re.MULTILINE)):
                    self.assertGreater(len(re.findall(rf"\b{function}\b", code)), 1, f"{function} is unused")
                for options in OPTIONS:
                    edited = text
                    for option, value in options.items():
                        edited = re.sub(rf"(?m)^(#define UPRES_{option}) \S+", rf"\1 {value}", edited)
                    if edited != text:
                        self.check_plain(path.stem, edited, language)

    def test_every_shader_compiles_alone(self) -> None:
        names = [name for name in run(UPRES, "shader", "--list").splitlines() if name.startswith(PREFIX)]
        self.assertTrue(names)
        for name in names:
            with self.subTest(name):
                self.assertRegex(name, r"^[a-z0-9_]+\.(comp|frag|vert)\.(hlsl|glsl|glsl330|essl)$")
                path = self.folder / name
                path.write_text(run(UPRES, "shader", name))
                (self.check_hlsl if path.suffix == ".hlsl" else self.check_glsl)(path)

    def test_the_installed_files_can_be_included(self) -> None:
        self.to_spirv(ROOT / "examples/gpu/own_bindings.frag.hlsl", f"-I{ROOT / 'include'}")

    def test_a_body_has_no_bindings(self) -> None:
        body = run(UPRES, "shader", "easu.comp.hlsl", "--body")
        self.assertIn("upres_easu(", body)
        self.assertNotRegex(body, r"register|cbuffer|\bmain\b")

    def test_wrong_usage_is_explained(self) -> None:
        for words, cause in (("", "--list"), ("easu", "'easu' is not a shader"), ("easu.comp.essl", "not a shader"),
                             ("fullscreen.vert.hlsl --body", "has none")):
            done = subprocess.run([UPRES, "shader", *words.split()], capture_output=True, text=True)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
