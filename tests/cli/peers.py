#!/usr/bin/python3
"""The command against the programs that write its inputs and read its outputs.

usage: peers.py UPRES [UNITTEST_ARGUMENT...]
needs: Debian's ffmpeg, imagemagick, python3-numpy and python3-pil
"""
import io
import itertools
import os
import pty
import signal
import subprocess
import sys
import tempfile
import textwrap
import time
import unittest
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageCms  # type: ignore[import]

Array = NDArray[Any]
ROOT = Path(__file__).resolve().parents[2]
FFMPEG = "ffmpeg -v error -nostdin -y"
ORIENTATION, DATE = 0x112, 0x132  # tags of EXIF
PICTURE = np.random.default_rng(1).integers(0, 256, (9, 14, 4)).astype("u1")


def shell(command: str, code: int = 0) -> "subprocess.CompletedProcess[bytes]":
    done = subprocess.run(["bash", "-o", "pipefail", "-c", command], capture_output=True, timeout=120, check=False,
                          stdin=subprocess.DEVNULL)
    assert done.returncode == code, f"{command} exited with {done.returncode}: {done.stderr!r}"
    return done


def as_read(name: str) -> Array:
    """What the command reads from a file, in its own units. It must give no warning."""
    assert shell(f"upres bilinear {name} read.npy --scale 1").stderr == b""
    return np.asarray(np.atleast_3d(np.load("read.npy")))


def by_imagemagick(name: str) -> Array:
    """RGBA, in 0..1."""
    levels = shell(f"convert {name} -auto-orient -depth 16 -endian LSB rgba:-").stdout
    return np.frombuffer(levels, "<u2").reshape(*PICTURE.shape[:2], 4) / 65535


def as_rgba(image: Array) -> Array:
    values = image / np.iinfo(image.dtype).max if image.dtype.kind == "u" else image
    channels = values.shape[2]
    colour = values[..., :3] if channels > 2 else values[..., :1].repeat(3, 2)
    return np.dstack([colour, values[..., -1:] if channels % 2 == 0 else np.ones(values.shape[:2])])


def assert_close(actual: Array, expected: Array, tolerance: float) -> None:
    assert actual.shape == expected.shape, f"{actual.shape} is not {expected.shape}"
    np.testing.assert_allclose(actual.astype("f8"), expected, rtol=0, atol=tolerance)


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)
        Image.fromarray(PICTURE).save("rgba.png")
        Image.fromarray(PICTURE[..., :3]).save("rgb.png")


class Images(InFolder):
    def test_what_imagemagick_writes(self) -> None:
        for options, name in (("rgba.png", "a.bmp"), ("rgb.png -type truecolor", "bmp3:a.bmp"),
                              ("rgb.png -type truecolor", "bmp2:a.bmp"), ("rgb.png -colors 100", "a.bmp"),
                              ("rgb.png -colors 100 -compress none", "bmp3:a.bmp"), ("rgb.png -colors 9", "a.bmp"),
                              ("rgb.png -monochrome", "a.bmp"), ("rgb.png -colorspace gray", "a.bmp"),
                              ("rgba.png", "a.tga"), ("rgb.png -compress rle", "a.tga"),
                              ("rgb.png -colors 20", "a.tga"), ("rgb.png -colorspace gray", "a.tga"),
                              ("rgb.png -orient top-right", "a.tga"),
                              ("rgb.png", "a.ppm"), ("rgb.png -depth 16 -gamma 1.1", "a.ppm"),
                              ("rgb.png -compress none", "a.ppm"), ("rgb.png -compress none -depth 16", "a.pgm"),
                              ("rgb.png", "a.pbm"), ("rgb.png -compress none", "a.pbm")):
            with self.subTest(options=options, name=name):
                shell(f"convert {options} {name}")
                assert_close(as_rgba(as_read(name[-5:])), by_imagemagick(name[-5:]), 1e-4)

    def test_what_ffmpeg_writes(self) -> None:
        for pixels, name in (("bgr24", "a.bmp"), ("bgra", "a.bmp"), ("pal8", "a.bmp"), ("rgb565", "a.bmp"),
                             ("bgra", "a.tga"), ("gray", "a.tga"), ("pal8", "a.tga"), ("gray16be", "a.pgm"),
                             ("rgb48be", "a.ppm"), ("gbrpf32le", "a.exr"), ("gbrapf32le -format half", "a.exr"),
                             ("gbrpf32le -compression rle", "a.exr"), ("gbrpf32le -compression zip16", "a.exr")):
            with self.subTest(pixels=pixels, name=name):
                shell(f"{FFMPEG} -i rgba.png -pix_fmt {pixels} {name}")
                layout = "gbrapf32le" if name == "a.exr" else "rgba64le"
                raw = shell(f"{FFMPEG} -i {name} -f rawvideo -pix_fmt {layout} -").stdout
                if name == "a.exr":
                    expected = np.frombuffer(raw, "<f4").reshape(4, 9, 14)[[2, 0, 1, 3]].transpose(1, 2, 0)
                else:
                    expected = np.frombuffer(raw, "<u2").reshape(9, 14, 4) / 65535
                assert_close(as_rgba(as_read(name)), expected, 0.035 if pixels == "rgb565" else 0.01)

    def test_what_pillow_writes(self) -> None:
        for mode, name in [(mode, "a.bmp") for mode in ("1", "L", "P", "RGB")] + [
                (mode, "a.tga") for mode in ("L", "LA", "P", "RGB", "RGBA")] + [
                (mode, "a.pnm") for mode in ("1", "L", "RGB")] + [(mode, "a.jpg") for mode in ("L", "RGB", "CMYK")]:
            for options in ({}, {"compression": "tga_rle", "orientation": 1, "progressive": True}):
                with self.subTest(mode=mode, name=name, options=options):
                    Image.fromarray(PICTURE if "A" in mode else PICTURE[..., :3]).convert(mode).save(name, **options)
                    assert_close(as_rgba(as_read(name)), np.asarray(Image.open(name).convert("RGBA")) / 255, 0.005)

    def test_a_webcam_jpeg_with_no_huffman_tables(self) -> None:
        stream = io.BytesIO()
        Image.open("rgb.png").save(stream, "JPEG", subsampling="4:2:2")
        jpeg = stream.getvalue()
        Path("webcam.jpg").write_bytes(jpeg[:jpeg.index(b"\xff\xc4")] + jpeg[jpeg.index(b"\xff\xda"):])
        assert_close(as_read("webcam.jpg"), np.asarray(Image.open(stream)), 0)

    def test_a_cmyk_jpeg_with_no_adobe_marker(self) -> None:
        Image.new("RGB", (8, 8), (200, 60, 40)).convert("CMYK").save("a.jpg", quality=95)
        Path("a.jpg").write_bytes(Path("a.jpg").read_bytes().replace(b"Adobe", b"Other"))
        self.assertRegex(shell("upres fsr a.jpg out.png").stderr, b"warning: a.jpg is CMYK")
        assert_close(np.asarray(Image.open("out.png"))[0, 0], np.array([200, 60, 40]), 3)

    def test_pillow_finds_the_metadata_that_is_passed_on(self) -> None:
        exif = Image.Exif()
        exif.update({ORIENTATION: 6, DATE: "2020:01:02 03:04:05"})
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        for source, result in itertools.product(("in.jpg", "in.png"), ("out.jpg", "out.png")):
            with self.subTest(source=source, result=result):
                Image.open("rgb.png").save(source, dpi=(300, 150), exif=exif, icc_profile=profile)
                shell(f"upres neural {source} {result} --scale 3")
                image = Image.open(io.BytesIO(Path(result).read_bytes()))
                self.assertEqual((image.size, image.info["icc_profile"]), ((27, 42), profile))
                self.assertEqual(dict(image.getexif()), {ORIENTATION: 1, DATE: exif[DATE]})
                assert_close(np.array(image.info["dpi"]), np.array([450, 900]), 0.1)

    def test_formats_that_are_refused_by_name(self) -> None:
        for name, word in (("a.webp", "WebP"), ("a.tiff", "TIFF"), ("a.gif", "GIF"), ("a.jp2", "JPEG 2000"),
                           ("a.pam", "PAM"), ("a.qoi", "QOI"), ("a.mkv", "yuv4mpegpipe"), ("a.mov", "yuv4mpegpipe")):
            with self.subTest(name=name):
                shell(f"{FFMPEG} -i rgb.png {name} && mv {name} download.png")
                self.assertIn(word.encode(), shell("upres fsr download.png out.png", 1).stderr)

    def test_others_read_what_is_written(self) -> None:
        shell("upres fsr rgba.png large.npy --scale 30 && upres fsr rgba.png large.png --scale 30")
        assert_close(np.asarray(Image.open("large.png")), np.load("large.npy"), 0)
        shell("upres bilinear rgba.png deep.png --scale 1 --bits 16")
        assert_close(by_imagemagick("deep.png"), PICTURE / 255, 1e-9)
        straight = PICTURE / 255
        premultiplied = np.dstack([straight[..., :3] * straight[..., 3:], straight[..., 3]])  # as OpenEXR defines it
        for flags, expected, tolerance in (("", premultiplied, 1e-6), ("--bits 16", premultiplied, 1e-3),
                                           ("--alpha independent", straight, 1e-6)):
            raw = shell(f"upres bilinear - - --scale 1 --format exr {flags} <rgba.png >out.exr &&"
                        f"{FFMPEG} -i out.exr -f rawvideo -pix_fmt gbrapf32le -").stdout
            planes = np.frombuffer(raw, "<f4").reshape(4, 9, 14)
            assert_close(planes[[2, 0, 1, 3]].transpose(1, 2, 0), expected, tolerance)


class Arrays(InFolder):
    def test_every_type_keeps_its_values(self) -> None:
        for kind in "u1 u2 >u2 u4 u8 i1 i2 >i2 i4 i8 f2 f4 >f4 f8 >f8".split():
            with self.subTest(kind=kind):
                array = (PICTURE[..., :3] // 2 - np.int64(0 if "u" in kind else 50)).astype(kind)
                np.save("a.npy", array)
                self.assertEqual(as_read("a.npy").dtype, array.dtype.newbyteorder("<"))
                assert_close(as_read("a.npy"), array, 0)
        np.save("a.npy", PICTURE > 99)
        assert_close(as_read("a.npy"), (PICTURE > 99) * 1.0, 0)

    def test_every_shape_is_kept_and_filtered_along_the_right_axes(self) -> None:
        image = PICTURE[..., :3].astype("f4")
        np.save("plain.npy", image)
        shell("upres bilinear plain.npy large.npy --size 28x27")
        large = np.load("large.npy")
        self.assertEqual(large.shape, (27, 28, 3))
        shapes: list[tuple[Any, tuple[int, ...]]] = [
            (np.s_[..., 0], (0, 1)), (np.s_[..., :1], (0, 1, 2)), (np.s_[None, ..., 0], (0, 1, 2)),
            (np.s_[...], (2, 0, 1)), (np.s_[None], (0, 1, 2, 3)), (np.s_[None], (0, 3, 1, 2))]
        for index, axes in shapes:
            for order in (np.ascontiguousarray, np.asfortranarray):
                with self.subTest(index=index, axes=axes, order=order):
                    np.save("a.npy", order(image[index].transpose(axes)))
                    shell("upres bilinear a.npy out.npy --size 28x27")
                    assert_close(np.load("out.npy"), large[index].transpose(axes), 1e-3)

    def test_what_is_not_an_image_is_refused(self) -> None:
        for array, words in ((np.zeros(5), "shape (5,)"), (np.zeros((5, 6, 7)), "shape (5, 6, 7)"),
                             (np.zeros((2, 5, 6, 3)), "shape (2, 5, 6, 3)"), (np.zeros((0, 5)), "at least 1"),
                             (np.zeros((2, 2), "c8"), "<c8"), (np.zeros((2, 2), "O"), "|O"),
                             (np.zeros((2, 2), "f4,f4"), "records")):
            np.save("a.npy", array)
            self.assertIn(words.encode(), shell("upres bilinear a.npy out.npy", 1).stderr)


def clip(options: str, size: str = "64x48", frames: int = 3) -> str:
    """A command that prints a smooth video."""
    return (f"{FFMPEG} -f lavfi -i 'nullsrc={size},format=yuv444p,geq=128+90*sin(X/9+N):128+90*sin(X/7):"
            f"128+90*cos(Y/7)' -frames {frames} {options} -strict -1 -f yuv4mpegpipe -")


class Video(InFolder):
    def test_every_layout_agrees_with_ffmpeg(self) -> None:
        for layout in "gray gray10 gray16 yuv420p yuv420p10 yuv420p16 yuv422p yuv422p12 yuv444p yuv444p9".split():
            with self.subTest(layout=layout):
                shell(clip(f"-pix_fmt {layout}") + " >in.y4m && upres easu in.y4m out.y4m")
                raw = "-f rawvideo -pix_fmt yuv444p -"
                ours = shell(f"{FFMPEG} -i out.y4m {raw}").stdout
                theirs = shell(f"{FFMPEG} -i in.y4m -s 128x96 {raw}").stdout
                self.assertEqual(len(ours), 3 * 3 * 128 * 96)
                self.assertLess(np.abs(np.frombuffer(ours, "u1") - np.frombuffer(theirs, "u1").astype(int)).mean(), 1.5)

    def test_from_a_film_to_a_film(self) -> None:
        shell(clip("-pix_fmt yuv420p -r 24000/1001", frames=5) + f" | {FFMPEG} -i - -color_range pc in.mp4")
        shell(f"{FFMPEG} -i in.mp4 -f yuv4mpegpipe - | upres neural - - | tee out.y4m | {FFMPEG} -i - out.mp4")
        self.assertIn(b"XCOLORRANGE=FULL", Path("out.y4m").read_bytes()[:99])
        probe = shell("ffprobe -v error -show_entries stream=width,height,r_frame_rate,nb_frames -of csv out.mp4")
        self.assertEqual(probe.stdout.split(), [b"stream,128,96,24000/1001,5"])

    def test_the_recipe_keeps_sound_and_colour(self) -> None:
        recipe = textwrap.dedent(shell("upres --help").stdout.decode().partition("colour tags:\n")[2]).strip()
        self.assertIn(f"```text\n{recipe}\n```", (ROOT / "docs/engines.md").read_text())
        probe = ("ffprobe -v error -of csv -show_entries "
                 "stream=codec_type,pix_fmt,color_range,color_space,color_transfer,color_primaries,nb_frames")
        tagged = "-colorspace {} -color_primaries {} -color_trc {} -color_range tv -pix_fmt {}".format
        sound = "-f lavfi -i sine=d=0.12"
        for options in (f"{sound} {tagged('smpte170m', 'smpte170m', 'smpte170m', 'yuv420p')}",
                        f"{sound} {tagged('bt2020nc', 'bt2020', 'smpte2084', 'yuv420p10')}",
                        tagged("bt2020nc", "bt2020", "arib-std-b67", "yuv420p10"), "-pix_fmt yuv420p"):
            with self.subTest(options=options):
                shell(f"rm -f out.mp4; {FFMPEG} -f lavfi -i color=0x00bf00:64x48:d=0.12 {options} in.mp4")
                shell(recipe)
                self.assertEqual(shell(f"{probe} out.mp4").stdout, shell(f"{probe} in.mp4").stdout)
                before, after = (np.frombuffer(shell(f"{FFMPEG} -i {name} -f rawvideo -pix_fmt rgb24 -").stdout, "u1")
                                 for name in ("in.mp4", "out.mp4"))
                assert_close(after, np.tile(before, 4), 2)

    def test_interlaced_video_is_refused(self) -> None:
        shell(clip("-vf setfield=tff") + " >in.y4m")
        self.assertIn(b"interlaced", shell("upres fsr in.y4m out.y4m", 1).stderr)

    def test_progress_shows_only_on_a_terminal(self) -> None:
        shell(clip("") + " >in.y4m")
        self.assertEqual(shell("upres fsr in.y4m out.y4m").stderr, b"")
        screen, terminal = pty.openpty()
        subprocess.run(["upres", "fsr", "in.y4m", "out.y4m"], stdout=subprocess.DEVNULL, stderr=terminal, check=True)
        self.assertRegex(os.read(screen, 999), rb"frame 1, [^\n]*\r")
        subprocess.run(["upres", "fsr", "in.y4m", "-"], stdout=terminal, stderr=terminal, check=False)
        self.assertIn(b"is a terminal", os.read(screen, 999))
        os.close(screen)
        os.close(terminal)

    def test_an_interrupt_leaves_no_file(self) -> None:
        with subprocess.Popen(["upres", "fsr", "-", "out.y4m"], stdin=subprocess.PIPE) as process:
            assert process.stdin
            process.stdin.write(shell(clip("")).stdout)
            process.stdin.flush()
            while process.poll() is None and not any(path.stat().st_size for path in Path().glob(".upres-*")):
                time.sleep(0.01)
            process.terminate()
            self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assertEqual(sorted(os.listdir()), ["rgb.png", "rgba.png"])


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1]).is_file():
        sys.exit(__doc__)
    os.environ["PATH"] = f"{Path(sys.argv.pop(1)).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    unittest.main()
