"""tools/quality.py measures a small data set whose outcome is plain: a disc before a wall. Takes the built command."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import cv2  # type: ignore
import numpy as np

TOOL = Path(__file__).resolve().parents[2] / "tools/quality.py"
UPRES = sys.argv.pop()


def write_data(data: Path) -> None:
    rows, columns = np.indices((96, 96))
    inside = np.float32(46) - np.hypot(columns - 40, rows - 55) * 1.7
    disc = (inside > 0).astype(np.float32)
    colour = np.dstack([30 + 200 * disc] * 3).astype(np.uint8)
    depth = 50 + 100 * disc
    images = {
        "colour/disc.png": (30 + 200 * (inside / 1.7 + 0.5).clip(0, 1)).astype(np.uint8),
        "flow/disc/colour.png": colour,
        "depth/disc/colour.png": colour,
        "depth/disc/depth.png": depth.astype(np.uint8),
        **{f"depth/disc/noisy_x{k}.png": depth[k // 2::k, k // 2::k].astype(np.uint8) for k in (4, 16)},
        "gbuffer/disc/ao.pfm": 0.2 + 0.7 * disc,
        "gbuffer/disc/depth.pfm": 10 - 8 * disc,
        "gbuffer/disc/normals.png": np.full((96, 96, 3), (255, 128, 128), np.uint8),
    }
    for name, image in images.items():
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        cv2.imwrite(str(data / name), image)
    cv2.writeOpticalFlow(str(data / "flow/disc/flow.flo"), np.dstack([9 * disc, -4 * disc]))


def write_shot(data: Path) -> None:
    """A still view of slanted bars, sampled once a texel."""
    def bars(side: int, x: float, y: float) -> "np.typing.NDArray[np.float32]":
        rows, columns = (np.indices((side, side)) + 0.5 - np.reshape([y, x], (2, 1, 1))) / side
        return np.dstack([np.sin(40 * columns + 15 * rows) > 0] * 3).astype(np.float32)

    jitter = (np.arange(24)[:, None] * np.array([0.755, 0.570])) % 1 - 0.5
    truth = cv2.resize(bars(256, 0, 0), (64, 64), interpolation=cv2.INTER_AREA)
    (data / "sequences").mkdir()
    np.savez(data / "sequences/bars.npz", jitter=jitter, colour=[bars(32, x, y) for x, y in jitter], truth=[truth] * 2,
             depth=np.ones((24, 32, 32)), motion=np.zeros((24, 32, 32, 2)))


def measure(data: Path) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([sys.executable, TOOL, UPRES, data], capture_output=True, text=True)


class Quality(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.data = Path(folder.name)
        write_data(self.data)
        write_shot(self.data)

    def test_the_tables_rank_the_filters(self) -> None:
        done = measure(self.data)
        self.assertEqual(done.returncode, 0, done.stderr)
        figures = {}
        for line in done.stdout.splitlines():
            cells = [cell.strip(" `*") for cell in line.split("|")[1:-1]]
            if cells[:1] == ["Filter"]:
                columns = cells[1:]
            elif cells and cells[0] != "---":
                figures.update({(cells[0], column): float(cell) for column, cell in zip(columns, cells[1:])})
        self.assertGreater(figures["temporal", "bars"], figures["fsr", "bars"] + 3)
        self.assertGreater(figures["temporal", "bars, flicker"], 6)
        self.assertGreater(figures["neural", "2x"], 1)
        self.assertLess(figures["bilinear", "2x"], 0)
        self.assertLess(figures["joint-bilateral", "Colour guide, 2x"], 0.7)
        self.assertLess(figures["joint-bilateral", "Clean, 4x"], 0.7)
        self.assertGreater(figures["joint-bilateral", "Clean, 4x, guide 4 pixels off"], 1)
        self.assertEqual(figures["bilinear", "Default grid, 2x"], 1)
        self.assertLess(figures["depth-aware", "Aligned, 2x"], 0.3)
        self.assertLess(figures["depth-aware-noisy", "Noisy fog"], 0.8)

    def test_a_missing_file_is_named(self) -> None:
        (self.data / "flow/disc/flow.flo").unlink()
        done = measure(self.data)
        self.assertEqual(done.returncode, 1)
        self.assertIn("flow.flo is missing", done.stderr)


if __name__ == "__main__":
    unittest.main()
