"""Makes the smallest files of each layout and compression, which fuzzing starts from."""
from pathlib import Path

import h5py
import numpy as np
from osgeo import gdal, osr

HERE = Path(__file__).parent
CUBE = (np.arange(3 * 18 * 20).reshape(3, 18, 20) // 7 % 31)
TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"

for name, dtype, epsg, options in [
    ("strips", gdal.GDT_Byte, 4326, "BLOCKYSIZE=5"),
    ("lzw", gdal.GDT_UInt16, 32632, "COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG"),
    ("deflate", gdal.GDT_Float32, 27700, f"COMPRESS=DEFLATE PREDICTOR=3 INTERLEAVE=BAND {TILES}"),
    ("zstd", gdal.GDT_Int16, 3413, f"COMPRESS=ZSTD BIGTIFF=YES {TILES}"),
    ("packbits", gdal.GDT_Byte, 3857, "COMPRESS=PACKBITS"),
    ("jpeg", gdal.GDT_Byte, 32632, f"COMPRESS=JPEG PHOTOMETRIC=YCBCR {TILES}"),
]:
    raster = gdal.GetDriverByName("GTiff").Create(str(HERE / f"{name}.tif"), 20, 18, 3, dtype, options.split())
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    raster.SetSpatialRef(system)
    raster.SetGeoTransform([8, 0.01, 0, 63, 0, -0.01] if epsg == 4326 else [400000, 30, 0, 700000, 0, -30])
    for band in range(3):
        raster.GetRasterBand(band + 1).SetMetadata({"wavelength": str(500 + 50 * band), "wavelength_units": "nm"})
        raster.GetRasterBand(band + 1).SetScale(0.5)
        raster.GetRasterBand(band + 1).SetNoDataValue(30)
    raster.WriteArray(CUBE)
    raster = None

# The earliest format has no checksums to turn a mutation away.
for name, libver, options in [
    ("deflate", "earliest", dict(chunks=(2, 9, 10), compression="gzip", shuffle=True)),
    ("fletcher", "earliest", dict(chunks=(3, 18, 10), compression="lzf", fletcher32=True)),
    ("scaled", "earliest", dict(chunks=(3, 9, 20), scaleoffset=0)),
    ("fixed-array", "latest", dict(chunks=(2, 9, 10), compression="gzip")),
    ("extensible-array", "latest", dict(chunks=(1, 18, 20), compression="gzip", maxshape=(None, 18, 20))),
]:
    with h5py.File(HERE / f"{name}.h5", "w", libver=libver) as file:
        cube = file.create_dataset("cube", data=CUBE.astype("u2"), track_times=False, **options)
        cube.attrs["wavelength"] = np.linspace(400, 800, 20, dtype="f4")
        cube.attrs["units"] = "counts"

with h5py.File(HERE / "virtual.h5", "w") as file:
    layout = h5py.VirtualLayout(CUBE.shape, "u2")
    for line, values in enumerate(CUBE):
        layout[line] = h5py.VirtualSource(".", file.create_dataset(f"line{line}", data=values.astype("u2")).name, values.shape)
    file.create_virtual_dataset("cube", layout)
