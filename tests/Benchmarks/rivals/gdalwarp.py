"""The job of `pushbroom mosaic` by gdalwarp, which is given the radiance and each pixel's place for nothing."""
import netCDF4
import numpy as np
from osgeo import gdal, osr


def write_planes(path, planes):
    kind = gdal.GDT_Float64 if planes.dtype == np.float64 else gdal.GDT_Float32
    file = gdal.GetDriverByName("GTiff").Create(str(path), *planes.shape[::-1], kind, ["INTERLEAVE=BAND"])
    file.WriteArray(planes)
    return file


def write_swath(product, folder):
    """A product as GDAL reads it fastest: uncompressed, and band by band."""
    swath, places = folder / "swath.tif", folder / "places.tif"
    with netCDF4.Dataset(product) as source:
        write_planes(places, np.array([source[f"navigation/{name}"][:] for name in ("longitude", "latitude")], "f8"))
        file = write_planes(swath, np.ascontiguousarray(source["products/Lt"][:].filled(np.nan).transpose(2, 0, 1)))
    file.SetMetadata(
        dict(X_DATASET=str(places), X_BAND="1", Y_DATASET=str(places), Y_BAND="2", SRS=osr.SRS_WKT_WGS84_LAT_LONG,
             PIXEL_OFFSET="0", LINE_OFFSET="0", PIXEL_STEP="1", LINE_STEP="1", GEOREFERENCING_CONVENTION="PIXEL_CENTER"),
        "GEOLOCATION")
    return swath


def command(swath, like, crs, output):
    """Onto the grid of another map, on all cores, with our resampling, tiles and predictor, and deflate at its fastest."""
    grid = gdal.Info(str(like), format="json")
    corners = grid["cornerCoordinates"]
    creation = ["TILED=YES", "INTERLEAVE=BAND", "COMPRESS=DEFLATE", "PREDICTOR=3", "ZLEVEL=1", "NUM_THREADS=ALL_CPUS"]
    return ["gdalwarp", "-q", "-geoloc", "-r", "bilinear", "-multi", "-wo", "NUM_THREADS=ALL_CPUS", "-wm", 500,
            "-dstnodata", "nan", "-t_srs", crs, "-te", *corners["lowerLeft"], *corners["upperRight"], "-ts", *grid["size"],
            *(word for option in creation for word in ("-co", option)), swath, output]
