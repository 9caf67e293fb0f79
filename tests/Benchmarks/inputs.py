"""The simulated captures and height models to measure on. They are slow to make, so they are kept between runs."""
import shutil
from pathlib import Path

import netCDF4

import mountains
from rivals import numpy_job
from workbench import ROOT, run

NOMINAL_LINES = 956
SIDEREAL_DAY_S = 86164.09
CAMPAIGN_PAIRS = 500
PASS = ["--tle", ROOT / "testdata" / "planning" / "example.tle", "--near", "2024-06-14T10:30:00Z"]
TARGET = "63.8,8.7"  # Frohavet, whose coast is intricate.
BESIDE_TARGET = "63.81,8.72"
OVER_COAST = ["--coast", "--knowledge-error", 0.5]


def copy_group(source, target, values_of):
    """Shuffled and deflated, in netCDF's default chunks. A variable for which there are no values is left unwritten."""
    target.setncatts(source.__dict__)
    for name, dimension in source.dimensions.items():
        target.createDimension(name, len(dimension))
    for name, variable in source.variables.items():
        twin = target.createVariable(name, variable.dtype, variable.dimensions, compression="zlib", complevel=4)
        twin.setncatts(variable.__dict__)
        if (values := values_of(variable)) is not None:
            twin[:] = values
    for name, group in source.groups.items():
        copy_group(group, target.createGroup(name), values_of)


def store_as_flown(path):
    """Rewrites an L1A file as HYPSO's ground segment stores it."""
    repacked = path.with_suffix(".repacked")
    with netCDF4.Dataset(path) as simulated, netCDF4.Dataset(repacked, "w") as flown:
        simulated.set_auto_mask(False)
        copy_group(simulated, flown, lambda variable: variable[:])
    repacked.replace(path)


def copy_later(source, path, delay_s):
    """The same flight over an Earth that has turned on. The cube keeps its size, but takes no room on the disk."""
    def values_of(variable):
        return None if variable.ndim == 3 else variable[:] + (delay_s if variable.name.startswith("timestamps") else 0)

    with netCDF4.Dataset(source) as original, netCDF4.Dataset(path, "w") as later:
        original.set_auto_mask(False)
        copy_group(original, later, values_of)
        later.delncattr("date_aquired")


class Inputs:
    def __init__(self, tool, folder, lines):
        self.tool = tool
        self.folder = folder
        self.lines = lines
        folder.mkdir(parents=True, exist_ok=True)

    def holds(self, word):
        """Whether a word of a command line names one of these inputs."""
        return isinstance(word, Path) and self.folder in word.parents and word.exists()

    def make_all(self):
        for make in (self.nominal, self.pair, self.downlink, self.height_models, self.slew, self.campaign):
            make()
        for times in (1, 10):
            self.strips(times)

    def calibration(self):
        return self.nominal().with_name("calibration")

    def nominal(self):
        return self._flown("nominal", ["baseline"], OVER_COAST)[0]

    def slew(self):
        return self._flown("slew", ["slew", "--gain", 1.73])[0]

    def pair(self):
        """One place, seen looking ahead and looking back."""
        return self._flown("pair", ["multi-angle"])

    def downlink(self):
        """The nominal capture as a raw folder, compressed as on board."""
        def make(folder):
            self._simulate(folder, "raw", ["baseline"], self.lines, [*OVER_COAST, "--downlink"])

        return self._kept("downlink", make) / "raw"

    def strips(self, times):
        """Two captures of nearly the same ground, of so many times half the lines. They keep the simulator's small chunks."""
        def make(folder):
            for name, target in [("first", TARGET), ("second", BESIDE_TARGET)]:
                self._simulate(folder, name, ["baseline"], times * (self.lines // 2), OVER_COAST, target)

        return sorted(self._kept(f"strips-{times}", make).glob("*-l1a.nc"))

    def campaign(self):
        """Ten folders of slews and their baselines, of a day each and spread all around one latitude."""
        def make(folder):
            for pair in range(CAMPAIGN_PAIRS):
                tenth = folder / str(10 * pair // CAMPAIGN_PAIRS)
                tenth.mkdir(exist_ok=True)
                days = 2 * pair + pair / CAMPAIGN_PAIRS
                copy_later(self.nominal(), tenth / f"baseline-{pair}-l1a.nc", days * SIDEREAL_DAY_S)
                copy_later(self.slew(), tenth / f"slew-{pair}-l1a.nc", (days + 1) * SIDEREAL_DAY_S)

        return self._kept("campaign", make)

    def height_models(self):
        """Name -> a folder of tiles that lie under all of the nominal capture."""
        def make(folder):
            places = numpy_job.georeference(numpy_job.read(self.nominal()))
            squares = mountains.squares_under(places["latitude"], places["longitude"])
            mountains.write_srtm(folder / "coarse", squares, per_degree=1200)
            mountains.write_srtm(folder / "fine", squares, per_degree=3600)
            mountains.write_geotiffs(folder / "geotiff", folder / "fine")

        models = self._kept("heights", make)
        return {"SRTM at 90 m": models / "coarse", "SRTM at 30 m": models / "fine", "GeoTIFF at 30 m": models / "geotiff"}

    def _flown(self, name, maneuver, flags=()):
        def make(folder):
            self._simulate(folder, name, maneuver, self.lines, flags)
            for path in list(folder.glob("*-l1a.nc")):
                store_as_flown(path)

        return sorted(self._kept(name, make).glob("*-l1a.nc"))

    def _simulate(self, folder, name, maneuver, lines, flags, target=TARGET):
        plan = folder / f"{name}-plan"
        run(self.tool, "plan", *maneuver, *PASS, f"--target={target}", "--lines", lines, "-o", plan)
        run(self.tool, "simulate", plan, "--name", name, *flags, "-o", folder)

    def _kept(self, name, make):
        folder = self.folder / name
        if not folder.exists():
            unfinished = folder.with_suffix(".partial")
            shutil.rmtree(unfinished, ignore_errors=True)
            unfinished.mkdir()
            make(unfinished)
            unfinished.rename(folder)
        return folder
