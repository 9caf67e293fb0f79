"""compare.py A.nc B.nc: fails unless two products hold the same cube and navigation, bit for bit."""
import sys

import netCDF4

with netCDF4.Dataset(sys.argv[1]) as first, netCDF4.Dataset(sys.argv[2]) as second:
    first.set_auto_mask(False)
    second.set_auto_mask(False)
    for group in ("products", "navigation"):
        for name, variable in first[group].variables.items():
            if variable[:].tobytes() != second[group][name][:].tobytes():
                sys.exit(f"{group}/{name} differs in {sys.argv[2]}")
