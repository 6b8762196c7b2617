"""Models the kernels' loops on CPUs that this machine is not, with llvm-mca. scripts/model-loops runs it.

A call is traced under qemu, and the trace is cut into the paths that its loops took. llvm-mca gives each path's cycles,
and the trace how often it ran. The model has no cache misses and no mispredicted branches. "Spills" are the vectors
that an iteration stores to the stack, and "reloads" those that it reads there. qemu has no AVX-512, so those loops are
only read from the functions that were hot with AVX2, and their cycles are of an iteration that takes every branch.
"""
import argparse
import json
import os
import re
import subprocess
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

CASES = {
    "neural": "neural(colour, large_colour)",
    "neural-1.5x": "neural(two_thirds, large_colour)",
    "fsr": "fsr(colour, large_colour)",
    "fsr-1.5x": "fsr(two_thirds, large_colour)",
    "rcas": "rcas(guide, large_colour)",
    "bilinear": "bilinear(colour, large_colour)",
    "joint_bilateral": "joint_bilateral(signal, {guide}, large_signal)",
    "multistep-noise": "[&] { MultistepOptions noisy; noisy.noise = 0.02F; "
                       "return multistep(signal, {guide}, large_signal, noisy); }()",
    "side_window": "side_window(signal, {guide}, large_signal)",
    "depth_aware": "depth_aware(signal, {depth}, {}, large_signal)",
    "depth_aware_noisy": "depth_aware_noisy(signal, {depth}, {}, large_signal)",
}

LEAST_SHARE_SHOWN = 0.02  # of a call's instructions; smaller loops are summed as "the rest"
MOST_PATHS_MODELLED = 150  # the remaining ones are taken to cost as much an instruction


@dataclass(frozen=True)
class Target:
    compiler: str
    emulator: tuple[str, ...]
    triple: str
    cpus: tuple[str, ...]


TARGETS = {
    "avx2": Target("g++", ("qemu-x86_64", "-cpu", "max"), "x86_64",
                   ("sapphirerapids", "alderlake", "skylake", "znver3")),
    # A CPU without SVE, or the C library's memcpy would use instructions that apple-m1 lacks.
    "neon": Target("aarch64-linux-gnu-g++", ("qemu-aarch64", "-cpu", "neoverse-n1"), "aarch64",
                   ("neoverse-v1", "apple-m1")),
}
AVX512_CPUS = ("sapphirerapids", "skylake-avx512", "znver4")

Addresses = tuple[int, ...]


def run(*words: object, text: Optional[str] = None) -> str:
    done = subprocess.run([str(word) for word in words], input=text, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"model-loops: {words[0]} exited with {done.returncode}:\n{done.stderr[-4000:]}")
    return done.stdout


class Program:
    """One case, built and disassembled."""

    def __init__(self, target: Target, include: Path, call: str, folder: Path) -> None:
        self.target = target
        self.path = folder / "program"
        launcher = os.environ.get("CMAKE_CXX_COMPILER_LAUNCHER", "").split()
        run(*launcher, target.compiler, "-std=c++17", "-O2", "-g1", "-DNDEBUG", f"-DCALL={call}", "-I", include,
            "-isystem", folder / "glm", "-c", Path(__file__).with_suffix(".cpp"), "-o", folder / "program.o")
        run(target.compiler, "-static", "-pthread", folder / "program.o", "-o", self.path)
        self.text: dict[int, str] = {}
        self.function: dict[int, str] = {}
        self.starts: dict[str, int] = {}
        name = ""
        for line in run("llvm-objdump-19", "-d", "--no-show-raw-insn", self.path).splitlines():
            if found := re.fullmatch(r"([0-9a-f]+) <(.*)>:", line):
                name = found[2]
                self.starts[name] = int(found[1], 16)
            elif found := re.match(r" *([0-9a-f]+):\s+(.*?)\s*(<.*|// .*|# .*)?$", line):
                self.text[int(found[1], 16)] = found[2]
                self.function[int(found[1], 16)] = name
        self.framed = {self.function[at] for at, text in self.text.items() if text.endswith("%rsp, %rbp")}

    def trace(self, backend: str) -> tuple[list[Addresses], int]:
        """The basic blocks that the call ran, in order, and the pixels that it wrote."""
        log = self.path.with_suffix(".log")
        ran, pixels = run(*self.target.emulator, "-d", "in_asm,exec,nochain", "-D", log, self.path).split()[-2:]
        if ran != backend:
            sys.exit(f"model-loops: qemu ran {ran}, not {backend}")
        text = log.read_text()
        log.unlink()
        entries = [int(at, 16) for at in re.findall(r"^Trace .*?\[\w+/(\w+)/", text, re.MULTILINE)]
        entries = entries[entries.index(self.starts["trace_begins"]):entries.index(self.starts["trace_ends"])]

        # qemu's blocks overlap where one runs on into a loop, so each is cut wherever another starts.
        starts = set(entries)
        pieces: dict[int, list[Addresses]] = {}
        for listing in re.findall(r"^IN:.*\n((?:0x.*\n)+)", text, re.MULTILINE):
            addresses = [at for word in re.findall(r"^0x(\w+):", listing, re.MULTILINE)
                         if (at := int(word, 16)) in self.text]
            cuts = [i for i, at in enumerate(addresses) if i == 0 or at in starts] + [len(addresses)]
            pieces[int(listing.split(":")[0], 16)] = [tuple(addresses[a:b]) for a, b in zip(cuts, cuts[1:])]
        # The `rep stos` of memset is traced once for each byte.
        blocks = [block for entry in entries for block in pieces[entry] if not self.text[block[0]].startswith("rep")]
        return blocks, int(pixels)

    def cycles(self, paths: list[Addresses], cpu: str) -> list[float]:
        """Of one turn of each path, when it repeats."""
        def modelled(at: int) -> str:
            text = self.text[at]
            if re.match(r"(call|ret|bl\b|blr|jmp|b\s|nop|data16|endbr)", text):
                return ""  # llvm-mca takes a call for 100 cycles, and the path already holds the callee
            return re.sub(r"0x\w+$", ".", text) if re.match(r"(j|b\.|[ct]bn?z|adrp?\s)", text) else text

        regions = "".join("# LLVM-MCA-BEGIN\n" + "\n".join(map(modelled, path)) + "\nnop\n# LLVM-MCA-END\n"
                          for path in paths)
        turns = 12
        report = run("llvm-mca-19", f"-mtriple={self.target.triple}", f"-mcpu={cpu}", f"-iterations={turns}",
                     "-all-views=false", "-summary-view", "-skip-unsupported-instructions=lack-sched", text=regions)
        return [int(total) / turns for total in re.findall(r"Total Cycles: +(\d+)", report)]

    def stack_traffic(self, path: Addresses) -> tuple[int, int]:
        """The vectors that the path stores to the stack, and those that it loads from there."""
        stores = loads = 0
        for at in path:
            text = self.text[at]
            stack = r"\(%r[sb]p\)" if self.function[at] in self.framed else r"\(%rsp\)"
            if found := re.match(r"(st|ld)u?([rp])\s+q.*\[(sp|x29)", text):
                count, is_store = 2 if found[2] == "p" else 1, found[1] == "st"
            else:
                count, is_store = int(bool(re.search(stack, text) and re.search("%[yz]mm", text))), text.endswith(")")
            stores, loads = stores + count * is_store, loads + count * (not is_store)
        return stores, loads

    def label(self, path: Addresses) -> str:
        """The innermost function, inlined or not, that holds most of the path, and the line where most of it is."""
        report = run("llvm-symbolizer-19", "--output-style=JSON", "--functions=short", f"--obj={self.path}",
                     *map(hex, path[::len(path) // 100 + 1]))
        stacks = [entry["Symbol"][::-1] for entry in json.loads(report)]
        label, least = self.function[path[0]][:40], len(stacks) * 0.6
        for depth in range(max(map(len, stacks))):
            places = [(Path(stack[depth]["FileName"]).name, stack[depth]["FunctionName"].partition("<")[0],
                       stack[depth]["Line"]) for stack in stacks if len(stack) > depth]
            (file, name), count = Counter(place[:2] for place in places).most_common(1)[0]
            if count < least:
                break
            line = Counter(place[2] for place in places if place[:2] == (file, name)).most_common(1)[0][0]
            label = f"{file}:{line} {name}" if file else label
        return label

    def avx512_loops(self, avx2_function: str) -> Iterator[Addresses]:
        """The innermost loops of any size in the function's twin."""
        name = avx2_function.replace("4avx2", "6avx512")
        body = [at for at, function in self.function.items() if function == name != avx2_function]
        loops = [tuple(inside for inside in body if int(found[1], 16) <= inside <= at) for at in body
                 if (found := re.fullmatch(r"j(?!mp)\w+\s+0x(\w+)", self.text[at]))]
        loops = [loop for loop in loops if sum("%zmm" in self.text[at] for at in loop) >= 16]
        return (loop for loop in loops if not any(set(other) < set(loop) for other in loops))


def paths_in(blocks: list[Addresses]) -> Counter[Addresses]:
    """Cuts a path out of the trace whenever a block comes round again, so that each instruction is in just one."""
    paths: Counter[tuple[Addresses, ...]] = Counter()
    walk: dict[int, Addresses] = {}
    for block in blocks:
        if block[0] in walk:
            path = [walk.popitem()[1]]
            while path[-1][0] != block[0]:
                path.append(walk.popitem()[1])
            paths[tuple(reversed(path))] += 1
        walk[block[0]] = block
    paths[tuple(walk.values())] += 1
    return Counter({sum(path, ()): count for path, count in paths.items()})


def print_row(label: str, *cells: object) -> None:
    print(f"{label:<52.52}", *(f"{cell:>14.2f}" if isinstance(cell, float) else f"{cell!s:>14}" for cell in cells))


def report(program: Program, backend: str, title: str) -> list[float]:
    """Prints a table of the loops, and returns the call's cycles a pixel on each CPU."""
    blocks, pixels = program.trace(backend)
    counts = paths_in(blocks)
    work = Counter({path: count * len(path) for path, count in counts.items()})
    total = sum(work.values())
    paths = [path for path, _ in work.most_common(MOST_PATHS_MODELLED)]
    cycles = [dict(zip(paths, program.cycles(paths, cpu))) for cpu in program.target.cpus]

    def cycles_a_pixel(chosen: list[Addresses]) -> list[float]:
        return [sum(of_cpu[path] * counts[path] for path in chosen) / pixels for of_cpu in cycles]

    loops = defaultdict(list)
    for path in paths:
        loops[path[0]].append(path)
    hot = [loop for loop in loops.values() if sum(work[path] for path in loop) >= LEAST_SHARE_SHOWN * total]
    print_row(f"{title}, {backend}: cycles a pixel", *program.target.cpus, "instructions", "pixels a turn",
              "spills/reloads")
    for loop in hot:
        print_row("  " + program.label(loop[0]), *cycles_a_pixel(loop), len(loop[0]),
                  f"{pixels / sum(counts[path] for path in loop):.1f}", "{}/{}".format(*program.stack_traffic(loop[0])))
    whole = [figure * total / sum(work[path] for path in paths) for figure in cycles_a_pixel(paths)]
    shown = cycles_a_pixel([path for loop in hot for path in loop])
    print_row("  the rest", *(of_all - of_shown for of_all, of_shown in zip(whole, shown)))
    print_row("  in all", *whole)

    twins = [loop for name in dict.fromkeys(program.function[loop[0][0]] for loop in hot)
             for loop in program.avx512_loops(name)]
    wide = {program.label(loop): loop for loop in sorted(twins, key=len)}  # of a loop's variants, the longest
    if wide:
        print_row(f"{title}, avx512: cycles a turn", *AVX512_CPUS, "instructions", "spills/reloads")
        turns = [program.cycles(list(wide.values()), cpu) for cpu in AVX512_CPUS]
        for i, (label, path) in enumerate(wide.items()):
            print_row("  " + label, *(of_cpu[i] for of_cpu in turns), len(path),
                      "{}/{}".format(*program.stack_traffic(path)))
    return whole


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="for scratch files; holds glm/glm")
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"from {', '.join(CASES)}; default: all")
    parser.add_argument("--only", choices=TARGETS, help="one instruction set; avx2 brings avx512")
    parser.add_argument("--beside", type=Path, metavar="INCLUDE", help="other headers to compare with")
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"no case is called {unknown.pop()}: pick from {', '.join(CASES)}")
    include = Path(__file__).resolve().parents[1] / "include"
    for case in arguments.cases or CASES:
        for backend in [arguments.only] if arguments.only else TARGETS:
            def model(headers: Path, title: str) -> list[float]:
                return report(Program(TARGETS[backend], headers, CASES[case], arguments.folder), backend, title)

            now = model(include, case)
            if arguments.beside and ("neural" not in case or (arguments.beside / "upres/neural.hpp").exists()):
                before = model(arguments.beside, f"{case} before")
                print_row(f"{case}, {backend}: now / before", *(a / b for a, b in zip(now, before)))
            print(flush=True)


if __name__ == "__main__":
    main()
