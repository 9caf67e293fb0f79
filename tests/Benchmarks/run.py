"""Measures Pushbroom on simulated captures and prints a table of figures and aims. Run nothing else meanwhile."""
import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

# Kernels are compared on one thread, which must be said before NumPy loads. Whole processes run without this limit.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import page  # noqa: E402
import table  # noqa: E402
from inputs import NOMINAL_LINES, Inputs  # noqa: E402
from parts import commands, corrections, downlink, growth, kernels, main_job, maps, rounding, stacks  # noqa: E402
from workbench import ROOT, Workbench  # noqa: E402

PARTS = {
    "process": main_job.process,
    "batch": main_job.batch,
    "downlink": downlink.downlink,
    "align": corrections.align,
    "dem": corrections.dem,
    "rayleigh": corrections.rayleigh,
    "stack": stacks.stack,
    "pairs": stacks.pairs,
    "map": maps.all_bands,
    "kernels": kernels.kernels,
    "growth": growth.growth,
    "commands": commands.commands,
    "rounding": rounding.rounding,
}


def arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; default: all")
    parser.add_argument("--runs", type=int, default=5, help="of each command and kernel; the slowest get fewer")
    parser.add_argument("--lines", type=int, default=NOMINAL_LINES, help="of a capture; fewer only show that the parts work")
    parser.add_argument("--tool", type=Path, default=ROOT / "bin" / "pushbroom", help="the pushbroom to measure")
    parser.add_argument("--cache", type=Path, default=Path(tempfile.gettempdir(), "pushbroom-benchmarks"),
                        help="keeps the inputs and the latest figures; delete it when the simulator changes")
    parser.add_argument("--prepare", action="store_true", help="only make the inputs")
    parser.add_argument("--page", action="store_true",
                        help="measure only the parts named, then put the latest figures into docs/performance.md")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"there is no part named {', '.join(sorted(unknown))}")
    if given.runs < 1:
        parser.error("--runs must be at least 1")
    if given.page and given.lines != NOMINAL_LINES:
        parser.error("the page shows only captures of full length")
    return given


def measure(name, bench, figures):
    start, jobs = time.perf_counter(), []
    for result in PARTS[name](bench):
        if isinstance(result, page.Job):
            jobs.append(result)
        else:
            print(result, flush=True)
    figures.save(name, jobs)
    print(f"({name} took {time.perf_counter() - start:.0f} s)", file=sys.stderr)


def main():
    given = arguments()
    folder = given.cache.resolve() / f"{given.lines}-lines"
    inputs = Inputs(given.tool.resolve(), folder, given.lines)
    if given.prepare:
        inputs.make_all()
        return

    figures = page.Figures(folder / "figures")
    if names := given.parts or ([] if given.page else PARTS):
        print(table.HEADER)
    for name in names:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            measure(name, Workbench(inputs, Path(scratch), given.runs), figures)
    if given.page:
        page.rewrite(ROOT / "docs" / "performance.md", figures.load(PARTS))


if __name__ == "__main__":
    main()
