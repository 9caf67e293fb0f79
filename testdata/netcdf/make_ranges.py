"""Writes ranges.nc: cubes of 1000 + 100 line + 10 sample + band, with the valid ranges of CF.

But for `inside` and `mistaken`, the first pixel of the last line is stored too low, and its last pixel too high.
"""
from pathlib import Path

import netCDF4
import numpy as np

AXES = dict(lines=7, samples=5, bands=4)
line, sample, band = np.indices(AXES.values())
CUBE = 1000 + 100 * line + 10 * sample + band

with netCDF4.Dataset(Path(__file__).with_name("ranges.nc"), "w") as nc:
    for axis, size in AXES.items():
        nc.createDimension(axis, size)

    def add(name, kind, stored, flags=None, **attributes):
        stored = stored.copy()
        if flags:
            stored[-1, 0], stored[-1, -1] = flags
        cube = nc.createVariable(name, kind, tuple(AXES))
        cube[:] = stored.astype(kind)
        cube.setncatts(attributes)

    add("counts", "u2", CUBE, (3, 65533), valid_range=np.array([1000, 32767], "u2"))
    add("floats", "f4", CUBE, (-5, 1e6), valid_min=np.float32(1000), valid_max=np.float32(2000))
    add("packed", "i2", 2 * CUBE, (1990, 4010), scale_factor=0.5, valid_range=np.array([2000, 4000], "i2"))
    add("physical", "i2", 2 * CUBE, (1990, 4010), scale_factor=0.5, valid_range=np.array([1000.0, 2000.0]))
    add("unsigned", "i2", 32 * CUBE, (3, 65533), scale_factor=1 / 32, _Unsigned="true", valid_range=np.array([10, -100], "i2"))
    add("inside", "u2", CUBE, valid_range=np.array([0, 32767], "u2"))
    add("mistaken", "i2", 2 * CUBE, scale_factor=0.5, valid_range=np.array([1000, 2010], "i2"))
