"""compare.py PRODUCT.nc COPY.img: fails unless netCDF4-python and GDAL read from the product what its ENVI copy holds."""
import sys

import netCDF4
import numpy as np
from osgeo import gdal

gdal.UseExceptions()
product, copy = sys.argv[1:]
expected = np.moveaxis(gdal.Open(copy).ReadAsArray(), 0, -1)
assert np.nanstd(expected) > 0

with netCDF4.Dataset(product) as file:
    file.set_auto_mask(False)
    (name, cube), = file["products"].variables.items()
    assert cube.dimensions == ("lines", "samples", "bands")
    assert len(cube.wavelengths) == len(cube.fwhm) == cube.shape[2]
    np.testing.assert_array_equal(cube[:], expected)
    latitude = file["navigation/latitude"][:]

root = gdal.OpenEx(product, gdal.OF_MULTIDIM_RASTER).GetRootGroup()
np.testing.assert_array_equal(root.OpenMDArrayFromFullname(f"/products/{name}").ReadAsArray(), expected)

gdal.SetConfigOption("GDAL_NETCDF_BOTTOMUP", "NO")
np.testing.assert_array_equal(gdal.Open(f"NETCDF:{product}:/navigation/latitude").ReadAsArray(), latitude)
