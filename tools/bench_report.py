"""Turns the benchmarks' JSON into tables. With --docs, also rewrites the figures and the chart in the docs."""
import argparse
import json
import re
from dataclasses import dataclass
from pathlib import Path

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
VARIANTS = ["rgb8", "half", "float", "alpha", "hdr", "ratio-1.3", "ratio-3", "odd", "unaligned", "bottom-up", "black",
            "denormal"]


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

    def pairs(self) -> list[tuple[Headline, Result, Result]]:
        found = [(line, self.ours(line.name), self.peer(line.peer)) for line in HEADLINES]
        return [(line, ours, peer) for line, ours, peer in found if ours and peer]


def table(heads: list[str], rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [heads, ["---"] * len(heads), *rows])


def share(ours: Result | None, other: Result | None) -> str:
    return f"{ours.pace_over(other):.2f}" if ours and other else ""


def readme_table(run: Run) -> str:
    shown = {"fsr", "rcas", "joint_bilateral", "depth_aware"}
    rows = [[f"`{line.label}`, {line.job}", f"{ours.ms:.1f} ms", f"{peer.ms:.1f} ms, {line.peer_label()}"]
            for line, ours, peer in run.pairs() if line.name in shown]
    return table([f"one thread, {BACKENDS[run.best]}", "upres", "OpenCV in the same run"], rows)


def backend_table(run: Run) -> str:
    rows = []
    for line in HEADLINES:
        peer = run.peer(line.peer)
        heading = [f"{line.label}, {line.job}", f"{line.peer_label()}, {peer.ms:.1f}" if peer else ""]
        for backend, label in BACKENDS.items():
            if ours := run.ours(line.name, backend=backend):
                ratio = f"{ours.ms / peer.ms:.3g}" if peer else ""
                rows.append([*heading, label, f"{ours.ms:.1f}", f"{ours.pixels / ours.ms / 1000:.0f}", ratio])
                heading = ["", ""]
    against = [f"{share(run.ours(name, backend='sse2'), run.peer(f'lanczos4/{size}'))} from {size}"
               for name, size in (("fsr", "1080p"), ("fsr-1440p", "1440p")) if run.peer(f"lanczos4/{size}")]
    note = f"\n\nAgainst `INTER_LANCZOS4`, fsr on SSE2 takes {' and '.join(against)}." if against else ""
    mobile = [f"{part} on {label}" for backend, label in BACKENDS.items()
              if (part := share(run.ours("fsr-mobile", backend=backend), run.ours("fsr", backend=backend)))]
    note += f"\n\nOf fsr's time, mobile fsr takes {', '.join(mobile)}." if mobile else ""
    return table(["filter", "peer, ms", "backend", "ms", "megapixels/s", "ratio"], rows) + note


def scaling_table(run: Run) -> str:
    rows = []
    for line in HEADLINES:
        if ours := run.ours(line.name):
            small = share(run.ours(line.name, "to-1080p", threads=True), run.ours(line.name, "to-1080p"))
            tenth = run.ours(line.name, "tenth")
            allocations = ours.counters.get("allocations")
            rows.append([f"{line.label}, {line.job}", share(run.ours(line.name, threads=True), ours), small,
                         f"{10 * ours.pace_over(tenth):.1f}" if tenth else "",
                         f"{ours.counters['workspace_bytes'] / 1e6:.2f}",
                         "" if allocations is None else f"{allocations:.0f}"])
    tiny = share(run.ours("fsr", "64x64", threads=True), run.ours("fsr", "64x64"))
    note = f"\n\nAsked for two threads, fsr to 64x64 takes {tiny} of its time with one." if tiny else ""
    return table(["filter", "two threads", "two threads, to 1080p", "ten times the pixels", "workspace, MB",
                  "allocations"], rows) + note


def variant_table(run: Run) -> str:
    names = [line.name for line in HEADLINES if run.ours(line.name, "odd")]
    rows = [[case, *(share(run.ours(name, case), run.ours(name)) for name in names)] for case in VARIANTS]
    wide = []
    for case in ("half", "float"):
        if copy := run.peer(f"memcpy/{case}"):
            times = [run.ours(name, case) for name in ("fsr", "rcas", "bilinear")]
            wide.append([case, f"{copy.ms:.1f}", *(f"{ours.ms:.1f}" if ours else "" for ours in times)])
    return table(["case", *names], rows) + "\n\n" + table(["4K RGBA, ms", "`memcpy`", "fsr", "rcas", "bilinear"], wide)


def error_table(run: Run) -> str:
    rows = []
    for size, names in (("540p", ["joint_bilateral", "side_window"]), ("270p", ["multistep", "multistep-noise"])):
        found = [("bilinear", run.ours("bilinear", f"from-{size}")), *((name, run.ours(name)) for name in names)]
        found += [(f"OpenCV `{name}`", run.peer(f"{name}/{size}"))
                  for name in ("jointBilateralFilter", "guidedFilter", "fastGlobalSmootherFilter")]
        rows += [[size, label, f"{result.ms:.1f}", f"{result.counters['rms_error']:.4f}"]
                 for label, result in found if result]
    return table(["from", "filter", "ms", "RMS error"], rows)


def chart(run: Run) -> str:
    pairs, left, step = run.pairs(), 260, 36
    scale = 330 / max(max(ours.ms, peer.ms) for _, ours, peer in pairs)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="860" height="{44 + step * len(pairs)}" '
             'font-family="sans-serif" font-size="12">', '<rect width="100%" height="100%" fill="white"/>',
             f'<text x="{left}" y="20" font-weight="bold">Milliseconds on one thread, {BACKENDS[run.best]}: '
             'upres in blue, OpenCV in grey</text>']
    for index, (line, ours, peer) in enumerate(pairs):
        top = 34 + step * index
        parts.append(f'<text x="{left - 8}" y="{top + 18}" text-anchor="end">{line.label}, {line.job}</text>')
        for y, ms, colour, note in ((top, ours.ms, "#1f6fd0", ""), (top + 14, peer.ms, "#b0b4ba", line.peer_label())):
            parts.append(f'<rect x="{left}" y="{y}" width="{ms * scale:.0f}" height="13" fill="{colour}"/>'
                         f'<text x="{left + ms * scale + 5:.0f}" y="{y + 11}">{ms:.1f} {note.replace("`", "")}</text>')
    return "\n".join([*parts, "</svg>\n"])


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
    sections = {"backends": backend_table(run), "scaling": scaling_table(run), "variants": variant_table(run),
                "errors": error_table(run)}
    print("\n\n".join(sections.values()))
    if arguments.docs:
        fill_in(ROOT / "docs/performance.md", sections)
        fill_in(ROOT / "README.md", {"headline": readme_table(run)})
        (ROOT / "docs/pictures/performance.svg").write_text(chart(run))


if __name__ == "__main__":
    main()
