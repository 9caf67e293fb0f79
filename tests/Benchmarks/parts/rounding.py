"""The size of a product with --keep-bits, and its error over the sensor's noise in the SNR region's worst band."""
import json
import shutil

import netCDF4
import numpy as np

from table import row


def product(bench, *flags):
    bench.result("process", bench.inputs.nominal(), *flags)
    snr = json.loads((bench.output / "nominal-summary.json").read_text())["snr"]
    first_line, end_line, first_sample, end_sample = snr["region"]
    path = bench.output / "nominal-l1c.nc"
    with netCDF4.Dataset(path) as file:
        radiance = file["products/Lt"][first_line:end_line, first_sample:end_sample].filled(np.nan)
    size_mb = path.stat().st_size / 1e6
    shutil.rmtree(bench.output)
    return radiance, np.array(snr["noise"], float), size_mb


def rounding(bench):
    exact, noise, _ = product(bench)
    for bits in (12, 10, 8, 7):
        rounded, _, size_mb = product(bench, "--keep-bits", bits)
        error = np.sqrt(np.mean((rounded - exact) ** 2, axis=(0, 1)))
        what = f"`--keep-bits {bits}`, RMS error over noise, worst band"
        yield row(what, f"{size_mb:.0f} MB", 100 * np.nanmax(error / noise), "%")
