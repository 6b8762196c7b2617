#!/usr/bin/env python3
"""The command's --gpu flag. usage: command.py UPRES"""
import os
import random
import shutil
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

UPRES = sys.argv[1]


class GpuFlag(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.source, self.output = Path(folder.name) / "in.pfm", Path(folder.name) / "out.pfm"
        generator = random.Random(1)
        self.source.write_bytes(b"PF\n7 5\n-1.0\n" + struct.pack("<105f", *(generator.random() for _ in range(105))))

    def fsr(self, *flags: str, **environment: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([UPRES, "fsr", self.source, self.output, *flags], capture_output=True, text=True,
                              env={**os.environ, **environment})

    def take_output(self) -> tuple[float, ...]:
        values = struct.unpack("<420f", self.output.read_bytes()[-4 * 420:])
        self.output.unlink()
        return values

    def test_each_host_gives_the_reference(self) -> None:
        self.fsr("--backend", "reference")
        expected = self.take_output()
        for host in ("glsl", "hlsl", "gl", "gles"):
            done = self.fsr("--gpu", host)
            self.assertIn(f", {host} on ", done.stdout, done.stderr)
            self.assertLess(max(abs(a - b) for a, b in zip(self.take_output(), expected)), 2e-4)

    def test_temporal_keeps_its_history_on_both_hosts(self) -> None:
        frames = self.source.with_name("frames")
        frames.mkdir()
        for number in range(3):
            shutil.copy(self.source, frames / f"f{number}.pfm")

        def last_frame(*flags: str) -> tuple[float, ...]:
            subprocess.run([UPRES, "temporal", frames, f"{self.output.parent}/out/", "--jitters", "halton", *flags],
                           check=True, capture_output=True)
            (self.output.parent / "out/f2.pfm").rename(self.output)
            return self.take_output()

        expected = last_frame("--backend", "reference")
        for host in ("glsl", "gles"):
            self.assertLess(max(abs(a - b) for a, b in zip(last_frame("--gpu", host), expected)), 2e-3)

    def test_a_bad_option_is_wrong_usage(self) -> None:
        done = self.fsr("--gpu", "gl", "--stops", "-1")
        self.assertEqual(done.returncode, 2)
        self.assertIn("--stops is -1", done.stderr)

    def test_a_missing_driver_is_named(self) -> None:
        nowhere = str(self.source.with_name("none.json"))
        for host, cause in (("hlsl", "Vulkan could not start"), ("gles", "EGL could not start")):
            done = self.fsr("--gpu", host, VK_ICD_FILENAMES=nowhere, __EGL_VENDOR_LIBRARY_FILENAMES=nowhere)
            self.assertEqual(done.returncode, 1)
            self.assertIn(f"--gpu {host}: {cause}: no driver", done.stderr)
            self.assertFalse(self.output.exists())


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
