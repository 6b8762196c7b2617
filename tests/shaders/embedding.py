#!/usr/bin/env python3
"""The generated shader files are fresh, and the check of that can fail."""
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def faults(library: Path) -> str:
    done = subprocess.run([sys.executable, ROOT / "tools/embed_shaders.py", "--check", "--library", library],
                          capture_output=True, text=True)
    assert bool(done.returncode) == bool(done.stderr)
    return done.stderr


def faults_after_appending(path: str, text: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        library = Path(shutil.copytree(ROOT / "include/upres", Path(folder) / "upres"))
        with (library / path).open("a", encoding="utf-8") as file:
            file.write(text)
        return faults(library)


class Embedding(unittest.TestCase):
    def test_it_is_fresh(self) -> None:
        self.assertEqual(faults(ROOT / "include/upres"), "")

    def test_a_changed_shader_is_noticed(self) -> None:
        self.assertIn("embedded.hpp is stale", faults_after_appending("shaders/bodies/rcas.inc", "\n"))

    def test_a_changed_constant_is_noticed(self) -> None:
        self.assertIn("numbers.inc is stale",
                      faults_after_appending("detail/core/constants.hpp", "inline constexpr double more = 1.0;\n"))

    def test_a_literal_too_long_for_msvc_is_refused(self) -> None:
        self.assertIn("rcas.inc has", faults_after_appending("shaders/bodies/rcas.inc", "//\n" * 5000))


if __name__ == "__main__":
    unittest.main()
