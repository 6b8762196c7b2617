"""Turns the benchmarks' JSON into tables. With --docs, also rewrites the figures and the chart in the docs."""
import argparse
import json
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

ROOT = Path(__file__).resolve().parent.parent
BACKENDS = {"avx512": "AVX-512", "avx2": "AVX2", "sse2": "SSE2", "neon": "NEON", "portable": "portable"}
PEERS = {"cubic": "`INTER_CUBIC`", "lanczos4": "`INTER_LANCZOS4`", "linear": "`INTER_LINEAR`",
         "nearest": "`INTER_NEAREST`", "filter2D": "3x3 `filter2D`"}


@dataclass
class Headline:
    name: str
    label: str
    job: str
    peer: str

    def peer_label(self) -> str:
        function = self.peer.split("/")[0]
        return PEERS.get(function, f"`{function}`")


HEADLINES = [
    Headline("temporal", "temporal", "540p to 1080p", "cubic/540p"),
    Headline("temporal-random", "temporal, random motion", "540p to 1080p", "cubic/540p"),
    Headline("neural", "neural", "1080p to 4K", "cubic/1080p"),
    Headline("neural-1440p", "neural", "1440p to 4K", "cubic/1440p"),
    Headline("fsr", "fsr", "1080p to 4K", "cubic/1080p"),
    Headline("fsr-1440p", "fsr", "1440p to 4K", "cubic/1440p"),
    Headline("fsr-mobile", "fsr, mobile", "1080p to 4K", "cubic/1080p"),
    Headline("easu", "easu", "1080p to 4K", "cubic/1080p"),
    Headline("rcas", "rcas", "4K", "filter2D/4k"),
    Headline("bilinear", "bilinear", "1080p to 4K", "linear/1080p"),
    Headline("joint_bilateral", "joint_bilateral", "540p to 1080p", "jointBilateralFilter/540p"),
    Headline("multistep", "multistep", "270p to 1080p", "jointBilateralFilter/270p"),
    Headline("multistep-noise", "multistep, noise", "270p to 1080p", "fastGlobalSmootherFilter/270p"),
    Headline("side_window", "side_window", "540p to 1080p", "jointBilateralFilter/540p"),
    Headline("depth_aware", "depth_aware", "540p to 1080p", "jointBilateralFilter/540p"),
    Headline("depth_aware_noisy", "depth_aware_noisy", "540p to 1080p", "jointBilateralFilter/540p"),
    Headline("downsample_gbuffer", "downsample_gbuffer", "1080p to 540p", "nearest/1080p"),
]
VARIANTS = ["rgb8", "grey8", "half", "float", "alpha", "hdr", "jitter", "ratio-1.3", "ratio-3", "odd", "unaligned",
            "bottom-up", "black", "denormal", "regions-256", "regions-64"]
FORMATS = ["argb8", "bgr8", "rgb565", "rgb10a2", "r11g11b10f", "rgba8_snorm"]


@dataclass
class Result:
    ms: float
    pixels: float
    counters: dict[str, float]

    def pace_over(self, other: "Result") -> float:
        """The time of a pixel, as a share of the other's."""
        return self.ms / self.pixels / (other.ms / other.pixels)


class Run:
    """The fastest repetition of each benchmark: noise only ever adds time."""

    def __init__(self, path: Path) -> None:
        document = json.loads(path.read_text())
        self.best = str(document["context"]["best_backend"])
        self.results: dict[str, Result] = {}
        for entry in document["benchmarks"]:
            name = entry["run_name"].removesuffix("/real_time")
            if entry.get("error_occurred"):
                raise SystemExit(f"{name} failed: {entry['error_message']}")
            known = self.results.get(name)
            if entry["run_type"] == "iteration" and (known is None or entry["real_time"] < known.ms):
                self.results[name] = Result(entry["real_time"], entry["pixels"], entry)

    def ours(self, name: str, case: str = "headline", backend: str = "", threads: bool = False) -> Result | None:
        return self.results.get(f"{name}/{case}/{backend or self.best}{'+threads' * threads}")

    def peer(self, name: str) -> Result | None:
        return self.results.get(f"peer/{name}")

    def backends(self) -> list[str]:
        return [backend for backend in BACKENDS if any(name.endswith(f"/{backend}") for name in self.results)]

    def wide_backends(self) -> list[str]:
        return [backend for backend in self.backends() if backend in (self.best, "avx2")]


def table(heads: list[str], rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [heads, ["---"] * len(heads), *rows])


def share(ours: Result | None, other: Result | None) -> str:
    return f"{ours.pace_over(other):.2f}" if ours and other else ""


def megabytes(ours: Result | None) -> str:
    return f"{ours.counters['workspace_bytes'] / 1e6:.2f}" if ours else ""


def speed_table(run: Run, lines: list[Headline], backends: list[str]) -> str:
    rows = []
    for line in lines:
        peer = run.peer(line.peer)
        found = [run.ours(line.name, backend=backend) for backend in backends]
        cells = [f"{ours.ms:.1f}" + (f" ({ours.ms / peer.ms:.2f})" if peer else "") if ours else "" for ours in found]
        if any(found):
            rows.append([f"{line.label}, {line.job}", *cells, f"{peer.ms:.1f}, {line.peer_label()}" if peer else ""])
    return table(["ms (share of OpenCV's)", *(BACKENDS[backend] for backend in backends), "OpenCV"], rows)


def readme_table(run: Run) -> str:
    lines = [line for line in HEADLINES if line.name in ("temporal", "neural", "fsr", "joint_bilateral", "depth_aware")]
    return speed_table(run, lines, run.wide_backends())


def comparison_table(run: Run) -> str:
    pairs = [("neural over fsr, at 1.3x", "neural/ratio-1.3", "fsr/ratio-1.3"),
             ("neural, 1080p to 4K, in 64x64 regions over whole", "neural/regions-64", "neural/headline"),
             ("bilinear to 1080p, shrinking by one pixel over growing by one", "bilinear/shrink", "bilinear/grow"),
             ("the same in floats", "bilinear/shrink-float", "bilinear/grow-float")]
    backends = run.wide_backends()
    rows = [[label, *(share(run.results.get(f"{ours}/{backend}"), run.results.get(f"{other}/{backend}"))
                      for backend in backends), megabytes(run.results.get(f"{ours}/{run.best}"))]
            for label, ours, other in pairs]
    return table(["time", *(BACKENDS[backend] for backend in backends), "workspace, MB"], rows)


def scaling_table(run: Run) -> str:
    rows = []
    for line in HEADLINES:
        if (ours := run.ours(line.name)) and run.ours(line.name, threads=True):
            small = share(run.ours(line.name, "to-1080p", threads=True), run.ours(line.name, "to-1080p"))
            tenth = run.ours(line.name, "tenth")
            allocations = ours.counters.get("allocations")
            rows.append([f"{line.label}, {line.job}", share(run.ours(line.name, threads=True), ours), small,
                         f"{10 * ours.pace_over(tenth):.1f}" if tenth else "", megabytes(ours),
                         "" if allocations is None else f"{allocations:.0f}"])
    tiny = share(run.ours("fsr", "64x64", threads=True), run.ours("fsr", "64x64"))
    note = f"\n\nAsked for two threads, fsr to 64x64 takes {tiny} of its time with one." if tiny else ""
    return table(["filter", "two threads", "two threads, to 1080p", "ten times the pixels", "workspace, MB",
                  "allocations"], rows) + note


def variant_table(run: Run) -> str:
    names = [line.name for line in HEADLINES if run.ours(line.name, "odd")]
    rows = [[case, *(share(run.ours(name, case), run.ours(name)) for name in names)] for case in VARIANTS]
    copies = [f"{copy.ms:.1f} ms in {case}" for case in ("rgba8", "half", "float")
              if (copy := run.peer(f"memcpy/{case}"))]
    return table(["case", *names], rows) + (f"\n\n`memcpy` of a 4K frame takes {', '.join(copies)}." if copies else "")


def format_table(run: Run) -> str:
    rows = [[name, share(run.ours(name, "bgrx8"), run.ours(name)),
             *(", ".join(share(run.ours(name, f"{way}-{case}"), run.ours(name)) for way in ("from", "to"))
               for case in FORMATS)] for name in ("neural", "fsr") if run.ours(name, "bgrx8")]
    return table(["filter", "bgrx8 to bgrx8", *FORMATS], rows)


def error_table(run: Run) -> str:
    def cell(result: Result | None) -> str:
        return f"{result.counters['rms_error']:.4f}" if result else ""

    peers = ["jointBilateralFilter", "guidedFilter", "fastGlobalSmootherFilter"]
    rows = [[size, cell(run.ours("bilinear", f"from-{size}")),
             ", ".join(f"{name} {cell(run.ours(name))}" for name in names),
             *(cell(run.peer(f"{name}/{size}")) for name in peers)]
            for size, names in (("540p", ["joint_bilateral", "side_window"]),
                                ("270p", ["multistep", "multistep-noise"]))]
    return table(["from", "bilinear", "upres", *(f"`{name}`" for name in peers)], rows)


def gains(section: str, counts: Callable[[str], bool]) -> dict[str, float]:
    """Each filter's mean dB over the columns that count, from a table that scripts/quality writes."""
    text = (ROOT / "docs/choosing.md").read_text().split(f"<!-- {section} -->")[1].split(f"<!-- /{section} -->")[0]
    if not text.strip():
        raise SystemExit(f"the table '{section}' in docs/choosing.md is empty: run scripts/quality first")
    heads, _, *rows = [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in text.strip().splitlines()]
    return {row[0]: fmean(float(cell) for head, cell in zip(heads[1:], row[1:]) if counts(head)) for row in rows}


def panel(left: int, title: str, unit: str, found: list[tuple[str, Result | None, float]]) -> list[str]:
    """Quality against time."""
    points = sorted((gain, result.ms, name) for name, result, gain in found if result)
    least, greatest = min(point[1] for point in points) / 1.7, max(point[1] for point in points) * 1.9
    step = 0.5 if points[-1][0] - points[0][0] < 3 else 2
    low, high = math.floor(points[0][0] / step - 0.3), math.ceil(points[-1][0] / step + 0.3)

    def x_of(ms: float) -> float:
        return left + 55 + 335 * math.log(ms / least) / math.log(greatest / least)

    def y_of(gain: float) -> float:
        return 282 - 242 * (gain / step - low) / (high - low)

    def text(x: float, y: float, words: str, style: str = 'fill="#555"') -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{words}</text>'

    parts = [text(left + 222, 22, title, 'font-weight="bold"'),
             text(-160, left + 16, unit, 'fill="#555" transform="rotate(-90)"')]
    for gain in (i * step for i in range(low, high + 1)):
        parts += [f'<path d="M{left + 55} {y_of(gain):.0f}h335" stroke="#e3e5e8"/>',
                  text(left + 38, y_of(gain) + 4, f"{gain:g}")]
    for ms in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000):
        if least < ms < greatest:
            parts += [f'<path d="M{x_of(ms):.0f} 40V282" stroke="#e3e5e8"/>', text(x_of(ms), 298, str(ms))]
    for i, (gain, time, name) in enumerate(points):
        colour = "#6b7078" if name.startswith("OpenCV") else "#1f6fd0"
        crowded = any(y_of(gain) - y_of(above) < 24 and abs(x_of(time) - x_of(other)) < 60
                      for above, other, _ in points[i + 1:])
        parts += [f'<circle cx="{x_of(time):.0f}" cy="{y_of(gain):.0f}" r="6" fill="{colour}"/>',
                  text(x_of(time), y_of(gain) + (22 if crowded else -11), name, f'fill="{colour}" font-weight="bold"')]
    return parts


def chart(run: Run) -> str:
    backend = "avx2" if "avx2" in run.backends() else run.best
    raw = {"bilinear": 0.0, **gains("aliased", lambda head: "flicker" not in head)}
    aliased = [(name, run.ours(name, "headline" if name == "temporal" else "to-1080p", backend), raw[name])
               for name in ("temporal", "neural", "fsr", "bilinear")]
    smooth = gains("colour", lambda head: head == "2x")
    finished = [(name, run.ours(name, backend=backend), smooth[name]) for name in ("neural", "fsr", "bilinear")]
    finished += [("OpenCV cubic", run.peer("cubic/1080p"), 0.0),
                 ("OpenCV Lanczos", run.peer("lanczos4/1080p"), smooth["OpenCV's Lanczos"])]
    return "\n".join([
        '<svg xmlns="http://www.w3.org/2000/svg" width="820" height="330" font-family="sans-serif" '
        'font-size="13" text-anchor="middle">', '<rect width="100%" height="100%" fill="white"/>',
        *panel(0, "Aliased frames, 540p to 1080p", "dB over bilinear", aliased),
        *panel(410, "Finished pictures, 1080p to 4K", "dB over bicubic", finished),
        f'<text x="425" y="320" fill="#555">milliseconds on one thread, {BACKENDS[backend]}: up and left is better'
        '</text>', "</svg>\n"])


def fill_in(path: Path, sections: dict[str, str]) -> None:
    text = path.read_text()
    for name, body in sections.items():
        found = re.search(f"<!-- {name} -->\n(.*)<!-- /{name} -->", text, re.DOTALL)
        if not found:
            raise SystemExit(f"{path} has no section <!-- {name} -->")
        text = f"{text[:found.start(1)]}\n{body}\n\n{text[found.end(1):]}"
    path.write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path)
    parser.add_argument("--docs", action="store_true")
    arguments = parser.parse_args()
    run = Run(arguments.results)
    sections = {"backends": speed_table(run, HEADLINES, run.backends()), "scaling": scaling_table(run),
                "comparisons": comparison_table(run), "variants": variant_table(run),
                "formats": format_table(run), "errors": error_table(run)}
    print("\n\n".join(sections.values()))
    if arguments.docs:
        fill_in(ROOT / "docs/performance.md", sections)
        fill_in(ROOT / "README.md", {"headline": readme_table(run)})
        (ROOT / "docs/pictures/performance.svg").write_text(chart(run))


if __name__ == "__main__":
    main()
