"""hypso_tools.py PRODUCT.nc: fails unless a product holds what ACOLITE and hypso-package look up when they open one.

Neither tool is run. The needs were taken from their source: ACOLITE's HYPSO reader of March 2025, and hypso-package's
loaders of 2025 and of format 2.0.
"""
import re
import sys
from datetime import datetime
from pathlib import Path

import h5py
import netCDF4
import numpy as np

ANGLES = ["sensor_zenith", "sensor_azimuth", "solar_zenith", "solar_azimuth"]
CUBE_OF_LEVEL = {"L1A": "Lt", "L1B": "Lt", "L1C": "Lt", "L1D": "rhot"}


def acolite(path):
    """It goes through h5py, not the NetCDF library."""
    with h5py.File(path) as file:
        assert file.attrs["instrument"].decode() in ("HYPSO-1 Hyperspectral Imager", "HYPSO-2 Hyperspectral Imager")
        cube = file["products/Lt"]
        attributes = {name: cube.attrs[name] for name in cube.attrs if name != "DIMENSION_LIST"}
        assert len(attributes["wavelengths"]) == len(attributes["fwhm"]) == cube[:].shape[2]
        for name in ["latitude", "longitude", *ANGLES]:
            assert file["navigation"][name][:].shape == cube.shape[:2]
        times = file["navigation/unixtime"][:]
        assert len(times) == cube.shape[0] and np.all(np.diff(times) > 0)


def grouped(file):
    """The releases that take the cube's size from the capture's settings."""
    cube, config = file["products"][CUBE_OF_LEVEL[file.processing_level]], file["metadata/capture_config"].__dict__
    assert (config["frame_count"], config["row_count"] // config["sample_div"]) == cube.shape[:2]
    assert {"bin_factor", "exposure", "aoi_x", "aoi_y", "column_count"} <= set(config) and {"fps", "framerate"} & set(config)
    assert {"lines", "adcssamples"} <= set(file.dimensions)
    for group in "adcs", "timing", "corrections":
        for variable in file["metadata"][group].variables.values():
            variable[:]
    corrections = set(file["metadata/corrections"].variables)
    assert "rad_matrix" in corrections and corrections & {"spec_coeffs", "wavelengths"}
    datetime.strptime(file.date_aquired, "%Y-%m-%dT%H:%M:%S.%fZ")
    for name in ["latitude", "longitude", *ANGLES] if "geometry" in file.groups else []:
        np.testing.assert_array_equal(file["geometry"][name][:], file["navigation"][name][:])


def flat(file, name):
    assert re.fullmatch(r"HYPSO[12]_HSI\.\d{8}T\d{6}\.[\w-]+\.(L1[A-D]|L2A\.\w+)\.nc", name, re.ASCII), name
    assert file.product_format_version == "2.0" and file.sat_id in ("HYPSO-1", "HYPSO-2") and file.processing_level in name
    cube, = (variable for variable in file.variables.values() if variable.ndim == 3)
    assert len(cube.wavelengths) == len(cube.fwhm) == cube.shape[2]
    for layer in ["latitude", "longitude", *ANGLES]:
        assert file[layer].dimensions == cube.dimensions[:2] == ("lines", "samples")


product = Path(sys.argv[1])
with netCDF4.Dataset(product) as opened:
    if "products" not in opened.groups:
        flat(opened, product.name)
    elif opened.processing_level != "L2A":
        grouped(opened)
    suits_acolite = "products" in opened.groups and "geometry" in opened.groups and "Lt" in opened["products"].variables
if suits_acolite:
    acolite(product)
