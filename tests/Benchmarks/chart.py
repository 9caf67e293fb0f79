"""Bars of each job's seconds beside its peer's and the floor, as SVG. Each job has its own scale, from zero."""
from table import rounded

WIDTH, BARS_LEFT, LONGEST_BAR = 480, 96, 320
ROW, GAP = 18, 10
OURS, PEER, FLOOR = "#1f6fb2", "#8a939b", "#c9ced3"


def text(x, top, words, style=""):
    return f'<text x="{x:.0f}" y="{top + 13}"{style}>{words}</text>'


def group(job, top):
    bars = [(job.peer, job.peer_seconds, PEER), ("Pushbroom", job.seconds, OURS), ("plain copy", job.floor_seconds, FLOOR)]
    longest = max(seconds for _, seconds, _ in bars)
    yield text(GAP, top, job.name, ' font-weight="bold"')
    for name, seconds, colour in bars:
        top += ROW
        length = LONGEST_BAR * seconds / longest
        yield text(BARS_LEFT - 6, top, name, ' text-anchor="end"')
        yield f'<rect x="{BARS_LEFT}" y="{top + 2}" width="{length:.1f}" height="{ROW - 4}" fill="{colour}"/>'
        yield text(BARS_LEFT + length + 6, top, f"{rounded(seconds)} s")


def draw(jobs):
    step = 4 * ROW + GAP
    height = GAP + step * len(jobs)
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"'
        ' font-family="sans-serif" font-size="12" fill="#222">',
        '<rect width="100%" height="100%" fill="white"/>',
        *(element for number, job in enumerate(jobs) for element in group(job, GAP + number * step)),
        "</svg>\n",
    ])
