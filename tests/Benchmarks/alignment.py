"""What --align coast adds to the main job, on a nominal capture simulated over the real, intricate coast of Frohavet."""
import json
import subprocess

from measurements import against, at_most, memory


def align(bench):
    plan, flown = bench.scratch / "coast-plan", bench.scratch / "coast"
    for words in (["plan", "baseline", "--tle", bench.orbit, "--near", "2024-06-14T10:30:00Z", "--target=63.8,8.7", "-o", plan],
                  ["simulate", plan, "--coast", "--knowledge-error", "1", "--calibration", bench.calibration, "-o", flown]):
        subprocess.run([bench.pushbroom, *words], check=True, capture_output=True)
    capture = flown / "baseline-l1a.nc"
    info = subprocess.run([bench.pushbroom, "info", capture, "--align", "coast", "--json"], check=True, capture_output=True)
    assert json.loads(info.stdout)["alignment"]["aligned"], "a refusal would be timed"

    aligned, plain = bench.race(bench.command("process", capture, "--align", "coast"), bench.command("process", capture))
    yield at_most("`process --align coast`, time over `process`", against(aligned, plain), aligned.seconds / plain.seconds, 2)
    yield memory(aligned, 400)
