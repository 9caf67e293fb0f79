"""pictures.py FOLDER: draws the manual's pictures from what `draw` has left in the current folder. All of it is simulated."""
import io
import json
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from osgeo import gdal
from PIL import Image
from pyproj import Transformer

TUTORIAL = Path("out/tutorial")
BLUE, ORANGE, GREEN, GREY = "#1f6fb2", "#d9661f", "#3c8d40", "#777777"


def figure_of(width_in, height_in, columns=1, **shared):
    figure = Figure(figsize=(width_in, height_in), dpi=100, layout="constrained")
    return figure, figure.subplots(1, columns, **shared)


def show_map(axes, path):
    """Returns a function from longitude and latitude to the axes' kilometres."""
    dataset = gdal.Open(str(path))
    colours = np.moveaxis(dataset.ReadAsArray(), 0, -1)
    west, step, _, north, _, _ = np.array(dataset.GetGeoTransform()) / 1000
    extent = west, west + step * dataset.RasterXSize, north - step * dataset.RasterYSize, north
    axes.imshow(np.where(colours.any(axis=-1, keepdims=True), colours, 255).astype(np.uint8), extent=extent)
    axes.set(xlabel="UTM easting (km)", ylabel="northing (km)")
    to_map = Transformer.from_crs(4326, dataset.GetProjection(), always_xy=True)
    return lambda longitude, latitude: np.array(to_map.transform(longitude, latitude)) / 1000


def demo():
    figure, axes = figure_of(6.4, 4.2)
    show_map(axes, "demo/mosaic/wide-swath.tif")
    axes.set_title("Two simulated scans in one map", fontsize=11)
    return figure


def aligned():
    figure, panels = figure_of(9, 3.2, columns=2)
    picture = Image.open(TUTORIAL / "products/baseline-rgb.png")
    for axes, moment, colour in zip(panels, ["before", "after"], ["#ff5a36", "#ffe600"]):
        overlay, = TUTORIAL.glob(f"products/**/baseline-*{moment}.svg")
        runs = re.search(r' d="M([^"]*)"', overlay.read_text())[1].split("M")
        axes.imshow(picture, extent=(0, picture.width, picture.height, 0))
        shore = [np.array(run.split(), float).reshape(-1, 2) for run in runs]
        axes.add_collection(LineCollection(shore, colors=colour, linewidths=0.9), autolim=False)
        axes.set_title(f"{moment} --align coast")
        axes.set_axis_off()
    return figure


def tutorial_map():
    figure, axes = figure_of(5.6, 4.4)
    to_map = show_map(axes, TUTORIAL / "map.tif")
    for station in pd.read_csv(TUTORIAL / "stations.csv").itertuples():
        place = to_map(station.lon, station.lat)
        axes.plot(*place, "o", color="white", markeredgecolor="black")
        axes.annotate(station.name, place, (8, 6), textcoords="offset points", bbox=dict(color="white", alpha=0.8, pad=1))
    return figure


def gain():
    figure, axes = figure_of(6.4, 3.2)
    pair = json.loads(next(TUTORIAL.glob("gains/pairs/**/*-gain.json")).read_text())
    for side, label, colour in [("candidate", "slew, three lines averaged", ORANGE), ("baseline", "baseline", BLUE)]:
        axes.plot(pair["bands"]["wavelengths_nm"], np.array(pair[side]["snr"]["spectral"], float), color=colour, label=label)
    axes.set(xlabel="wavelength (nm)", ylabel="spectral SNR", ylim=0)
    axes.legend(frameon=False)
    return figure


def spectra():
    figure, panels = figure_of(9, 3.2, columns=2, sharey=True)
    for axes, name, title in zip(panels, ["top", "ground"], ["--reflectance", "--rayleigh"]):
        table = pd.read_csv(TUTORIAL / f"{name}.csv")
        for (place, rows), colour in zip(table.groupby("place", sort=False), [BLUE, GREEN]):
            axes.plot(rows["wavelength_nm"], rows["mean"], color=colour, label=place)
        axes.set(title=title, xlabel="wavelength (nm)")
    panels[0].set(ylabel="reflectance")
    panels[0].legend(frameon=False)
    return figure


def modes():
    """A sketch from the side: where the satellite is for each line, and where that line falls."""
    def scan(orbit, ground, lines, colour=BLUE):
        return np.linspace(*orbit, lines), np.linspace(*ground, lines), colour

    sketches = {
        "baseline": [scan((0.25, 0.75), (0.25, 0.75), 10)],
        "slew: lines lie closer": [scan((0.25, 0.75), (0.417, 0.583), 10)],
        "multi-angle: two looks": [scan((0.05, 0.27), (0.39, 0.61), 5), scan((0.73, 0.95), (0.39, 0.61), 5, ORANGE)],
    }
    figure, panels = figure_of(9, 2.2, columns=3)
    for axes, (title, scans) in zip(panels, sketches.items()):
        axes.annotate("", (1, 1), (0, 1), arrowprops=dict(arrowstyle="->", color=GREY))
        axes.plot([0, 1], [0, 0], color=GREEN, linewidth=3)
        for orbit, ground, colour in scans:
            axes.plot([orbit, ground], [1, 0], color=colour, linewidth=0.8, marker="o", markersize=3)
        axes.set(title=title, xlim=(-0.05, 1.05), ylim=(-0.08, 1.08))
        axes.set_axis_off()
    panels[0].text(0, 0.88, "orbit", color=GREY)
    panels[0].text(0, 0.05, "ground", color=GREEN)
    return figure


def save_small(source, path):
    """A palette makes the file a third of the size."""
    Image.open(source).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)


def main(folder):
    folder.mkdir(exist_ok=True)
    save_small("python.png", folder / "python.png")
    drawings = dict(demo=demo, aligned=aligned, map=tutorial_map, gain=gain, spectra=spectra, modes=modes)
    for name, draw in drawings.items():
        png = io.BytesIO()
        draw().savefig(png, format="png", bbox_inches="tight")
        save_small(png, folder / f"{name}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
