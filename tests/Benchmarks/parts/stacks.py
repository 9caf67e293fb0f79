"""A stack of two nominal captures, beside `process` on both; and the search for pairs among many."""
import csv

from inputs import CAMPAIGN_PAIRS
from page import Job
from table import at_most, memory, over_floor, slower


def require_stacked(bench, pair):
    """A capture that cannot be registered is left out, which would be quick."""
    share = bench.result("stack", *pair)["stacked_share"]
    if share < 0.5:
        raise RuntimeError(f"Only {share:.0%} of {pair[0]} is stacked.")


def stack(bench):
    pair = bench.inputs.pair()
    require_stacked(bench, pair)
    stacked, refined, both = bench.race(
        bench.command("stack", *pair), bench.command("stack", *pair, "--refine", 2), bench.command("process", *pair))
    job = Job.of(bench, "stack, of two", pair, stacked)
    yield slower("`stack` of two, time over `process` on both", stacked, both, 2)
    yield from (job, over_floor(job), memory(stacked, 500))
    yield slower("… with `--refine 2`", refined, both, 4)
    yield memory(refined, 500)


def pairs(bench):
    """A shard that is left without a pair to measure still finds them all."""
    def search(folder):
        return ["gains", folder, "--shard", f"{CAMPAIGN_PAIRS}/{CAMPAIGN_PAIRS + 1}"]

    folder = bench.inputs.campaign()
    measured = bench.result(*search(folder))["pairs"]
    with open(bench.output / "gains.csv", newline="") as table:
        found = sum(row["kind"] == "slew" for row in csv.DictReader(table))
    if measured or found != CAMPAIGN_PAIRS:
        raise RuntimeError(f"{found} of {CAMPAIGN_PAIRS} pairs were found, and {len(measured)} measured.")

    among_all, among_tenth, one = bench.race(
        bench.command(*search(folder)), bench.command(*search(folder / "0")), bench.command("process", bench.inputs.nominal()),
        most_runs=3)
    yield slower("`gains`, finding the pairs among 1,000 captures, time over 100", among_all, among_tenth, 12)
    each_s = among_all.seconds / (2 * CAMPAIGN_PAIRS)
    yield at_most("… for each capture, share of `process` on one", f"{1000 * each_s:.1f} ms", 100 * each_s / one.seconds, 2, "%")
    yield memory(among_all, 500)
