"""The time and memory of whole processes, and of the plain copy that none of them can beat."""
import json
import os
import shutil
import statistics
import subprocess
import time
from collections import namedtuple
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
KERNEL_TIMER = ROOT / "artifacts" / "bin" / "Pushbroom.Benchmarks" / "release" / "Pushbroom.Benchmarks"

Cost = namedtuple("Cost", "seconds peak_mb written_mb largest_file_mb")


def run(*words):
    """What a command prints. It may use all cores."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    words = [str(word) for word in words]
    finished = subprocess.run(words, env=environment, capture_output=True, text=True)
    if finished.returncode != 0:
        raise RuntimeError(f"{' '.join(words)}\nended with code {finished.returncode}:\n{finished.stderr}")
    return finished.stdout


def files_in(path):
    return [file for file in path.rglob("*") if file.is_file()] if path.is_dir() else [path]


class Workbench:
    def __init__(self, inputs, scratch, runs):
        self.inputs = inputs
        self.scratch = scratch
        self.runs = runs
        self.output = scratch / "output"

    def command(self, *words, output=""):
        """A calibrated run of pushbroom that writes into the output folder."""
        return [self.inputs.tool, *words, "--calibration", self.inputs.calibration(), "-o", self.output / output]

    def result(self, *words, output=""):
        """The JSON that such a run prints. Its files stay until the next measurement."""
        return json.loads(run(*self.command(*words, "--json", output=output)))

    def race(self, *commands, most_runs=None):
        """The median time and the highest peak of each command. They run in turn, with their inputs in the page cache."""
        self._read({word for command in commands for word in command if self.inputs.holds(word)})
        runs = min(self.runs, most_runs or self.runs)
        rounds = [[self._measure(command) for command in commands] for _ in range(runs)]
        return [
            costs[0]._replace(seconds=statistics.median(cost.seconds for cost in costs),
                              peak_mb=max(cost.peak_mb for cost in costs))
            for costs in zip(*rounds)
        ]

    def floor_seconds(self, sources, written_mb):
        """How long one thread takes to read these files and write so much, with no work in between."""
        def copy():
            megabyte, path = bytes(10**6), self.scratch / "copy"
            start = time.perf_counter()
            self._read(sources)
            with open(path, "wb", buffering=0) as file:
                for _ in range(round(written_mb)):
                    file.write(megabyte)
            seconds = time.perf_counter() - start
            path.unlink()
            return seconds

        return statistics.median(copy() for _ in range(self.runs))

    def kernel_seconds(self, *sources):
        """Kernel name -> its seconds, and those of a copy of its values."""
        return json.loads(run(KERNEL_TIMER, self.runs, *sources))

    @staticmethod
    def _read(sources):
        buffer = bytearray(2**20)
        for path in (file for source in sources for file in files_in(source)):
            with open(path, "rb", buffering=0) as file:
                while file.readinto(buffer):
                    pass

    def _measure(self, command):
        shutil.rmtree(self.output, ignore_errors=True)
        self.output.mkdir()
        peak_kb = self.scratch / "peak"
        start = time.perf_counter()
        run("/usr/bin/time", "-f", "%M", "-o", peak_kb, *command)
        seconds = time.perf_counter() - start
        sizes_mb = [path.stat().st_size / 1e6 for path in files_in(self.output)]
        shutil.rmtree(self.output)
        return Cost(seconds, int(peak_kb.read_text()) / 1024, sum(sizes_mb), max(sizes_mb, default=0))
