"""Writes virtual-earliest.h5 and virtual-latest.h5: the cube of make.py, put together from parts in virtual-parts.h5."""
import os
from pathlib import Path

import h5py
import numpy as np

SHAPE = (7, 5, 4)
PARTS = "virtual-parts.h5"
line, sample, band = np.indices(SHAPE)
CUBE = (1000 + 100 * line + 10 * sample + band).astype("<f8")

os.chdir(Path(__file__).parent)
with h5py.File(PARTS, "w") as parts:
    parts.create_dataset("top", data=CUBE[:3], compression="gzip")
    parts["padded"] = np.pad(CUBE[3:], 1).astype(">f8")
    for index in range(SHAPE[2]):
        parts[f"planes/{index}"] = CUBE[..., index]


def source(name, shape, file=PARTS):
    return h5py.VirtualSource(file, name, shape)


TOP = source("top", (3, 5, 4))
DATASETS = {
    "by_lines": [(np.s_[:3], TOP), (np.s_[3:], source("padded", (6, 7, 6))[1:-1, 1:-1, 1:-1])],
    "by_bands": [(np.s_[..., index], source(f"planes/{index}", SHAPE[:2], f"/moved/{PARTS}")) for index in range(SHAPE[2])],
    "own": [(np.s_[:], source("plain", SHAPE, "."))],
    "top_only": [(np.s_[:3], TOP)],
    "strided": [(np.s_[:6:2], TOP)],
    "lost": [(np.s_[:], source("lost", SHAPE))],
}
for version, libver in ("earliest", None), ("latest", "latest"):
    with h5py.File(f"virtual-{version}.h5", "w", libver=libver) as file:
        file["plain"] = CUBE
        for name, mappings in DATASETS.items():
            layout = h5py.VirtualLayout(SHAPE, "<f8")
            for place, values in mappings:
                layout[place] = values
            file.create_virtual_dataset(name, layout, fillvalue=np.nan)
