"""compare.py A B: fails unless two folders of results hold the same values, bit for bit, and the same quicklooks."""
import sys
from pathlib import Path

import netCDF4
import numpy as np
from osgeo import gdal
from PIL import Image

COMPARED = ["*.nc", "*.tif", "*-rgb.png", "place.csv"]


def variables(group):
    yield from ((f"{group.path}/{name}", variable) for name, variable in group.variables.items())
    for child in group.groups.values():
        yield from variables(child)


def contents(path):
    """Name -> bytes. Products and maps also record when and where they were made, so only their values count."""
    if path.suffix == ".nc":
        with netCDF4.Dataset(path) as file:
            file.set_auto_maskandscale(False)
            return {name: variable[:].tobytes() for name, variable in variables(file) if variable.dtype is not str}
    if path.suffix == ".tif":
        return {"the map": gdal.Open(str(path)).ReadRaster()}
    return {"the table": path.read_bytes()}


def differing_parts(path, twin):
    if path.suffix == ".png":
        # ImageSharp scales pictures with vector code of its own, which may round to the next of the 256 levels.
        expected, found = (np.array(Image.open(picture), int) for picture in (path, twin))
        return ["its colours"] if np.abs(expected - found).max() > 1 else []

    expected, found = contents(path), contents(twin)
    return [name for name in expected if expected[name] != found.get(name)]


def differences(first, second):
    for result in sorted(first.iterdir()):
        files = [path for pattern in COMPARED for path in result.glob(pattern)]
        if not files:
            yield f"{result} holds nothing to compare"
        for path in files:
            twin = second / path.relative_to(first)
            yield from (f"{twin} differs in {part}" for part in differing_parts(path, twin))


sys.exit("\n".join(differences(*map(Path, sys.argv[1:]))) or None)
