"""Made-up ridges 3 km high, with the roughness that makes real height models slow to inflate."""
import numpy as np
from osgeo import gdal


def heights_m(south, west, per_degree, degrees=(1, 1)):
    """On the nodes of so many degrees north and east of a corner, from north to south."""
    latitude = np.linspace(south + degrees[0], south, degrees[0] * per_degree + 1)[:, None]
    longitude = np.linspace(west, west + degrees[1], degrees[1] * per_degree + 1)
    ridges = 1200 * np.sin(50 * latitude) * np.sin(30 * longitude)
    spurs = 300 * np.sin(310 * latitude) * np.cos(170 * longitude)
    return 1800 + ridges + spurs + np.random.default_rng(0).integers(0, 8, ridges.shape)


def squares_under(latitudes, longitudes):
    """The south-west corners of the squares of one degree that hold these places."""
    corners = np.floor([latitudes[::4, ::4].ravel(), longitudes[::4, ::4].ravel()]).astype(int)
    return np.unique(corners.T, axis=0)


def write_srtm(folder, squares, per_degree):
    folder.mkdir()
    for south, west in squares:
        name = f"{'N' if south >= 0 else 'S'}{abs(south):02}{'E' if west >= 0 else 'W'}{abs(west):03}.hgt"
        heights_m(south, west, per_degree).astype(">i2").tofile(folder / name)


def write_geotiffs(folder, srtm):
    """Compressed as Copernicus GLO-30 is, but with no overviews, so that every height must be inflated."""
    folder.mkdir()
    options = ["COMPRESS=DEFLATE", "PREDICTOR=3", "TILED=YES", "BLOCKXSIZE=1024", "BLOCKYSIZE=1024"]
    for tile in srtm.iterdir():
        gdal.Translate(str(folder / f"{tile.stem}.tif"), str(tile), outputType=gdal.GDT_Float32, creationOptions=options)
