"""compare.py PRODUCT.nc COPY.img: fails unless netCDF4-python, xarray and GDAL find in a product its values and places."""
import sys

import netCDF4
import numpy as np
import xarray
from osgeo import gdal

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
product, copy = sys.argv[1:]
expected = np.moveaxis(gdal.Open(copy).ReadAsArray(), 0, -1)
assert np.nanstd(expected) > 0


def variables(group):
    yield from group.variables.values()
    for name, inner in group.groups.items():
        if name not in ("metadata", "logfiles"):
            yield from variables(inner)


def path_of(variable):
    return f"{variable.group().path.rstrip('/')}/{variable.name}"


def check_cf(file):
    """The rules of CF 1.9 that bear on what we write ourselves."""
    assert file.Conventions == "CF-1.9"
    for variable in variables(file):
        attributes, group = variable.__dict__, variable.group()
        for name in attributes.get("coordinates", "").split() + attributes.get("ancillary_variables", "").split():
            other = file[name] if name.startswith("/") else group[name]
            assert set(other.dimensions) <= set(variable.dimensions), (variable.name, name)
        for name in {"_FillValue", "flag_masks"} & set(attributes):
            assert np.asarray(attributes[name]).dtype == variable.dtype, (variable.name, name)
        if "flag_masks" in attributes:
            assert len(attributes["flag_masks"]) == len(attributes["flag_meanings"].split())
        assert "standard_name" not in attributes or "units" in attributes


def check_warp(path, layer, latitude, longitude):
    """gdalwarp -geoloc must put each pixel's value where that pixel lies."""
    warped = gdal.Warp("", f'NETCDF:"{product}":{path}', format="MEM", geoloc=True, width=400, height=400)
    west, step_x, _, north, _, step_y = warped.GetGeoTransform()
    inner = np.s_[2:-2, 4:-4]
    rows, columns = (latitude[inner] - north) / step_y, (longitude[inner] - west) / step_x
    found = warped.ReadAsArray()[rows.astype(int), columns.astype(int)]
    step = max(np.abs(np.diff(layer.astype(float), axis=axis)).max() for axis in (0, 1))
    assert np.abs(found - layer[inner].astype(float)).max() <= 3 * step, path


with netCDF4.Dataset(product) as file:
    file.set_auto_mask(False)
    check_cf(file)
    cube = next(variable for variable in variables(file) if variable.ndim == 3)
    assert cube.dimensions == ("lines", "samples", "bands")
    assert len(cube.wavelengths) == len(cube.fwhm) == cube.shape[2]
    np.testing.assert_array_equal(cube[:], expected)
    name, group, cube_path, wavelengths = cube.name, cube.group().path, path_of(cube), cube.wavelengths
    layers = {path_of(variable): variable[:] for variable in variables(file) if variable.dimensions == ("lines", "samples")}

navigation = "" if group == "/" else "/navigation"
latitude, longitude = layers[f"{navigation}/latitude"], layers[f"{navigation}/longitude"]
with xarray.open_dataset(product, group=None if group == "/" else group) as dataset:
    for coordinate, values in dict(wavelength=wavelengths, latitude=latitude, longitude=longitude).items():
        np.testing.assert_array_equal(dataset[name].coords[coordinate], values)

root = gdal.OpenEx(product, gdal.OF_MULTIDIM_RASTER).GetRootGroup()
np.testing.assert_array_equal(root.OpenMDArrayFromFullname(cube_path).ReadAsArray(), expected)

for path, layer in layers.items():
    if not path.endswith(("latitude", "longitude")):
        check_warp(path if navigation else path[1:], layer, latitude, longitude)

gdal.SetConfigOption("GDAL_NETCDF_BOTTOMUP", "NO")
np.testing.assert_array_equal(gdal.Open(f'NETCDF:"{product}":{navigation}/latitude').ReadAsArray(), latitude)
