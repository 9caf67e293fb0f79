"""compare.py A B: fails unless two folders hold the same products, maps and pictures, bit for bit."""
import sys
from pathlib import Path

import netCDF4
from osgeo import gdal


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
    return {"the file": path.read_bytes()}


first, second = map(Path, sys.argv[1:])
for result in sorted(first.iterdir()):
    files = [path for path in result.rglob("*") if path.suffix in (".nc", ".tif", ".png", ".csv")]
    files = [path for path in files if path.suffix != ".csv" or result.name == "spectrum"]
    if not files:
        sys.exit(f"{result} holds nothing to compare")
    for path in files:
        twin = second / path.relative_to(first)
        expected, found = contents(path), contents(twin)
        if differing := [name for name in expected if expected[name] != found.get(name)]:
            sys.exit(f"{twin} differs in {', '.join(differing)}")
