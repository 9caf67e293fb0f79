"""Writes filters-earliest.h5 and filters-latest.h5: the cube of make.py under each filter, with h5py and the zstd command."""
import itertools
import subprocess
import zlib
from pathlib import Path

import h5py
import numpy as np

SHAPE, CHUNK = (7, 5, 4), (3, 5, 4)
ZSTANDARD = 32015
line, sample, band = np.indices(SHAPE)
CUBE = (1000 + 100 * line + 10 * sample + band).astype("<f8")


def shuffle(data):
    return np.frombuffer(data, "u1").reshape(-1, CUBE.itemsize).T.tobytes()


def zstandard(data):
    return subprocess.run(["zstd", "-c", f"--stream-size={len(data)}"], input=data, capture_output=True, check=True).stdout


def write_chunks(dataset, filters, masks):
    """Bit i of a chunk's mask says that it skipped filter i."""
    padded = np.resize(CUBE, (9, *SHAPE[1:]))
    for first, mask in zip(range(0, SHAPE[0], CHUNK[0]), masks):
        data = padded[first:first + CHUNK[0]].tobytes()
        for index, apply in enumerate(filters):
            data = data if mask >> index & 1 else apply(data)
        dataset.id.write_direct_chunk((first, 0, 0), data, mask)


for version in "earliest", "latest":
    with h5py.File(Path(__file__).parent / f"filters-{version}.h5", "w", libver=version) as file:
        file.create_dataset("lzf", data=CUBE, chunks=SHAPE, compression="lzf")
        file.create_dataset("lzf_shuffled_checksummed", data=CUBE, chunks=(3, 2, 3), compression="lzf", shuffle=True,
                            fletcher32=True)
        skipping = file.create_dataset("skipping", SHAPE, "<f8", chunks=CHUNK, compression="gzip", shuffle=True)
        write_chunks(skipping, [shuffle, zlib.compress], [1, 2, 3])
        packed = file.create_dataset("zstandard", SHAPE, "<f8", chunks=CHUNK, compression=ZSTANDARD, shuffle=True,
                                     allow_unknown_filter=True)
        write_chunks(packed, [shuffle, zstandard], itertools.repeat(0))
        layout = h5py.VirtualLayout(SHAPE, "<f8")
        layout[:] = h5py.VirtualSource("elsewhere.h5", "cube", SHAPE)
        file.create_virtual_dataset("virtual", layout)
