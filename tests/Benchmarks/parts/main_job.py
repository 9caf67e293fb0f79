"""`process` on one nominal capture beside NumPy, and on a batch of them."""
import os

from page import Job
from rivals import numpy_job
from table import at_most, faster, memory, over_floor, slower

BATCH = 20


def process(bench):
    capture = bench.inputs.nominal()
    for compress, name, aim in [("deflate", "process", 13), ("none", "process --compress none", 4.5)]:
        rival = numpy_job.command(capture, bench.inputs.calibration(), bench.output, compress)
        ours, numpy = bench.race(bench.command("process", capture, "--compress", compress), rival)
        job = Job.of(bench, name, [capture], ours, "NumPy", numpy)
        yield faster(f"`{name}`, speed over NumPy", ours, numpy, aim)
        yield from (job, over_floor(job), memory(ours, 220))
        sizes = f"{ours.largest_file_mb:.0f} MB against {numpy.largest_file_mb:.0f} MB"
        yield at_most("… file size over NumPy's", sizes, ours.largest_file_mb / numpy.largest_file_mb, 1.12)

    two, one = bench.race(*(bench.command("process", capture, "--threads", threads) for threads in (2, 1)))
    yield faster("`process`, two threads over one", two, one, 1.7)


def batch(bench):
    """One capture under many names."""
    links = [bench.scratch / f"capture-{number:02}-l1a.nc" for number in range(BATCH)]
    for link in links:
        os.link(bench.inputs.nominal(), link)
    one, = bench.race(bench.command("process", links[0]))
    few, = bench.race(bench.command("process", *links[:5]), most_runs=1)
    many, = bench.race(bench.command("process", *links), most_runs=3)
    each = many._replace(seconds=many.seconds / BATCH, written_mb=many.written_mb / BATCH)
    yield slower(f"each of {BATCH} captures in a batch, time over one alone", each, one, 0.7)
    yield Job.of(bench, f"process, each of {BATCH}", links[:1], each)
    peaks = f"{many.peak_mb:.0f} MB against {few.peak_mb:.0f} MB"
    yield at_most("… peak memory over that of 5", peaks, many.peak_mb / few.peak_mb, 1.1)
