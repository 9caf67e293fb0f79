"""Simulated captures to measure on, and the timing of whole processes."""
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from collections import namedtuple
from pathlib import Path

import baseline
import make_capture

Cost = namedtuple("Cost", "seconds peak_mb written_mb")


class Workbench:
    def __init__(self, root, scratch):
        self.pushbroom = root / "bin" / "pushbroom"
        self.kernel_timer = root / "artifacts" / "bin" / "Pushbroom.Benchmarks" / "release" / "Pushbroom.Benchmarks"
        self.calibration = root.parent / "shared" / "data" / "hypso1-calibration"
        self.orbit = root / "testdata" / "planning" / "example.tle"
        self.scratch = scratch
        self.output = scratch / "output"

    def captures(self, scenario, lines=None):
        """The L1A files of a scenario. They are slow to make, so they are kept between runs."""
        folder = Path(tempfile.gettempdir(), "pushbroom-benchmark-captures", f"{scenario}-{lines}")
        if not folder.exists():
            unfinished = folder.with_suffix(".partial")
            make_capture.make(scenario, unfinished, lines=lines)
            unfinished.rename(folder)
        return sorted(folder.glob("*-l1a.nc"))

    def command(self, *words, output=""):
        """A calibrated run of pushbroom that writes into the output folder."""
        return [self.pushbroom, *words, "--calibration", self.calibration, "-o", self.output / output]

    def numpy_baseline(self, *words):
        return [baseline.__file__, *words, "-o", self.output]

    def race(self, *commands, runs=5):
        """The median time and the highest peak of each command. They run in turn, after a round that warms the page cache."""
        rounds = [[self.measure(command) for command in commands] for _ in range(runs + 1)][1:]
        return [
            Cost(statistics.median(cost.seconds for cost in costs), max(cost.peak_mb for cost in costs), costs[0].written_mb)
            for costs in zip(*rounds)
        ]

    def measure(self, command):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
        environment["PYTHONDONTWRITEBYTECODE"] = "1"
        peak_kb = self.scratch / "peak"
        timed = ["/usr/bin/time", "-f", "%M", "-o", peak_kb, *map(str, command)]
        start = time.perf_counter()
        run = subprocess.run(timed, env=environment, capture_output=True)
        seconds = time.perf_counter() - start
        if run.returncode != 0:
            raise RuntimeError(run.stderr.decode())
        written = sum(path.stat().st_size for path in self.output.glob("*.nc"))
        shutil.rmtree(self.output, ignore_errors=True)
        return Cost(seconds, int(peak_kb.read_text()) / 1024, written / 1e6)
