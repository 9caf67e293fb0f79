"""Each kernel on one thread, beside its fastest NumPy or SciPy form and a copy of its values."""
from rivals import numpy_kernels
from table import at_least, row

# These are bound by arithmetic. The others should also keep up with memory.
LEAST_TIMES_NUMPY = {
    "fusing": 3, "smile": 5, "rayleigh": 1, "resampling": 10, "geolocation": 10, "terrain": 1, "tile matching": 1,
}


def kernels(bench):
    capture, calibration = bench.inputs.nominal(), bench.inputs.calibration()
    ours = bench.kernel_seconds(capture, calibration, bench.inputs.height_models()["SRTM at 90 m"])
    for name, numpy_seconds in numpy_kernels.best_seconds(capture, calibration, bench.runs).items():
        seconds, copy_seconds = ours[name]["seconds"], ours[name]["copy_seconds"]
        measured = f"{seconds * 1e3:.1f} ms against {numpy_seconds * 1e3:.1f} ms"
        yield at_least(f"{name} kernel, speed over NumPy", measured, numpy_seconds / seconds, LEAST_TIMES_NUMPY.get(name, 1))
        over_copy = "… speed over a copy", f"copy {copy_seconds * 1e3:.1f} ms", copy_seconds / seconds
        yield row(*over_copy) if name in LEAST_TIMES_NUMPY else at_least(*over_copy, 0.7)
