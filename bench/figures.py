"""Prints the tables of docs/performance.md. scripts/bench builds what it needs and runs it."""

import argparse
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


def process_seconds(*words: object, runs: int = 5) -> float:
    def once() -> float:
        start = time.perf_counter()
        run(*words)
        return time.perf_counter() - start

    return best(once, runs)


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
        return best(lambda: float(figures(*shoot)["trace_seconds"]) / RAYS)

    def convert(threads: int) -> float:
        return process_seconds(TENON, "convert", model, stl, "--chord", chord, "--threads", threads)

    def parse(program: Path) -> float:
        return best(lambda: float(figures(program, "parse", model)["seconds"]))

    peer, camera = figures(PEER, "rays", model, rays), figures(TIME, "camera", model)
    one_ray, conversion = trace(1), convert(2)
    return [
        peer["embree_seconds"] / one_ray,
        peer["exact_seconds"] / one_ray,
        camera["singly"] / camera["in_beams"],
        process_seconds(PEER, "stl", model, stl, chord) / conversion,
        parse(PEER) / parse(TIME),
        convert(1) / conversion,
        one_ray / trace(2),
    ]


def print_speed(models: list[Path], scratch: Path) -> None:
    print_heading(
        "model",
        "rays / Embree",
        "rays / Open CASCADE",
        "beams / single rays",
        "conversion / Open CASCADE",
        "parsing / Open CASCADE",
        "2 threads / 1, converting",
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
    print_heading("seconds to STL", "1 thread", "2 threads", "2 threads / 1")
    sample, stl = scratch / "sample.igs", scratch / "out.stl"
    for kind in ("parts", "loose"):
        run(GENERATE, kind, 240, sample)
        os.sync()
        turns = [
            [process_seconds(TENON, "convert", sample, stl, "--threads", n, runs=1) for n in (1, 2)] for _ in range(5)
        ]
        one, two = map(min, zip(*turns))
        print_row([f"{kind}, {sample.stat().st_size / 1e6:.0f} MB", one, two, one / two])


def print_start() -> None:
    jobs = [(TENON, "--version"), (TENON, "info", ROOT / "examples/bracket.igs"), (PEER, "start")]
    print_heading("milliseconds", "`tenon --version`", "`tenon info`", "the peer, doing nothing")
    print_row(["whole process", *(1e3 * process_seconds(*job, runs=30) for job in jobs)])


SAMPLES = {
    "parts": (".igs", [24, 240, 2400]),
    "loose": (".igs", [24, 240, 2400]),
    "triangles": (".wrl", [100_000, 1_000_000, 10_000_000]),
    "foam": (".igs", [1000, 10_000, 100_000]),
}


def print_scale(kinds: list[str], writers: list[str], sizes: int, scratch: Path) -> None:
    print_heading("sample", "count", "MB", "peak / size", "read", "heal", *writers)
    for kind in kinds:
        extension, counts = SAMPLES[kind]
        for count in counts[:sizes]:
            sample = scratch / f"sample{extension}"
            run(GENERATE, kind, count, sample)
            size, outputs = sample.stat().st_size, [scratch / f"out{writer}" for writer in writers]
            os.sync()  # Or the sample would still be going to the disk during the first run.
            start, runs = time.perf_counter(), [figures(TIME, "stages", sample, *outputs)]
            while len(runs) < 3 and time.perf_counter() - start < 15:
                runs.append(figures(TIME, "stages", sample, *outputs))
            stages = (min(one[stage] for one in runs) for stage in ["read", "heal", *writers])
            print_row([kind, f"{count:,}", size / 1e6, figures(TIME, "load", sample)["peak_bytes"] / size, *stages])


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
