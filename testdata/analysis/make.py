"""Writes the made-up inputs in this folder, for the examples on sharpness and classification. Needs NumPy and SciPy."""
from pathlib import Path

import numpy as np
from scipy.special import ndtr

FOLDER = Path(__file__).parent
rng = np.random.default_rng(0)


def write_envi(name, cube, *fields):
    cube.tofile(FOLDER / f"{name}.img")
    lines, samples, bands = cube.shape
    header = ["ENVI", f"samples = {samples}", f"lines = {lines}", f"bands = {bands}",
              f"data type = {1 if cube.dtype == 'u1' else 12}", "interleave = bip", "byte order = 0", *fields]
    (FOLDER / f"{name}.hdr").write_text("\n".join(header) + "\n")


def corner():
    """The corner of a bright field, turned 6 degrees, on pixels of 117 x 60 m under a blur of 520 x 142 m."""
    along, across = np.meshgrid((np.arange(96) - 40) * 117.0, (np.arange(96) - 30) * 60.0, indexing="ij")
    sigma_along, sigma_across, slope = 520 / 2.3548, 142 / 2.3548, np.tan(np.radians(6))
    field = (ndtr((along - slope * across) / np.hypot(sigma_along, slope * sigma_across))
             * ndtr((across + slope * along) / np.hypot(sigma_across, slope * sigma_along)))
    write_envi("corner", np.rint(1000 + 2000 * field + rng.normal(0, 10, field.shape)).astype("<u2")[..., None])


def shore():
    """Water, plants and sand under a cloud, with a tenth of the pixels labelled."""
    line, sample = np.mgrid[:36, :48]
    inland = sample - 16 - 5 * np.sin(line / 5)
    classes = np.select([np.hypot(line - 9, (sample - 33) / 1.6) < 5, inland > 6, inland > 0], [4, 3, 2], 1)
    nm = np.linspace(420, 800, 20)
    spectra = np.array([0 * nm, 900 * np.exp(-(nm - 420) / 150), 700 + 1.5 * (nm - 420),
                        400 + 1800 / (1 + np.exp((718 - nm) / 11)), 2400 + 0 * nm])
    cube = 300 + spectra[classes] * rng.normal(1, 0.1, (36, 48, 1)) + rng.normal(0, 40, (36, 48, 20))
    write_envi("shore", np.rint(cube).astype("<u2"), "wavelength units = nm", f"wavelength = {{{', '.join(map(str, nm))}}}")
    write_envi("shore-labels", (classes * (rng.random(classes.shape) < 0.1)).astype("u1")[..., None],
               "file type = ENVI Classification", "classes = 5",
               "class names = {Unlabelled, water, sand, light forest, thick cloud}",
               "class lookup = {0, 0, 0, 30, 80, 160, 230, 210, 140, 90, 170, 80, 255, 255, 255}")


corner()
shore()
