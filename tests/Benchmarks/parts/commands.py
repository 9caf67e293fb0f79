"""The smaller commands: info, plan, snr, classify and restore."""
import numpy as np

from inputs import PASS, TARGET
from rivals import numpy_job
from table import at_most, memory, slower


def trained_model(bench, capture):
    """A classifier of dark, middling and bright ground in the near infrared, from one pixel in a hundred."""
    infrared = numpy_job.read(capture).counts[..., 112]
    labels = np.zeros(infrared.shape, "u1")
    labels[::10, ::10] = 1 + np.digitize(infrared[::10, ::10], np.quantile(infrared, [0.6, 0.9]))
    labels.tofile(bench.scratch / "labels.img")
    header, model = bench.scratch / "labels.hdr", bench.scratch / "model.json"
    header.write_text(f"ENVI\nlines = {labels.shape[0]}\nsamples = {labels.shape[1]}\nbands = 1\ndata type = 1\n")
    bench.result("classify", "train", capture, "--labels", header, output=model)
    return model


def commands(bench):
    tool, capture, slew = bench.inputs.tool, bench.inputs.nominal(), bench.inputs.slew()
    info, planning, region, whole = bench.race(
        [tool, "info", capture], [tool, "plan", "slew", *PASS, f"--target={TARGET}", "--pitch=20,-20", "-o", bench.output],
        [tool, "snr", capture, "--region", "10:34,100:196"], [tool, "snr", capture])
    yield at_most("`info`", "", info.seconds, 0.2, " s")
    yield at_most("`plan slew` with its page", "", planning.seconds, 0.5, " s")
    yield slower("`snr --region`, time over a search of the cube", region, whole, 1)

    apply = bench.command("classify", "apply", capture, "--model", trained_model(bench, capture), output="classes.hdr")
    classes, plain = bench.race(apply, bench.command("process", capture, "--compress", "none"))
    yield slower("`classify apply`, time over `process --compress none`", classes, plain, 1)
    yield memory(classes, 400)

    sharp, plain = bench.race(bench.command("restore", slew, "--psf", 520, "--to", 350), bench.command("process", slew))
    yield slower("`restore`, time over `process`", sharp, plain, 2)
    yield memory(sharp, 400)
