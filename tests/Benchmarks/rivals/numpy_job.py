"""The job of `pushbroom process` as a careful NumPy user would write it."""
import argparse
import json
import sys
from collections import namedtuple
from pathlib import Path

import netCDF4
import numpy as np
from PIL import Image
from scipy.interpolate import CubicSpline

from rivals import numpy_geometry

WIDE_FIRST_ROW = 62

Capture = namedtuple("Capture", "counts config stamps adcs")


def command(capture, calibration, output, compress):
    """Runs this file as a process of its own."""
    return ["env", f"PYTHONPATH={Path(__file__).parents[1]}", sys.executable, "-B", "-m", __name__,
            capture, calibration, output, compress]


def read(path):
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        adcs = {name: variable[:] for name, variable in file["metadata/adcs"].variables.items()}
        config = file["metadata/capture_config"].__dict__
        return Capture(file["products/dn"][:], config, file["metadata/timing/timestamps_srv"][:], adcs)


def matrices(folder, capture):
    """Coefficients, wavelengths and destriping factors: the capture's rows of those for the wide mode."""
    first = capture.config["aoi_y"] - WIDE_FIRST_ROW
    paths = [next(folder.glob(f"{kind}_*.npz")) for kind in ("radiometric", "smile", "destriping")]
    return [np.load(path)["arr_0"][first:first + capture.counts.shape[1]] for path in paths]


def calibrate(capture, calibration):
    """Radiance and its wavelengths. Gain, spline smile correction and destriping are one matrix per sample."""
    coefficients, wavelengths, destriping = matrices(calibration, capture)
    middle = wavelengths[len(wavelengths) // 2]
    gains = coefficients / (capture.config["exposure"] / 1000 * capture.config["bin_factor"])
    dark = np.float32(8 * capture.config["bin_factor"])
    radiance = np.empty(capture.counts.shape, "f4")
    identity = np.eye(len(middle))
    for sample, own in enumerate(wavelengths):
        matrix = CubicSpline(own, identity)(middle).T * gains[sample][:, None] * destriping[sample]
        radiance[:, sample] = (capture.counts[:, sample] - dark) @ matrix.astype("f4")
    return radiance, middle


def georeference(capture):
    counts, config, stamps, adcs = capture
    ticks = np.arange(len(stamps)) / config["fps"]
    times = ticks + stamps[0] + np.mean(stamps - stamps[0] - ticks) - config["exposure"] / 2000
    return numpy_geometry.navigation(times, adcs, config["aoi_y"] + np.arange(counts.shape[1]))


def calmest(band, size=(24, 96)):
    lines, samples = band.shape[0] // size[0], band.shape[1] // size[1]
    blocks = band[:lines * size[0], :samples * size[1]].reshape(lines, size[0], samples, size[1])
    row, column = np.unravel_index(np.argmin(blocks.std((1, 3))), (lines, samples))
    return np.s_[row * size[0]:(row + 1) * size[0], column * size[1]:(column + 1) * size[1]]


def snr(region):
    """Per band: mean over standard deviation, and mean over the residual of a regression on all other bands."""
    region = region.astype("f8")
    lines, samples, bands = region.shape
    mean = region.mean((0, 1))
    residual = (region - region.mean(0)).reshape(-1, bands)
    precision = np.linalg.inv(residual.T @ residual + 1e-9 * np.eye(bands))
    noise = np.sqrt(1 / np.diag(precision) / ((lines - 1) * samples - (bands - 1)))
    return {"spatial": list(mean / (region.std((0, 1), ddof=1) + 1e-30)), "spectral": list(mean / noise)}


def write_quicklook(path, radiance, wavelengths):
    rgb = radiance[..., [np.abs(wavelengths - wanted).argmin() for wanted in (630, 550, 480)]]
    low, high = np.percentile(rgb, [2, 98], axis=(0, 1))
    Image.fromarray((np.clip((rgb - low) / (high - low), 0, 1) ** 0.6 * 255).astype("u1")).save(path)


def write_product(path, radiance, wavelengths, navigation, compress):
    packed = dict(compression="zlib", complevel=4, shuffle=True) if compress == "deflate" else {}
    axes = ("lines", "samples", "bands")
    with netCDF4.Dataset(path, "w") as file:
        file.set_fill_off()
        for name, size in zip(axes, radiance.shape):
            file.createDimension(name, size)
        cube = file.createVariable("products/Lt", "f4", axes, **packed)
        cube.wavelengths, cube.units = wavelengths, "W m-2 um-1 sr-1"
        cube[:] = radiance
        for name, values in navigation.items():
            file.createVariable(f"navigation/{name}", "f4", axes[:2])[:] = values


def process(source, calibration, output, compress):
    capture = read(source)
    radiance, wavelengths = calibrate(capture, calibration)
    region = capture.counts[calmest(radiance[..., 100])]
    (output / "capture-summary.json").write_text(json.dumps({"snr": snr(region)}))
    write_quicklook(output / "capture-rgb.png", radiance, wavelengths)
    write_product(output / "capture-l1c.nc", radiance, wavelengths, georeference(capture), compress)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for path_name in ("source", "calibration", "output"):
        parser.add_argument(path_name, type=Path)
    parser.add_argument("compress", choices=["none", "deflate"])
    process(**vars(parser.parse_args()))
