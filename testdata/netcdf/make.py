"""Writes the made-up NetCDF and HDF5 files in this folder, with netCDF4 and h5py. Usage: make.py [FOLDER LINES SAMPLES BANDS]

Every cube holds 1000 + 100 line + 10 sample + band, and its bands lie at 500 + 100 band nm.
"""
import sys
from pathlib import Path

import h5py
import netCDF4
import numpy as np

FOLDER = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
SHAPE = LINES, SAMPLES, BANDS = tuple(map(int, sys.argv[2:])) or (7, 5, 4)
line, sample, band = np.indices(SHAPE)
CUBE = 1000 + 100 * line + 10 * sample + band
NM = 500.0 + 100 * np.arange(BANDS)
LATITUDE, LONGITUDE = 60 + 0.01 * line[..., 0], 10 + 0.01 * sample[..., 0]
AXES = "lines", "samples", "bands"
ANGLES = "solar_zenith", "solar_azimuth", "sensor_zenith", "sensor_azimuth"
PACKED = dict(compression="zlib", shuffle=True)
START = 1691488800.0  # 2023-08-08T10:00:00Z, within ../inputs/pass.csv
CONFIG = dict(frame_count=LINES, exposure=30.0, fps=20, row_count=SAMPLES, column_count=9 * BANDS,
              bin_factor=9, aoi_x=428, aoi_y=605)


def hypso(name, level, config=CONFIG, stamps="timestamps_srv", telemetry=False, **attributes):
    nc = netCDF4.Dataset(FOLDER / name, "w")
    nc.setncatts(dict(instrument="HYPSO-1 Hyperspectral Imager", processing_level=level) | attributes)
    for axis, size in zip(AXES, SHAPE):
        nc.createDimension(axis, size)
    nc.createGroup("metadata/capture_config").setncatts(config)
    nc.createVariable(f"metadata/timing/{stamps}", "f8", "lines")[:] = START + np.arange(LINES) / 20
    if telemetry:
        rows = np.loadtxt(Path(__file__).parent.parent / "inputs" / "pass.csv", delimiter=",", skiprows=1)
        nc.createDimension("adcssamples", len(rows))
        names = ["timestamps", *(f"position_{axis}" for axis in "xyz"), *(f"quaternion_{axis}" for axis in "sxyz")]
        for column, values in zip(names, rows.T):
            nc.createVariable(f"metadata/adcs/{column}", "f8", "adcssamples")[:] = values
    return nc


def whole(nc, path):
    cube = nc.createVariable(path, "f4", AXES, **PACKED)
    cube.setncatts(dict(wavelengths=NM, fwhm=np.full(BANDS, 5.5), wavelength_units="nanometers"))
    cube[:] = CUBE


def per_band(nc, prefix):
    """Last band first, so that the order in the file is no help."""
    for index in reversed(range(BANDS)):
        layer = nc.createVariable(f"{prefix}_{NM[index]:.0f}", "f8", AXES[:2], **PACKED)
        layer.setncatts(dict(band=index, wavelength=NM[index], fwhm=5.5))
        layer[:] = CUBE[..., index]


def places(nc, group, suffix="", north=0.0, angles=()):
    layers = {"latitude": LATITUDE + north, "longitude": LONGITUDE} | {name: 30 + north + 0 * LATITUDE for name in angles}
    for name, values in layers.items():
        nc.createVariable(f"{group}/{name}{suffix}", "f8", AXES[:2])[:] = values


def hypso_generations():
    """Places from control points lie one degree north of those from telemetry."""
    as_text = {key: str(value) for key, value in CONFIG.items()}
    with hypso("l1a-old.nc", "L1A", as_text, "timestamps", telemetry=True, date_aquired="2023-08-08T10:00:00+00:00Z") as nc:
        nc.createVariable("products/Lt", "u2", AXES, **PACKED)[:] = CUBE
    as_arrays = {key.replace("fps", "framerate"): np.array([value]) for key, value in CONFIG.items()}
    with hypso("l1a-hypso2.nc", "L1A", as_arrays, instrument="HYPSO-2 Hyperspectral Imager", timestamp_acquired=START) as nc:
        nc.createVariable("products/dn", "u2", AXES, **PACKED)[:] = CUBE
    with hypso("2025-per-band.nc", "L1C") as nc:
        per_band(nc, "products/Lt")
        places(nc, "navigation", angles=ANGLES)
        places(nc, "navigation", "_indirect", north=1, angles=ANGLES)
    with hypso("2025-reflectance.nc", "L1D") as nc:
        whole(nc, "products/rhot")
        places(nc, "navigation")
        for name in "latitude_indirect", "longitude_indirect":  # Declared, but never written.
            nc.createVariable(f"navigation/{name}", "f8", AXES[:2])
    with hypso("2026.nc", "L1C", telemetry=True) as nc:
        whole(nc, "products/Lt")
        places(nc, "geometry", north=1)
        places(nc, "geometry", "_direct")
    with hypso("format-2.nc", "L1D") as nc:
        per_band(nc, "rhot")
        places(nc, "")
        places(nc, "", "_direct")


def hico():
    with netCDF4.Dataset(FOLDER / "hico.nc", "w") as nc:
        axes = "scan_lines", "samples", "bands"
        for axis, size in zip(axes, SHAPE):
            nc.createDimension(axis, size)
        cube = nc.createVariable("products/Lt", "u2", axes, **PACKED)
        cube[:] = CUBE * 2
        cube.setncatts(dict(scale_factor=np.float32(0.5), add_offset=np.float32(0), units="W/m^2/micrometer/sr", wavelengths=NM))
        for name, values in ("latitudes", LATITUDE), ("longitudes", LONGITUDE):
            nc.createVariable(f"navigation/{name}", "f4", axes[:2])[:] = values


def other_netcdf():
    """CF as other missions write it. In `packed` and `unwritten`, the last line is missing."""
    with netCDF4.Dataset(FOLDER / "other.nc", "w") as nc:
        for axis, size in ("wavelength", BANDS), ("y", LINES), ("x", SAMPLES), ("frame", None), ("time", 1):
            nc.createDimension(axis, size)
        nc.createVariable("wavelength", "f8", "wavelength")[:] = NM / 1000
        nc["wavelength"].units = "um"
        nc.createVariable("lat", "f8", "y")[:] = LATITUDE[:, 0]
        nc.createVariable("lon", "f8", "x")[:] = LONGITUDE[0]
        axes = "y", "x", "wavelength"

        def add(name, kind, order=(0, 1, 2), values=CUBE, **options):
            cube = nc.createVariable(name, kind, [axes[axis] for axis in order], **options)
            cube[:] = values.transpose(order)
            return cube

        add("by_band", "f4", (2, 0, 1), **PACKED)
        add("by_line", "i4", (0, 2, 1), contiguous=True)
        add("reversed", "f8", (2, 1, 0), chunksizes=(3, 2, 4))
        add("big_endian", ">f4", endian="big", **PACKED)
        add("checksummed", "u2", fletcher32=True, chunksizes=(3, 2, 3), **PACKED)
        packed = add("packed", "i2", (2, 0, 1), np.where(line == LINES - 1, -1, CUBE - 1000), fill_value=-1)
        packed.setncatts(dict(scale_factor=1.0, add_offset=1000.0))
        signed = add("unsigned", "i2", values=(CUBE + 32000).astype("u2").view("i2"))
        signed.setncatts(dict(_Unsigned="true", add_offset=-32000.0))
        nc.createVariable("unwritten", "f4", axes, chunksizes=(1, SAMPLES, BANDS))[:-1] = CUBE[:-1]
        nc.createVariable("unlimited", "u2", ("frame", *axes[1:]), **PACKED)[:] = CUBE
        nc.createVariable("dated", "f4", ("time", "wavelength", "y", "x"), **PACKED)[0] = CUBE.transpose(2, 0, 1)
    with netCDF4.Dataset(FOLDER / "classic.nc", "w", format="NETCDF3_CLASSIC") as nc:
        nc.createDimension("x", 1)


def four_axes_and_band_scales():
    """In `band_scaled` and the layers, the last line is missing."""
    with netCDF4.Dataset(FOLDER / "steps.nc", "w") as nc:
        sizes = dict(wavelength=BANDS, y=LINES, x=SAMPLES, time=None, level=1, times=2, band=1)
        for axis, size in sizes.items():
            nc.createDimension(axis, size)
        nc.createVariable("wavelength", "f8", "wavelength")[:] = NM

        def add(name, axes, values=CUBE, **options):
            order = [("y", "x", "wavelength").index(axis) for axis in axes if sizes[axis] not in (None, 1)]
            spare = [index for index, axis in enumerate(axes) if sizes[axis] in (None, 1)]
            cube = nc.createVariable(name, "i2", axes, **options)
            cube[:] = np.expand_dims(values.transpose(order), spare)
            return cube

        add("first", ("time", "wavelength", "y", "x"), chunksizes=(1, 3, 3, 2), **PACKED)
        add("second", ("y", "time", "x", "wavelength"), chunksizes=(3, 1, 2, 3), **PACKED)
        add("third", ("wavelength", "y", "level", "x"), contiguous=True)
        add("last", ("y", "x", "wavelength", "time"), chunksizes=(3, 2, 3, 1))
        add("long_chunks", ("y", "x", "time", "wavelength"), chunksizes=(3, 2, 4, 3), **PACKED)
        add("checksummed", ("time", "y", "x", "wavelength"), chunksizes=(1, 3, 2, 3), fletcher32=True, **PACKED)
        nc.createVariable("series", "i2", ("times", "wavelength", "y", "x"))
        nc.createVariable("series_of_one_band", "i2", ("times", "band", "y", "x"))

        scales, offsets = 0.5 ** (np.arange(BANDS) % 4), 100.0 * np.arange(BANDS)
        stored = np.where(line == LINES - 1, -1, (CUBE - offsets) / scales)
        scaled = add("band_scaled", ("time", "wavelength", "y", "x"), stored, fill_value=-1, **PACKED)
        scaled.setncatts(dict(scale_factor=scales, add_offset=offsets))
        add("band_offset", ("y", "x", "wavelength"), 2 * (CUBE - offsets)).setncatts(dict(scale_factor=0.5, add_offset=offsets))
        add("miscounted", ("y", "x", "wavelength")).scale_factor = np.arange(1.0, BANDS + 2)
        for index in range(BANDS):
            layer = add(f"layer_{index}", ("y", "x"), stored[..., index], fill_value=-1)
            layer.setncatts(dict(scale_factor=scales[index], add_offset=offsets[index]))


def plain_hdf5(name, **options):
    """Every kind of storage. With libver="latest", each has an index of chunks of its own kind."""
    with h5py.File(FOLDER / name, "w", **options) as file:
        values, chunks = CUBE.astype("u2"), (3, 2, 3)
        deflated = dict(compression="gzip", shuffle=True)
        file["wavelength"] = NM.astype(">f4")
        file["contiguous"] = values
        file["big_endian"] = values.astype(">i4")
        file.create_dataset("one_chunk", data=values, chunks=SHAPE, **deflated)
        file.create_dataset("chunked", data=values, chunks=chunks)
        file.create_dataset("deflated", data=values.astype(">f8"), chunks=chunks, **deflated)
        file.create_dataset("shuffled", data=values, chunks=chunks, shuffle=True)
        file.create_dataset("checksummed", data=values, chunks=chunks, fletcher32=True, **deflated)
        file.create_dataset("growing", data=values, chunks=chunks, maxshape=(None, SAMPLES, BANDS), **deflated)
        file.create_dataset("growing_last", data=values, chunks=chunks, maxshape=(LINES, SAMPLES, None), **deflated)
        file.create_dataset("growing_twice", data=values, chunks=chunks, maxshape=(None, None, BANDS), **deflated)
        file.create_dataset("roomy", data=values, chunks=chunks, maxshape=tuple(2 * size for size in SHAPE))
        file.create_dataset("lzf", data=values, compression="lzf")
        file.create_dataset("scale_offset", data=values, chunks=chunks, scaleoffset=0)
        file["half"] = values.astype("f2")
        file.create_dataset("huge", (3_000_000_000, SAMPLES, BANDS), "u2", chunks=chunks)
        if values.nbytes < 60000:
            compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            compact.set_layout(h5py.h5d.COMPACT)
            file.create_dataset("compact", data=values, dcpl=compact)

        # Axes named by dimension scales, as in older NetCDF files, and by labels.
        for name in "with_scales", "with_labels":
            file[name] = values.transpose(2, 1, 0)
        for axis, name in enumerate(("channel", "column", "row")):
            file[name] = np.arange(SHAPE[2 - axis])
            file[name].make_scale()
            file["with_scales"].dims[axis].attach_scale(file[name])
            file["with_labels"].dims[axis].label = name

        # What a reader must pass over.
        file["dangling"] = h5py.SoftLink("/nowhere")
        file["elsewhere"] = h5py.ExternalLink("absent.h5", "/cube")
        file.create_group("loop")["back"] = file["/"]
        file["table"] = np.zeros(2, dtype=[("a", "f4"), ("b", "i2")])
        file.attrs.update(flag=True, empty=h5py.Empty("f4"), names=["a", "ø"], fixed=np.bytes_("text"))


def neon():
    with h5py.File(FOLDER / "neon.h5", "w") as file:
        stored = np.where(line == LINES - 1, -9999, CUBE).astype("i2")
        cube = file.create_dataset("SITE/Reflectance/Reflectance_Data", data=stored, compression="gzip")
        cube.attrs.update(Scale_Factor=[10000.0], Data_Ignore_Value=[-9999.0])
        file["SITE/Reflectance/Metadata/Spectral_Data/Wavelength"] = NM
        file["SITE/Reflectance/Metadata/Coordinate_System/Map_Info"] = (
            "UTM,  1.000,  1.000,  500000.00,  0.0,  1.0000000,  1.0000000,  32,  North,  WGS-84,  units=Meters, 0")
        file["SITE/Reflectance/Metadata/Ancillary_Imagery/Weather_Quality_Indicator"] = np.zeros((LINES, SAMPLES, 3), "u1")


hypso_generations()
hico()
other_netcdf()
four_axes_and_band_scales()
plain_hdf5("earliest.h5", userblock_size=512)
plain_hdf5("latest.h5", libver="latest")
neon()
