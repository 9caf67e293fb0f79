"""Keeps each job's latest figures, and writes them into the manual's page as a table and a chart."""
import json
import os
import platform
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import gdal

import chart
from table import rounded

FIGURES = re.compile(r"(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)", re.S)


class Job(NamedTuple):
    name: str
    seconds: float
    peak_mb: float
    floor_seconds: float
    peer: str | None
    peer_seconds: float | None

    @classmethod
    def of(cls, bench, name, sources, cost, peer=None, peer_cost=None):
        floor_seconds = bench.floor_seconds(sources, cost.written_mb)
        return cls(name, cost.seconds, cost.peak_mb, floor_seconds, peer, peer_cost.seconds if peer else None)


class Figures:
    """A file for each part, so that one part can be measured again without the others."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(exist_ok=True)

    def save(self, part, jobs):
        (self.folder / f"{part}.json").write_text(json.dumps(jobs))

    def load(self, parts):
        paths = [self.folder / f"{part}.json" for part in parts]
        return [Job(*fields) for path in paths if path.exists() for fields in json.loads(path.read_text())]


def table(jobs):
    lines = ["| job | seconds | peak MB | peer, seconds | floor, seconds |", "|---|--:|--:|--:|--:|"]
    for job in jobs:
        command, comma, remark = job.name.partition(",")
        peer = f"{job.peer} {rounded(job.peer_seconds)}" if job.peer else ""
        cells = [f"`{command}`{comma}{remark}", rounded(job.seconds), f"{job.peak_mb:.0f}", peer, rounded(job.floor_seconds)]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def machine():
    named = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = named[1] if named else platform.machine()
    return (f"Measured on {len(os.sched_getaffinity(0))} cores ({processor}) under Linux, "
            f"with NumPy {np.__version__} and GDAL {gdal.__version__}.")


def rewrite(page, jobs):
    raced = [job for job in jobs if job.peer]
    if not raced:
        raise SystemExit("There is nothing to chart yet. Measure the part 'process' or 'map' first.")

    picture = page.parent / "pictures" / "performance.svg"
    picture.parent.mkdir(exist_ok=True)
    picture.write_text(chart.draw(raced))
    link = f"![Seconds of Pushbroom, its peer and a plain copy]({picture.relative_to(page.parent)})"
    page.write_text(FIGURES.sub(lambda _: f"{table(jobs)}\n\n{link}\n\n{machine()}\n", page.read_text()))
