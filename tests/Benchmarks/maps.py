"""Maps: all the bands of a nominal capture beside `process` and beside gdalwarp, and how a map's cost grows with its lines."""
import json
import shutil
import subprocess

import netCDF4
import numpy as np
from osgeo import gdal, osr

from measurements import against, at_least, at_most, lengthened, memory, row


def result(bench, *words, output=""):
    command = [*map(str, bench.command(*words, "--json", output=output))]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def write_planes(path, planes):
    kind = gdal.GDT_Float64 if planes.dtype == np.float64 else gdal.GDT_Float32
    file = gdal.GetDriverByName("GTiff").Create(str(path), *planes.shape[::-1], kind, ["INTERLEAVE=BAND"])
    file.WriteArray(planes)
    return file


def swath_for_gdal(bench, capture):
    """The radiance as GDAL reads it fastest: calibrated already, uncompressed, band by band, with each pixel's place."""
    result(bench, "process", capture)
    swath, places = bench.scratch / "swath.tif", bench.scratch / "places.tif"
    with netCDF4.Dataset(bench.output / "nominal-l1c.nc") as product:
        write_planes(places, np.array([product[f"navigation/{name}"][:] for name in ("longitude", "latitude")], "f8"))
        file = write_planes(swath, np.ascontiguousarray(product["products/Lt"][:].filled(np.nan).transpose(2, 0, 1)))
    file.SetMetadata(
        dict(X_DATASET=str(places), X_BAND="1", Y_DATASET=str(places), Y_BAND="2", SRS=osr.SRS_WKT_WGS84_LAT_LONG,
             PIXEL_OFFSET="0", LINE_OFFSET="0", PIXEL_STEP="1", LINE_STEP="1", GEOREFERENCING_CONVENTION="PIXEL_CENTER"),
        "GEOLOCATION")
    return swath


def gdalwarp(bench, capture):
    """Onto our grid, on all cores, with our resampling, tiles and predictor, and deflate at its fastest."""
    crs = result(bench, "mosaic", capture, "--bands", 50, output="grid.tif")["crs"]
    grid = gdal.Info(str(bench.output / "grid.tif"), format="json")
    corners = grid["cornerCoordinates"]
    swath = swath_for_gdal(bench, capture)
    shutil.rmtree(bench.output)
    creation = ["TILED=YES", "INTERLEAVE=BAND", "COMPRESS=DEFLATE", "PREDICTOR=3", "ZLEVEL=1", "NUM_THREADS=ALL_CPUS"]

    # It writes into the output folder, which is removed after each run, outside the time that is measured.
    return ["sh", "-c", 'mkdir -p "$0" && exec gdalwarp "$@"', bench.output,
            "-q", "-geoloc", "-r", "bilinear", "-multi", "-wo", "NUM_THREADS=ALL_CPUS", "-wm", 500, "-dstnodata", "nan",
            "-t_srs", crs, "-te", *corners["lowerLeft"], *corners["upperRight"], "-ts", *grid["size"],
            *(word for option in creation for word in ("-co", option)), swath, bench.output / "warped.tif"]


def all_bands(bench, capture):
    mosaic = bench.command("mosaic", capture, "--bands", "all", output="map.tif")
    ours, plain = bench.race(mosaic, bench.command("process", capture), runs=3)
    yield at_most("`mosaic` of 120 bands, time over `process`", against(ours, plain), ours.seconds / plain.seconds, 8)
    yield memory(ours, 400)
    ours, peer = bench.race(mosaic, gdalwarp(bench, capture), runs=3)
    yield at_least("… speed over `gdalwarp`", against(ours, peer), peer.seconds / ours.seconds, 5)


def growth(bench, capture):
    """The grid around a slanting scan grows faster than its lines, so its cells are counted too."""
    words = ["--bands", "20:28", "--resolution", 120]
    short, long = (lengthened(bench, capture, repeats) for repeats in (1, 10))
    small, large = (result(bench, "mosaic", source, *words, output="map.tif") for source in (short, long))
    once, tenfold = bench.race(*(bench.command("mosaic", source, *words, output="map.tif") for source in (short, long)), runs=3)
    long.unlink()
    yield at_most("`mosaic` of ten times the lines, time", against(tenfold, once), tenfold.seconds / once.seconds, 12)
    yield row("… cells", "", large["width"] * large["height"] / (small["width"] * small["height"]))
    yield memory(tenfold, 400)


def maps(bench):
    capture, = bench.captures("nominal")
    yield from all_bands(bench, capture)
    yield from growth(bench, capture)
