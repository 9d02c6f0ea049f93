"""Prints the tables of docs/performance.md. scripts/bench builds what it needs and runs it."""

import argparse
import collections
import functools
import itertools
import json
import math
import os
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/release"
TENON = BUILD / "tenon"
PEER, TIME, GENERATE = (BUILD / "bench" / f"tenon_{tool}" for tool in ("peer", "time", "generate"))
RAYS = 200_000
STEP_TRIANGLES = 100_000  # A million would take Open CASCADE over 20 GB.
WRITERS = [".igs", ".g", ".3dm", ".sat", ".step", ".stl", ".obj", ".ply", ".3mf", ".glb", ".wrl"]


def run(*words: object) -> str:
    """Status 1 is a loss that the program reported, which still counts as a run."""
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1):
        raise SystemExit(f"{' '.join(map(str, words))}: {done.stderr}")
    return done.stdout


def figures(*words: object) -> Any:
    return json.loads(run(*words))


def best(seconds: Callable[[], float], runs: int = 5, budget: float = 3) -> float:
    """The least of several runs, or of fewer once the budget is spent."""
    start, times = time.perf_counter(), [seconds()]
    while len(times) < runs and time.perf_counter() - start < budget:
        times.append(seconds())
    return min(times)


def best_in_turn(*jobs: Callable[[], float], runs: int = 25) -> list[float]:
    """The least of each. They take turns, so that a slow spell of the machine falls on all."""
    turns = [[job() for job in jobs] for _ in range(runs)]
    return [min(times) for times in zip(*turns)]


def ratio_in_turn(first: Callable[[], float], second: Callable[[], float], runs: int = 25) -> float:
    slow, quick = best_in_turn(first, second, runs=runs)
    return slow / quick


def process_seconds(*words: object, output: Path | None = None) -> float:
    """An older output is removed first, since the file system is slow to replace one."""
    if output is not None:
        output.unlink(missing_ok=True)
    start = time.perf_counter()
    run(*words)
    return time.perf_counter() - start


def print_row(cells: Iterable[object]) -> None:
    texts = (f"{float(f'{cell:.3g}'):,g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(cells)
    print("|---" * len(cells) + "|")


def write_rays(box: list[float], path: Path) -> None:
    """In random directions, through random points of the box."""
    dice, size = random.Random(1), math.dist(box[:3], box[3:])
    with path.open("w") as out:
        for _ in range(RAYS):
            step = [dice.gauss(0, 1) for _ in range(3)]
            unit = [value / math.hypot(*step) for value in step]
            print(*(dice.uniform(box[k], box[k + 3]) - size * unit[k] for k in range(3)), *unit, file=out)


def ratios(model: Path, scratch: Path) -> list[float]:
    box, rays, stl = figures(TENON, "measure", model, "--json")["box"], scratch / "rays", scratch / "out.stl"
    chord = 2e-4 * math.dist(box[:3], box[3:])
    write_rays(box, rays)

    def trace(threads: int) -> float:
        shoot = (TENON, "shoot", model, "--rays", rays, "--summary", "--json", "--threads", threads)
        return float(figures(*shoot)["trace_seconds"]) / RAYS

    def convert(threads: int) -> float:
        return process_seconds(TENON, "convert", model, stl, "--chord", chord, "--threads", threads, output=stl)

    def load_and_save(threads: int) -> float:
        stl.unlink(missing_ok=True)
        return float(figures(TIME, "convert", model, stl, chord, threads)["seconds"])

    def parse(program: Path) -> float:
        return float(figures(program, "parse", model)["seconds"])

    peer, camera = figures(PEER, "rays", model, rays), figures(TIME, "camera", model)
    one_ray, ray_on_two = best_in_turn(lambda: trace(1), lambda: trace(2), runs=5)
    conversion_on_one, conversion = best_in_turn(lambda: convert(1), lambda: convert(2))
    return [
        peer["embree_seconds"] / one_ray,
        peer["exact_seconds"] / one_ray,
        camera["singly"] / camera["in_beams"],
        best(lambda: process_seconds(PEER, "stl", model, stl, chord, output=stl)) / conversion,
        ratio_in_turn(lambda: parse(PEER), lambda: parse(TIME), runs=9),
        conversion_on_one / conversion,
        ratio_in_turn(lambda: load_and_save(1), lambda: load_and_save(2)),
        one_ray / ray_on_two,
    ]


def print_speed(models: list[Path], scratch: Path) -> None:
    print_heading(
        "model",
        "rays / Embree",
        "rays / Open CASCADE",
        "beams / single rays",
        "conversion / Open CASCADE",
        "parsing / Open CASCADE",
        "2 threads / 1, the command",
        "2 threads / 1, load and save",
        "2 threads / 1, tracing",
    )
    rows = []
    for model in models:
        rows.append(ratios(model, scratch))
        print_row([model.stem, *rows[-1]])
    print_row(["geometric mean", *map(statistics.geometric_mean, zip(*rows))])
    run(GENERATE, "knot", 1, scratch / "knot.igs")
    print_row(["the free-form knot", *ratios(scratch / "knot.igs", scratch)])


def print_threads(scratch: Path) -> None:
    """On files large enough that starting and ending the process count for little."""
    writers = [".stl", ".glb", ".igs", ".sat", ".g"]
    print_heading("2 threads / 1, the command", *writers)
    for kind in ("parts", "loose", "triangles"):
        extension, counts = SAMPLES[kind]
        sample = scratch / f"sample{extension}"
        run(GENERATE, kind, counts[1], sample)
        os.sync()
        cells: list[object] = [f"{kind}, {sample.stat().st_size / 1e6:.0f} MB"]
        for writer in writers:
            output = scratch / f"out{writer}"
            words = (TENON, "convert", sample, output, "--threads")
            one, two = (functools.partial(process_seconds, *words, threads, output=output) for threads in (1, 2))
            cells.append("" if (kind, writer) == ("triangles", ".igs") else ratio_in_turn(one, two, runs=5))
        print_row(cells)


def print_start() -> None:
    jobs = [(TENON, "--version"), (TENON, "info", ROOT / "examples/bracket.igs"), (PEER, "start")]
    print_heading("milliseconds", "`tenon --version`", "`tenon info`", "the peer, doing nothing")
    least = best_in_turn(*(functools.partial(process_seconds, *job) for job in jobs), runs=100)
    print_row(["whole process", *(1e3 * seconds for seconds in least)])


SAMPLES = {
    "parts": (".igs", [24, 240, 2400]),
    "loose": (".igs", [24, 240, 2400]),
    "triangles": (".wrl", [100_000, 1_000_000, 10_000_000]),
    "foam": (".igs", [1000, 10_000, 100_000]),
}


def stage_seconds(sample: Path, outputs: list[Path]) -> dict[str, float]:
    """The best of up to three runs for each stage. A writer sits out the later runs if it is slow, or needs faces that
    are; one that refuses has no figure."""
    least: dict[str, float] = {}
    spent: dict[str, float] = collections.defaultdict(float)
    for _ in range(3):
        found = figures(TIME, "stages", sample, *outputs)
        if found.pop("errors") > 0:
            raise SystemExit(f"something of {sample.name} was lost in writing {[path.name for path in outputs]}")
        for stage, seconds in found.items():
            least[stage] = min(seconds, least.get(stage, math.inf))
            spent[stage] += seconds
        outputs = [path for path in outputs if 0 < spent[path.suffix] < 10]
        outputs = [path for path in outputs if path.suffix in (".igs", ".g") or spent["faces"] < 30]
    return least


def print_scale(kinds: list[str], writers: list[str], sizes: int, scratch: Path) -> None:
    stages = ["read", "heal", "faces", "mesh", *writers]
    print_heading("sample", "count", "MB", "peak / size", *stages)
    for kind in kinds:
        extension, counts = SAMPLES[kind]
        rows = []
        for count in counts[:sizes]:
            sample = scratch / f"sample{extension}"
            run(GENERATE, kind, count, sample)
            os.sync()  # Or the sample would still be going to the disk during the first run.
            wanted = [
                writer for writer in writers if (kind, writer) != ("triangles", ".step") or count <= STEP_TRIANGLES
            ]
            rows.append(stage_seconds(sample, [scratch / f"out{writer}" for writer in wanted]))
            size, peak = sample.stat().st_size, figures(TIME, "load", sample)["peak_bytes"]
            print_row([kind, f"{count:,}", size / 1e6, peak / size, *(rows[-1].get(name, "") for name in stages)])
        steps = ([b[name] / a[name] for a, b in itertools.pairwise(rows) if name in a and name in b] for name in stages)
        print_row([kind, "steepest step", "", "", *(max(ratios, default="") for ratios in steps)])


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    tables = parser.add_subparsers(dest="table", required=True)
    speed = tables.add_parser("speed", help="ratios to the peers, and the time to start")
    speed.add_argument("models", nargs="*", type=Path, default=[ROOT / "examples/bracket.igs"], help="IGES files")
    scale = tables.add_parser("scale", help="seconds for each stage, on generated files of three sizes")
    scale.add_argument("--samples", nargs="+", choices=SAMPLES, default=list(SAMPLES))
    scale.add_argument("--writers", nargs="*", choices=WRITERS, default=WRITERS)
    scale.add_argument("--sizes", type=int, choices=[1, 2, 3], default=3, help="how many, from the smallest")
    arguments = parser.parse_args()
    os.environ["TENON_OCCT"] = str(BUILD / "tenon-occt")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.table == "speed":
            print_speed(arguments.models, Path(folder))
            print_threads(Path(folder))
            print_start()
        else:
            print_scale(arguments.samples, arguments.writers, arguments.sizes, Path(folder))


if __name__ == "__main__":
    main()
