#!/usr/bin/env python3
"""Makes geoid.bin from the EGM96 geoid of NASA and NGA (public domain), as Debian's proj-data has it every 15 minutes of arc.

    python3 make_geoid.py /usr/share/proj/egm96_15.gtx

The file holds the geoid's height above WGS 84 in centimetres, as little-endian int16, every half degree: 361 rows from 90 S,
each of 721 values from 180 W to 180 E.
"""
import sys
from pathlib import Path

import numpy as np

HEADER_BYTES = 40

fine_m = np.fromfile(sys.argv[1], ">f4", offset=HEADER_BYTES).reshape(721, 1440)
fine_m = np.column_stack([fine_m, fine_m[:, 0]])
coarse_m = fine_m[::2, ::2]
np.rint(100 * coarse_m).astype("<i2").tofile(Path(__file__).with_name("geoid.bin"))

middles_m = (coarse_m[1:, 1:] + coarse_m[1:, :-1] + coarse_m[:-1, 1:] + coarse_m[:-1, :-1]) / 4
error_m = middles_m - fine_m[1::2, 1::2]
print(f"Between the nodes it is off by {error_m.std():.2f} m RMS, and {abs(error_m).max():.1f} m at most.")
