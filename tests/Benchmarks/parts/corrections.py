"""What --align, --dem and --rayleigh add to the main job."""
import json

from page import Job
from table import memory, slower
from workbench import run


def added(bench, name, flags, aim):
    capture = bench.inputs.nominal()
    corrected, plain = bench.race(bench.command("process", capture, *flags), bench.command("process", capture))
    yield slower(f"{name}, time over `process`", corrected, plain, aim)
    yield memory(corrected, 400)
    return corrected


def require_aligned(bench, capture):
    alignment = json.loads(run(bench.inputs.tool, "info", capture, "--align", "coast", "--json"))["alignment"]
    if not alignment["aligned"]:
        raise RuntimeError(f"{capture} is not aligned, so a refusal would be timed: {alignment}")


def align(bench):
    require_aligned(bench, bench.inputs.nominal())
    cost = yield from added(bench, "`process --align coast`", ["--align", "coast"], 2)
    yield Job.of(bench, "process --align coast", [bench.inputs.nominal()], cost)


def dem(bench):
    for name, model in bench.inputs.height_models().items():
        yield from added(bench, f"`process --dem`, {name}", ["--dem", model], 1.5)


def rayleigh(bench):
    cost = yield from added(bench, "`process --rayleigh`", ["--rayleigh"], 1.5)
    yield Job.of(bench, "process --rayleigh", [bench.inputs.nominal()], cost)
