"""What --dem adds to the main job, over made-up mountains that lie under all of a nominal capture."""
import numpy as np
from osgeo import gdal

from measurements import against, at_most, memory


def write_tiles(folder, latitudes, longitudes, side):
    """SRTM tiles of ridges 3 km high, with the roughness that makes real ones slow to inflate."""
    folder.mkdir()
    rng = np.random.default_rng(0)
    for south, west in {(int(lat), int(lon)) for lat, lon in zip(np.floor(latitudes).flat, np.floor(longitudes).flat)}:
        lat, lon = np.linspace(south + 1, south, side)[:, None], np.linspace(west, west + 1, side)
        heights = 1800 + 1200 * np.sin(50 * lat) * np.sin(30 * lon) + 300 * np.sin(310 * lat) * np.cos(170 * lon)
        name = f"{'N' if south >= 0 else 'S'}{abs(south):02}{'E' if west >= 0 else 'W'}{abs(west):03}.hgt"
        (heights + rng.integers(0, 8, heights.shape)).astype(">i2").tofile(folder / name)
    return folder


def as_geotiffs(tiles, folder):
    """Stored as Copernicus GLO-30 is."""
    folder.mkdir()
    options = ["COMPRESS=DEFLATE", "PREDICTOR=3", "TILED=YES", "BLOCKXSIZE=1024", "BLOCKYSIZE=1024"]
    for tile in tiles.iterdir():
        gdal.Translate(str(folder / f"{tile.stem}.tif"), str(tile), outputType=gdal.GDT_Float32, creationOptions=options)
    return folder


def dem(bench):
    capture, = bench.captures("nominal")
    truth = np.load(str(capture).replace("-l1a.nc", "-truth.npz"))
    places = truth["lat"][::4, ::4], truth["lon"][::4, ::4]
    coarse, fine = (write_tiles(bench.scratch / f"srtm-{side}", *places, side) for side in (1201, 3601))
    models = {"SRTM at 90 m": coarse, "SRTM at 30 m": fine, "GeoTIFF at 30 m": as_geotiffs(fine, bench.scratch / "geotiffs")}
    for name, model in models.items():
        placed, plain = bench.race(bench.command("process", capture, "--dem", model), bench.command("process", capture))
        what = f"`process --dem`, {name}, time over `process`"
        yield at_most(what, against(placed, plain), placed.seconds / plain.seconds, 1.5)
        yield memory(placed, 400)
