"""The kernels of KernelRuns.cs in NumPy and SciPy. Each has several forms, of which the fastest counts.

They ignore no-data, and those that make a cube write into one that exists. Where the two sides differ: our smile kernel works in
place, and our geolocation fills one line again and again, as in the pipeline. The grid for resampling is nearly parallel to the
source and of nearly its spacing, which lets our kernel take most points in pairs.
"""
import timeit

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage, sparse
from scipy.interpolate import CubicSpline

import mountains
from rivals import numpy_job

METRES_PER_DEGREE = 111e3


def best_seconds(path, calibration_folder, runs):
    """Kernel name -> seconds of its fastest form, on one thread."""
    capture = numpy_job.read(path)
    counts = capture.counts
    gains, wavelengths, _ = numpy_job.matrices(calibration_folder, capture)
    gains = gains.astype("f4")
    radiance = (counts - np.float32(72)) * gains
    output = radiance.copy()
    kernels = {
        "calibration": calibration(counts, gains, output),
        "binning": binning(radiance, output),
        "statistics": statistics(radiance),
        "fusing": fusing(radiance, output),
        "classification": classification(radiance),
        "index": index(radiance),
        "smile": smile(radiance, wavelengths, output),
        "rayleigh": rayleigh(radiance, output),
        "resampling": resampling(radiance, output),
        "geolocation": [lambda: numpy_job.georeference(capture)],
        "terrain": terrain(capture),
        "tile matching": tile_matching(radiance),
    }
    return {name: min(min(timeit.repeat(form, number=1, repeat=runs)) for form in forms) for name, forms in kernels.items()}


def terrain(capture, per_degree=1200, rounds=4):
    """Geolocation, then each place slid along its ray to the height under it. No ridge in front is looked for."""
    level = numpy_job.georeference(capture)
    squares = mountains.squares_under(level["latitude"], level["longitude"])
    (south, west), degrees = squares.min(0), np.ptp(squares, axis=0) + 1
    model = mountains.heights_m(south, west, per_degree, degrees).astype("f4")

    def by_iteration():
        places = numpy_job.georeference(capture)
        latitude, longitude, azimuth = places["latitude"], places["longitude"], np.radians(places["sensor_azimuth"])
        lean = np.tan(np.radians(places["sensor_zenith"])) / METRES_PER_DEGREE
        northward, eastward = lean * np.cos(azimuth), lean * np.sin(azimuth) / np.cos(np.radians(latitude))
        heights = 0
        for _ in range(rounds):
            rows = (south + degrees[0] - latitude - heights * northward) * per_degree
            columns = (longitude + heights * eastward - west) * per_degree
            heights = ndimage.map_coordinates(model, [rows, columns], order=1)
        return latitude + heights * northward, longitude + heights * eastward

    return [by_iteration]


def tile_matching(radiance):
    """Every tile of 24 x 24 values in one image, against another image at 12 x 16 shifts."""
    lines, samples, _ = radiance.shape
    seen, drawn = radiance.ravel()[:2 * lines * samples].reshape(2, lines, samples)
    windows = sliding_window_view(drawn, (35, 39))[::24, ::24]
    tiles = sliding_window_view(seen, (24, 24))[::24, ::24][:len(windows), :windows.shape[1]]

    def by_transform(size=(36, 40)):
        return fft.irfft2(fft.rfft2(windows, size) * fft.rfft2(tiles, size).conj(), size)[..., :12, :16]

    return [by_transform, lambda: np.einsum("ijvuyx,ijyx->ijvu", sliding_window_view(windows, (24, 24), (2, 3)), tiles)]


def calibration(counts, gains, output):
    def convert(source, target):
        np.subtract(source, np.float32(72), out=target)
        target *= gains

    def by_line():
        for source, target in zip(counts, output):
            convert(source, target)

    return [lambda: convert(counts, output), by_line]


def binning(radiance, output):
    bins = len(radiance) // 3
    groups = radiance[:3 * bins].reshape(bins, 3, -1)
    means = output[:bins].reshape(bins, -1)

    def by_line():
        for (first, second, third), mean in zip(groups, means):
            np.add(first, second, out=mean)
            mean += third
            mean /= 3

    return [lambda: groups.mean(1, out=means), by_line]


def statistics(radiance):
    def by_line():
        sums, squares = np.zeros((2, radiance.shape[2]))
        for line in radiance:
            precise = line.astype("f8")
            sums += precise.sum(0)
            squares += np.einsum("ij,ij->j", precise, precise)

    return [lambda: (radiance.mean((0, 1), dtype="f8"), radiance.var((0, 1), dtype="f8")), by_line]


def fusing(radiance, output):
    # Each line with the next: 16 directions and then the bands, weighed by their local variance. The noise is one constant.
    directions = np.sin(np.arange(radiance.shape[2] * 16, dtype="f4")).reshape(-1, 16) / 8
    variance = np.float32(0.1)

    def trust(values, variance):
        squares = values * values / variance
        near = np.maximum(ndimage.uniform_filter1d(squares, 5, 0) / 2.5, squares / 9)
        return 1 / np.maximum(np.maximum(ndimage.uniform_filter1d(squares, 33, 0) / 1.3, near * near), 1)

    def by_line():
        for own, other, fused in zip(radiance, radiance[1:], output):
            difference = other - own
            amounts = difference @ directions
            centred = amounts - ndimage.uniform_filter1d(amounts, 33, 0)
            difference -= (amounts - trust(centred, variance * (directions**2).sum(0)) * centred) @ directions.T
            np.add(own, 0.5 * trust(difference, variance) * difference, out=fused)

    return [by_line]


def classification(radiance):
    weights = np.random.default_rng(0).random((radiance.shape[2], 7), "f4") - np.float32(0.5)

    def walk(spectra):
        is_below = spectra @ weights <= 0
        pixels, node = np.arange(len(spectra)), np.zeros(len(spectra), int)
        for _ in range(3):
            node = 2 * node + 1 + is_below[pixels, node]
        return node

    return [lambda: walk(radiance.reshape(-1, radiance.shape[2])), lambda: [walk(line) for line in radiance]]


def index(radiance):
    def difference(spectra):
        infrared, red = spectra[..., 112].copy(), spectra[..., 79].copy()
        return (infrared - red) / (infrared + red)

    return [lambda: difference(radiance), lambda: [difference(line) for line in radiance]]


def smile(radiance, wavelengths, output):
    identity, middle = np.eye(radiance.shape[2]), wavelengths[len(wavelengths) // 2]
    matrices = np.array([CubicSpline(own, identity)(middle).T for own in wavelengths], "f4", order="C")
    matrices[np.abs(matrices) < 1e-12] = 0  # Denormal weights would slow the rival unfairly.

    def by_sample():
        for sample, matrix in enumerate(matrices):
            output[:, sample] = radiance[:, sample] @ matrix

    return [by_sample, lambda: np.matmul(radiance.swapaxes(0, 1), matrices, out=output.swapaxes(0, 1))]


def rayleigh(values, output):
    """The same arithmetic as matrix products, with each pixel's polynomials and air mass given for nothing."""
    samples, bands = values.shape[1:]
    rng = np.random.default_rng(0)
    powers = np.linspace(0.5, -0.6, bands, dtype="f4") ** np.arange(8, dtype="f4")[:, None]
    path_terms, transmittance_terms = rng.random((2, samples, 8), dtype="f4")
    albedo, ozone = rng.random((2, bands), dtype="f4") / 10
    air_mass = 2 + rng.random((samples, 1), dtype="f4")

    def by_line():
        for source, target in zip(values, output):
            np.exp(air_mass * ozone, out=target)
            target *= source
            target -= path_terms @ powers
            target /= transmittance_terms @ powers + albedo * target

    return [by_line]


def resampling(radiance, output):
    lines, samples, bands = radiance.shape
    spectra = radiance.reshape(-1, bands)

    def taps(position):
        whole = position.astype("i4")
        fraction = (position - whole).astype("f4")
        rest = 1 - fraction
        weights = [-0.5 * fraction * rest**2, 1 + fraction**2 * (1.5 * fraction - 2.5),
                   1 + rest**2 * (1.5 * rest - 2.5), -0.5 * rest * fraction**2]
        return whole[:, None] + np.arange(-1, 3, dtype="i4"), np.stack(weights, -1)

    def neighbours(first, end):
        line, sample = np.mgrid[first:end, :samples].reshape(2, -1)
        rows, row_weights = taps(np.minimum(1.3 + 0.99 * line + 0.004 * sample, lines - 3))
        columns, column_weights = taps(1.6 + 0.99 * sample + 0.002 * line)
        pixels = rows[:, :, None] * samples + columns[:, None]
        return pixels.reshape(-1, 16), (row_weights[:, :, None] * column_weights[:, None]).reshape(-1, 16)

    def by_gathering():
        for line in range(lines):
            pixels, weights = neighbours(line, line + 1)
            np.matmul(weights[:, None], spectra[pixels], out=output[line][:, None])

    def by_sparse_matrix(step=8):
        for first in range(0, lines, step):
            pixels, weights = neighbours(first, min(lines, first + step))
            starts = np.arange(0, pixels.size + 1, 16, dtype="i4")
            matrix = sparse.csr_matrix((weights.ravel(), pixels.ravel(), starts), (len(pixels), len(spectra)))
            output[first:first + step] = (matrix @ spectra).reshape(-1, samples, bands)

    return [by_gathering, by_sparse_matrix]
