"""Prints the tables of docs/choosing.md, by running the upres command on public data sets. scripts/quality runs it.

DATA holds any of these, and a table is left out if its folder is missing. The manual says where to get them.

    sequences/NAME.npz
    colour/**/NAME.png
    flow/SCENE/colour.png, flow.flo
    depth/SCENE/colour.png, depth.png, noisy_x4.png, noisy_x16.png
    gbuffer/SCENE/ao.pfm, depth.pfm, normals.png
"""
import argparse
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any, Callable, Iterator, Union

import cv2  # type: ignore
import numpy as np
from numpy.typing import NDArray

Image = NDArray[Any]
Argument = Union[Image, Path, str, float]
Measurement = tuple[str, str, float]  # a row, a column, and one scene's figure there

MANUAL = Path(__file__).resolve().parents[1] / "docs/choosing.md"


def read(path: Path) -> Image:
    """In the file's own units, with colour in OpenCV's order."""
    as_stored = cv2.IMREAD_ANYCOLOR | cv2.IMREAD_ANYDEPTH
    image = cv2.readOpticalFlow(str(path)) if path.suffix == ".flo" else cv2.imread(str(path), as_stored)
    if image is None:
        sys.exit(f"quality: {path} is missing, or is no image")
    return np.asarray(image, np.float32)


class Upres:
    """Runs the command, with images among its arguments passed through files."""

    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder

    def word_for(self, argument: Argument, place: int) -> str:
        if not isinstance(argument, np.ndarray):
            return str(argument)
        is_flow = argument.shape[2:] == (2,)
        path = str(self.folder / f"{place}.{'flo' if is_flow else 'pfm'}")
        (cv2.writeOpticalFlow if is_flow else cv2.imwrite)(path, argument.astype(np.float32))
        return path

    def __call__(self, command: str, source: Image, *flags: Argument) -> Image:
        words = [self.word_for(argument, place) for place, argument in enumerate((source, *flags))]
        output = self.folder / f"output{Path(words[0]).suffix}"
        self.run(*command.split(), words[0], output, *words[1:])
        return read(output)

    def run(self, *words: Union[Path, str]) -> None:
        done = subprocess.run([self.program, *words], capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"quality: upres {words[0]} failed: {done.stderr.strip()}")


def resized(image: Image, like: Image, method: int) -> Image:
    return np.asarray(cv2.resize(image, like.shape[1::-1], interpolation=method))


def shrunk(image: Image, ratio: int) -> Image:
    return resized(image, image[::ratio, ::ratio], cv2.INTER_AREA)


def rms(error: Image) -> float:
    return float(np.sqrt(np.mean(np.square(error, dtype=np.float64))))


def scenes_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.is_dir())


def accumulated(upres: Upres, shot: dict[str, Image], size: str) -> Image:
    """temporal's results for all the frames of a shot."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name in ("colour", "depth", "motion"):
            (folder / name).mkdir()
            for t, frame in enumerate(shot[name]):
                np.save(folder / name / f"{t}.npy", frame)
        np.savetxt(folder / "jitters", shot["jitter"], delimiter=",")
        upres.run("temporal", folder / "colour", f"{folder}/out/", size, "--jitters", folder / "jitters",
                  "--depth", folder / "depth/{}.npy", "--vectors", folder / "motion/{}.npy")
        return np.stack([np.load(folder / f"out/{t}.npy") for t in range(len(shot["colour"]))])


def aliased(upres: Upres, folder: Path) -> Iterator[Measurement]:
    for path in sorted(folder.glob("*.npz")):
        shot = {name: a.astype(np.float32) / (255 if a.dtype == np.uint8 else 1) for name, a in np.load(path).items()}
        truth = shot["truth"]
        size = "--size={}x{}".format(*truth.shape[2:0:-1])
        judged = list(zip(shot["colour"], shot["jitter"]))[-len(truth):]
        errors = {"temporal": accumulated(upres, shot, size)[-len(truth):] - truth}
        for name in ("fsr", "neural", "bilinear"):
            # OpenCV takes an array to be BGR both ways, so the order of channels comes back as it was.
            errors[name] = np.stack([upres(name, low, size, f"--jitter={x},{y}") for low, (x, y) in judged]) - truth
        plain = errors.pop("bilinear")
        for name, error in errors.items():
            yield f"`{name}`", path.stem, 20 * np.log10(rms(plain) / rms(error))
            steadiness = rms(np.diff(plain, axis=0)) / rms(np.diff(error, axis=0))
            yield f"`{name}`", f"{path.stem}, flicker", 20 * np.log10(steadiness)


def colour(upres: Upres, folder: Path) -> Iterator[Measurement]:
    for path in sorted(folder.rglob("*.png")):
        picture = read(path) / 255
        picture = picture[:picture.shape[0] // 6 * 6, :picture.shape[1] // 6 * 6]
        cases = {
            "1.5x": (shrunk(picture, 3), shrunk(picture, 2)),  # shrinking the truth by 1.5 would blur it twice
            "2x": (shrunk(picture, 2), picture),
            "3x": (shrunk(picture, 3), picture),
        }
        for column, (low, truth) in cases.items():
            low = np.round(low.clip(0, 1) * 255) / 255
            size = "--size={}x{}".format(*truth.shape[1::-1])
            results = {f"`{name}`": upres(name, low, size) for name in ("neural", "fsr", "fsr --mobile", "bilinear")}
            results["OpenCV's Lanczos"] = resized(low, truth, cv2.INTER_LANCZOS4)
            bicubic = rms(resized(low, truth, cv2.INTER_CUBIC).clip(0, 1) - truth)
            for row, result in results.items():
                yield row, column, 20 * np.log10(bicubic / rms(result.clip(0, 1) - truth))


def motion(upres: Upres, folder: Path) -> Iterator[Measurement]:
    for scene in scenes_in(folder):
        truth = read(scene / "flow.flo")
        estimate = truth + np.random.default_rng(1).normal(0, 0.25, truth.shape)

        def error(result: Image) -> float:
            return float(np.linalg.norm(result - truth, axis=2).mean())

        for kind in ("Colour guide", "Self-guided"):
            for ratio in (2, 8):
                low = shrunk(truth, ratio)  # still in full-size pixels, so the filters need not scale it
                bilinear = error(resized(low, truth, cv2.INTER_LINEAR))
                for name in ("joint-bilateral", "multistep", "side-window", "joint-bilateral --classic"):
                    guide: list[Argument] = [scene / "colour.png"]
                    if kind == "Self-guided":
                        guide = [estimate, "--self-guided", *([] if name == "side-window" else ["--sigma-range=1"])]
                    yield f"`{name}`", f"{kind}, {ratio}x", error(upres(name, low, "--guide", *guide)) / bilinear


def depth(upres: Upres, folder: Path) -> Iterator[Measurement]:
    for scene in scenes_in(folder):
        truth = read(scene / "depth.png")
        guide = scene / "colour.png"
        cases: dict[str, tuple[Image, Argument]] = {f"Clean, {k}x": (shrunk(truth, k), guide) for k in (4, 16)}
        cases |= {f"Noisy, {k}x": (read(scene / f"noisy_x{k}.png"), guide) for k in (4, 16)}
        shifted = np.pad(read(guide) / 255, ((0, 0), (4, 0), (0, 0)), "edge")[:, :-4]
        cases["Clean, 4x, guide 4 pixels off"] = shrunk(truth, 4), shifted
        for column, (low, its_guide) in cases.items():
            bilinear = rms(resized(low, truth, cv2.INTER_LINEAR) - truth)
            for name in ("joint-bilateral", "multistep", "multistep --noise 6", "side-window",
                         "side-window --kernel median"):
                yield f"`{name}`", column, rms(upres(name, low, "--guide", its_guide) - truth) / bilinear


def point_sample(image: Image, ratio: int) -> Image:
    """The pixels that the command derives low depth and normals from."""
    return image[ratio // 2::ratio, ratio // 2::ratio]


def occlusion(upres: Upres, folder: Path) -> Iterator[Measurement]:
    for scene in scenes_in(folder):
        truth = read(scene / "ao.pfm")
        gbuffer: list[Argument] = ["--depth", scene / "depth.pfm"]
        normals: list[Argument] = ["--normals", scene / "normals.png"]
        for kind in ("Default grid", "Aligned"):
            for ratio in (2, 4):
                low = point_sample(truth, ratio)
                jitter = "--jitter={0},{0}".format(-0.5 / ratio if kind == "Aligned" else 0)
                bilinear = rms(resized(low, truth, cv2.INTER_LINEAR) - truth)
                results = {"`bilinear`": upres("bilinear", low, "--scale", ratio, jitter),
                           "`depth-aware`": upres("depth-aware", low, *gbuffer, jitter),
                           "`depth-aware --normals`": upres("depth-aware", low, *gbuffer, *normals, jitter)}
                for row, result in results.items():
                    yield row, f"{kind}, {ratio}x", rms(result - truth) / bilinear


def error_after_taa(frames: list[Image], truth: Image) -> float:
    """Over the last eight frames. History is clamped to each new frame's 3x3 neighbourhood, and blended 9:1."""
    histories = [frames[0]]
    for frame in frames[1:]:
        histories.append(0.9 * histories[-1].clip(cv2.erode(frame, None), cv2.dilate(frame, None)) + 0.1 * frame)
    return rms(np.array(histories[-8:]) - truth)


def fog(upres: Upres, folder: Path) -> Iterator[Measurement]:
    for scene in scenes_in(folder):
        distance = read(scene / "depth.pfm")
        rows, columns = np.indices(distance.shape)
        shafts = 0.6 + 0.4 * np.sin((columns + rows / 2) / 18)
        truth = (shafts * (1 - np.exp(-distance / np.median(distance)))).astype(np.float32)
        clean = point_sample(truth, 2)
        for column, noise in (("Noisy fog", 0.5), ("Clean fog", 0.0)):
            random = np.random.default_rng(1)
            lows = [clean * random.uniform(1 - noise, 1 + noise, clean.shape).astype(np.float32) for _ in range(32)]
            bilinear = error_after_taa([resized(low, truth, cv2.INTER_LINEAR) for low in lows], truth)
            for name in ("depth-aware", "depth-aware-noisy"):
                frames = [upres(f"{name} --frame {i}" if "noisy" in name else name, low, "--depth", scene / "depth.pfm")
                          for i, low in enumerate(lows)]
                yield f"`{name}`", column, error_after_taa(frames, truth) / bilinear


# Each table's name in the manual, its folder in DATA, and what measures it.
TABLES: list[tuple[str, str, Callable[[Upres, Path], Iterator[Measurement]]]] = [
    ("aliased", "sequences", aliased), ("colour", "colour", colour), ("motion", "flow", motion),
    ("depth", "depth", depth), ("occlusion", "gbuffer", occlusion), ("fog", "gbuffer", fog)]


def mean_decibels(gains: list[float]) -> str:
    return f"{round(float(np.mean(gains)), 2) + 0.0:+.2f}"  # adding zero turns -0.0 into 0.0


def mean_share(shares: list[float]) -> str:
    share = round(float(np.exp(np.mean(np.log(shares)))), 2)
    return f"**{share:.2f}**" if share > 1 else f"{share:.2f}"


def table_of(measurements: Iterator[Measurement], mean: Callable[[list[float]], str]) -> str:
    rows: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row, column, figure in measurements:
        rows[row][column].append(figure)
    if not rows:
        return ""
    columns = list(next(iter(rows.values())))
    lines = [["Filter", *columns], ["---", *["---:"] * len(columns)]]
    lines += [[row, *map(mean, cells.values())] for row, cells in rows.items()]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def rewrite_manual(name: str, table: str) -> None:
    text, count = re.subn(rf"(?<=<!-- {name} -->\n).*(?=<!-- /{name} -->)", f"\n{table}\n",
                          MANUAL.read_text(encoding="utf-8"), flags=re.DOTALL)
    if count != 1:
        sys.exit(f"quality: {MANUAL} has no place marked <!-- {name} -->")
    MANUAL.write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("upres", type=Path, help="the built command")
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--docs", action="store_true", help="also rewrite the tables in the manual")
    arguments = parser.parse_args()
    tables = [table for table in TABLES if (arguments.data / table[1]).is_dir()]
    if not tables:
        parser.error(f"{arguments.data} has none of the folders sequences, colour, flow, depth and gbuffer")
    with tempfile.TemporaryDirectory() as scratch:
        for name, folder, measure in tables:
            measurements = measure(Upres(arguments.upres.resolve(), Path(scratch)), arguments.data / folder)
            table = table_of(measurements, mean_decibels if measure in (aliased, colour) else mean_share)
            if not table:
                sys.exit(f"quality: {arguments.data / folder} holds no data")
            print(f"{name}\n\n{table}", flush=True)
            if arguments.docs:
                rewrite_manual(name, table)


if __name__ == "__main__":
    main()
