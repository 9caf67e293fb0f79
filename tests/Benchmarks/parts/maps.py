"""A map of all the bands of a nominal capture, beside `process` and beside gdalwarp."""
from page import Job
from rivals import gdalwarp
from table import faster, memory, over_floor, slower


def warp_command(bench, capture):
    bench.result("process", capture)
    swath = gdalwarp.write_swath(next(bench.output.glob("*-l1c.nc")), bench.scratch)
    crs = bench.result("mosaic", capture, "--bands", 50, output="grid.tif")["crs"]
    return gdalwarp.command(swath, bench.output / "grid.tif", crs, bench.output / "warped.tif")


def all_bands(bench):
    capture = bench.inputs.nominal()
    ours, plain = bench.race(
        bench.command("mosaic", capture, "--bands", "0:120", output="map.tif"), bench.command("process", capture), most_runs=3)
    yield slower("`mosaic` of 120 bands, time over `process`", ours, plain, 8)
    yield memory(ours, 400)

    peer, = bench.race(warp_command(bench, capture), most_runs=1)
    job = Job.of(bench, "mosaic, all bands", [capture], ours, "gdalwarp", peer)
    yield from (job, over_floor(job), faster("… speed over `gdalwarp`", ours, peer, 5))
