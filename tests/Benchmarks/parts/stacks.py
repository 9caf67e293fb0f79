"""A stack of two nominal captures, beside `process` on both."""
from page import Job
from table import memory, over_floor, slower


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
