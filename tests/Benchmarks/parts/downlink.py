"""From the compressed stream to the product, and the CCSDS-123 decoder beside its scalar form."""
from page import Job
from table import at_least, memory, over_floor, row, slower

VALUES_PER_LINE = 684 * 120


def downlink(bench):
    folder = bench.inputs.downlink()
    raw, l1a = bench.race(bench.command("process", folder), bench.command("process", bench.inputs.nominal()))
    job = Job.of(bench, "process, from CCSDS-123", [folder], raw)
    yield slower("`process` from CCSDS-123, time over that from L1A", raw, l1a, 3)
    yield from (job, over_floor(job), memory(raw, 400))

    timed = bench.kernel_seconds(next(folder.rglob("*.cmpr")))
    decoding, unpacking, scalar = (timed[name]["seconds"] for name in ("decoding", "unpacking", "scalar decoding"))
    for what, seconds in [("CCSDS-123 decoder, samples a second", decoding), ("… its unpacking alone", unpacking)]:
        yield row(what, f"{seconds * 1e3:.0f} ms", bench.inputs.lines * VALUES_PER_LINE / seconds / 1e6, " million")
    yield at_least("… speed over the scalar decoder", f"scalar {scalar * 1e3:.0f} ms", scalar / decoding, 1)
