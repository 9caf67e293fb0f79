"""The rows of the table: what is measured, and what it should reach."""
import hashlib
import json
import os
import shutil
import subprocess

import netCDF4
import numpy as np
from scipy.spatial.transform import Rotation

import baseline
import ccsds123
import make_capture
import numpy_kernels

LEAST_TIMES_NUMPY = {"fusing": 3, "smile": 5, "resampling": 10, "geolocation": 10, "tile matching": 1}


def row(what, measured, figure, unit="×", aim="", met=""):
    decimals = 0 if figure >= 100 else 1 if figure >= 10 else 2
    return f"| {what} | {measured} | {figure:.{decimals}f}{unit} | {aim} | {met} |"


def at_least(what, measured, figure, aim, unit="×"):
    return row(what, measured, figure, unit, f"≥ {aim}{unit}", "yes" if figure >= aim else "**no**")


def at_most(what, measured, figure, aim, unit="×"):
    return row(what, measured, figure, unit, f"≤ {aim}{unit}", "yes" if figure <= aim else "**no**")


def memory(cost, aim_mb):
    return at_most("… peak memory", "", cost.peak_mb, aim_mb, " MB")


def against(ours, theirs):
    return f"{ours.seconds:.2f} s against {theirs.seconds:.2f} s"


def main_job(bench):
    capture, = bench.captures("nominal")
    for compress, aim in [("deflate", 6), ("none", 4)]:
        words = ["process", capture, "--compress", compress]
        ours, numpy = bench.race(bench.command(*words), bench.numpy_baseline(*words))
        what = f"`process --compress {compress}`, speed over NumPy"
        yield at_least(what, against(ours, numpy), numpy.seconds / ours.seconds, aim)
        yield memory(ours, 300)
        sizes = f"{ours.written_mb:.0f} MB against {numpy.written_mb:.0f} MB"
        yield at_most("… file size over NumPy's", sizes, ours.written_mb / numpy.written_mb, 1.12)

    yield scaling(bench, "`process`, two threads over one", capture, runs=9)

    short, long = (lengthened(bench, capture, repeats) for repeats in (1, 10))
    once, tenfold = bench.race(bench.command("process", short), bench.command("process", long), runs=3)
    yield at_most("ten times the lines, time", against(tenfold, once), tenfold.seconds / once.seconds, 12)
    yield memory(tenfold, 400)
    yield scaling(bench, "… two threads over one", long, runs=5)
    long.unlink()


def scaling(bench, what, capture, runs):
    """A race of its own, so that each run inherits the freed page cache of an equally large product."""
    two, one = bench.race(*(bench.command("process", capture, "--threads", threads) for threads in (2, 1)), runs=runs)
    return at_least(what, against(two, one), one.seconds / two.seconds, 1.7)


def lengthened(bench, capture, repeats):
    """The capture's counts repeated along a longer pass."""
    rng = np.random.default_rng(0)
    counts = np.tile(baseline.read(capture)[0], (repeats, 1, 1))
    _, start = make_capture.choose_site(rng, 60.0, False)
    times = start + np.arange(len(counts)) / 22
    _, attitude = make_capture.flown_attitude(rng, start, Rotation.identity(), 0.0, False)
    telemetry = make_capture.telemetry(rng, attitude, times[0], times[-1], False)
    path = bench.scratch / f"long-{repeats}-l1a.nc"
    make_capture.write_l1a(path, counts, 22, times, telemetry, "dn", chunks=(16, *counts.shape[1:]))
    return path


def kernels(bench):
    capture, = bench.captures("nominal")
    ours = json.loads(subprocess.run([bench.kernel_timer, capture, bench.calibration], check=True, capture_output=True).stdout)
    for name, numpy_seconds in numpy_kernels.best_seconds(capture).items():
        seconds, copy_seconds = ours[name]["seconds"], ours[name]["copy_seconds"]
        measured = f"{seconds * 1e3:.0f} ms against {numpy_seconds * 1e3:.0f} ms"
        yield at_least(f"{name} kernel, speed over NumPy", measured, numpy_seconds / seconds, LEAST_TIMES_NUMPY.get(name, 1))
        copy, share = f"copy {copy_seconds * 1e3:.0f} ms", copy_seconds / seconds
        if name in LEAST_TIMES_NUMPY:
            yield row("… speed over a copy", copy, share)
        else:
            yield at_least("… speed over a copy", copy, share, 0.7)


def downlink(bench):
    capture, = bench.captures("nominal")
    counts, _, stamps, _ = baseline.read(capture)
    stream = compressed_capture(capture.with_name("downlink"), counts, stamps)
    raw, l1a = bench.race(bench.command("process", stream), bench.command("process", capture))
    yield at_most("`process` from CCSDS-123, time over that from L1A", against(raw, l1a), raw.seconds / l1a.seconds, 3)
    yield memory(raw, 400)

    ours = json.loads(subprocess.run([bench.kernel_timer, stream], check=True, capture_output=True).stdout)
    for name, what in [("decoding", "CCSDS-123 decoder, samples a second"), ("unpacking", "… its unpacking alone"),
                       ("scalar decoding", "… the scalar decoder")]:
        seconds = ours[name]["seconds"]
        yield row(what, f"{seconds * 1e3:.0f} ms", counts.size / seconds / 1e6, " million")


def compressed_capture(folder, counts, stamps):
    """The stream of a raw capture with these counts. It is slow to make, so it is kept between runs."""
    stream = folder / "compressed_cube.bip.cmpr"
    if not (folder / "compressed_cube_md5sum.txt").exists():
        folder.mkdir(exist_ok=True)
        settings = dict(frame_count=len(counts), exposure=30, fps=22, row_count=684, column_count=1080, bin_factor=9,
                        aoi_x=428, aoi_y=266)
        (folder / "capture_config.ini").write_text("".join(f"{key} = {value}\n" for key, value in settings.items()))
        (folder / "timestamps_services.txt").write_text("".join(f"{line}, {time:.6f}\n" for line, time in enumerate(stamps)))
        stream.write_bytes(ccsds123.encode(counts[..., ::-1]))
        (folder / "compressed_cube_md5sum.txt").write_text(hashlib.md5(stream.read_bytes()).hexdigest())
    return stream


def other_commands(bench):
    capture, = bench.captures("nominal")
    plan = [bench.pushbroom, "plan", "slew", "--tle", bench.orbit, "--near", "2024-06-14T10:30:00Z", "--target=63.8,8.7",
            "--pitch=20,-20", "-o", bench.output]
    info, planning, region, whole = bench.race(
        [bench.pushbroom, "info", capture], plan,
        [bench.pushbroom, "snr", capture, "--region", "100:124,100:196"], [bench.pushbroom, "snr", capture])
    yield at_most("`info`", "", info.seconds, 0.2, " s")
    yield at_most("`plan slew` with its page", "", planning.seconds, 0.5, " s")
    yield at_most("`snr --region`, time over a search of the cube", against(region, whole), region.seconds / whole.seconds, 1)

    pair = bench.captures("angles", lines=956)
    stack, refined, both = bench.race(
        bench.command("stack", *pair), bench.command("stack", *pair, "--refine", 2), bench.command("process", *pair))
    yield at_most("`stack` of 2 × 956 lines, time over `process` on both", against(stack, both), stack.seconds / both.seconds, 2)
    yield memory(stack, 500)
    yield at_most("… with `--refine 2`", against(refined, both), refined.seconds / both.seconds, 4)
    yield memory(refined, 500)

    apply = bench.command("classify", "apply", capture, "--model", trained_model(bench, capture), output="classes.hdr")
    classes, plain = bench.race(apply, bench.command("process", capture, "--compress", "none"))
    what = "`classify apply`, time over `process --compress none`"
    yield at_most(what, against(classes, plain), classes.seconds / plain.seconds, 1)
    yield memory(classes, 400)

    slew = bench.captures("slew", lines=956)[-1]
    sharp, plain = bench.race(bench.command("restore", slew, "--psf", 520, "--to", 350), bench.command("process", slew))
    yield at_most("`restore`, time over `process`", against(sharp, plain), sharp.seconds / plain.seconds, 2)
    yield memory(sharp, 400)


def trained_model(bench, capture):
    """A classifier from the simulated scene's own classes, at one pixel in a hundred."""
    classes = np.load(str(capture).replace("-l1a.nc", "-truth.npz"))["classes"]
    labels = np.zeros(classes.shape, "u1")
    labels[::10, ::10] = classes[::10, ::10] + 1
    labels.tofile(bench.scratch / "labels.img")
    header, model = bench.scratch / "labels.hdr", bench.scratch / "model.json"
    header.write_text(f"ENVI\nlines = {labels.shape[0]}\nsamples = {labels.shape[1]}\nbands = 1\ndata type = 1\n")
    bench.measure(bench.command("classify", "train", capture, "--labels", header, output=model))
    return model


def batch(bench):
    # A third of a nominal capture, so that a hundred products take 8 GB of disk.
    capture, = bench.captures("nominal", lines=320)
    links = [bench.scratch / f"capture-{number:03}-l1a.nc" for number in range(100)]
    for link in links:
        os.link(capture, link)
    one, ten = bench.race(bench.command("process", links[0]), bench.command("process", *links[:10]), runs=3)
    hundred = bench.measure(bench.command("process", *links))
    each = hundred._replace(seconds=hundred.seconds / len(links))
    yield at_most("100 captures of 320 lines, time each over one alone", against(each, one), each.seconds / one.seconds, 1)
    peaks = f"{hundred.peak_mb:.0f} MB against {ten.peak_mb:.0f} MB"
    yield at_most("… peak memory over that of 10", peaks, hundred.peak_mb / ten.peak_mb, 1.1)


def rounding(bench):
    """The error of --keep-bits over the sensor's noise, in the SNR region's worst band."""
    capture, = bench.captures("nominal")

    def product(*flags):
        subprocess.run([*map(str, bench.command("process", capture, *flags))], check=True, capture_output=True)
        snr = json.loads((bench.output / "nominal-summary.json").read_text())["snr"]
        first_line, end_line, first_sample, end_sample = snr["region"]
        path = bench.output / "nominal-l1c.nc"
        with netCDF4.Dataset(path) as file:
            radiance = file["products/Lt"][first_line:end_line, first_sample:end_sample].filled(np.nan)
        size_mb = path.stat().st_size / 1e6
        shutil.rmtree(bench.output)
        return radiance, np.array(snr["noise"], float), size_mb

    exact, noise, _ = product()
    for bits in (12, 10, 8, 7):
        rounded, _, size_mb = product("--keep-bits", bits)
        error = np.sqrt(np.mean((rounded - exact) ** 2, axis=(0, 1)))
        what = f"`--keep-bits {bits}`, RMS error over noise, worst band"
        yield row(what, f"{size_mb:.0f} MB", 100 * np.nanmax(error / noise), "%")
