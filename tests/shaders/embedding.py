#!/usr/bin/env python3
"""The generated shader files are fresh, and the check of that can fail."""
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def faults(root: Path) -> str:
    done = subprocess.run([sys.executable, ROOT / "tools/embed_shaders.py", "--check", "--root", root],
                          capture_output=True, text=True)
    assert bool(done.returncode) == bool(done.stderr)
    return done.stderr


def faults_after(path: str, edit: Callable[[str], str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for part in ("include/upres", "shaders", "tools"):
            shutil.copytree(ROOT / part, root / part)
        (root / path).write_text(edit((root / path).read_text(encoding="utf-8")), encoding="utf-8")
        return faults(root)


class Embedding(unittest.TestCase):
    def test_it_is_fresh(self) -> None:
        self.assertEqual(faults(ROOT), "")

    def test_a_changed_body_is_noticed(self) -> None:
        found = faults_after("include/upres/shaders/bodies/rcas.inc", lambda text: text.replace("centre", "middle"))
        for name in ("embedded.hpp", "rcas.glsl", "rcas.hlsl"):
            self.assertIn(f"{name} is stale", found)

    def test_a_changed_constant_is_noticed(self) -> None:
        self.assertIn("numbers.inc is stale", faults_after("include/upres/detail/core/constants.hpp",
                                                           lambda text: text + "inline constexpr double more = 1.0;\n"))

    def test_changed_weights_are_noticed(self) -> None:
        self.assertIn("neural_features.glsl is stale", faults_after("include/upres/detail/core/neural_weights.hpp",
                                                                    lambda text: text.replace("0.", "1.", 1)))

    def test_temporals_weights_reach_its_plain_file(self) -> None:
        found = faults_after("include/upres/detail/core/temporal_weights.hpp", lambda text: text.replace("0.", "1."))
        self.assertIn("temporal_weigh.glsl is stale", found)

    def test_a_literal_too_long_for_msvc_is_refused(self) -> None:
        self.assertIn("rcas.inc has",
                      faults_after("include/upres/shaders/bodies/rcas.inc", lambda text: text + "//\n" * 6000))


if __name__ == "__main__":
    unittest.main()
