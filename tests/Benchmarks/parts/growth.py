"""Ten times the lines may take ten times as long, with a fifth to spare for chance, and must fit the usual memory."""
import json

from parts.corrections import require_aligned
from parts.stacks import require_stacked
from table import at_most, row, slower

MAP = ["--bands", "20:28", "--resolution", 120]


def grown(bench, name, command_for, most_mb=400):
    short, long = (command_for(*bench.inputs.strips(times)) for times in (1, 10))
    once, tenfold = bench.race(short, long, most_runs=2)
    yield slower(f"`{name}` at ten times the lines, time", tenfold, once, 12)
    peaks = f"{tenfold.peak_mb:.0f} MB against {once.peak_mb:.0f} MB"
    yield at_most("… peak memory", peaks, tenfold.peak_mb, most_mb, " MB")


def cells(bench, times):
    grid = bench.result("mosaic", bench.inputs.strips(times)[0], *MAP, output="map.tif")
    return grid["width"] * grid["height"]


def write_area(path):
    """Wider and longer than any of the strips, so that a spectrum is of all their pixels."""
    ring = [[-20, 45], [40, 45], [40, 80], [-20, 80], [-20, 45]]
    path.write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    return path


def growth(bench):
    for times in (1, 10):
        require_aligned(bench, bench.inputs.strips(times)[0])
        require_stacked(bench, bench.inputs.strips(times))

    area = write_area(bench.scratch / "area.geojson")
    yield from grown(bench, "process", lambda first, _: bench.command("process", first))
    yield from grown(bench, "process --align coast", lambda first, _: bench.command("process", first, "--align", "coast"))
    yield from grown(bench, "stack", lambda *pair: bench.command("stack", *pair), most_mb=500)
    yield from grown(bench, "spectrum --area", lambda first, _: bench.command("spectrum", first, "--area", area, output="a.csv"))
    yield from grown(bench, "mosaic", lambda first, _: bench.command("mosaic", first, *MAP, output="map.tif"))

    # The grid around a slanting scan grows faster than its lines.
    yield row("… cells", "", cells(bench, 10) / cells(bench, 1))
