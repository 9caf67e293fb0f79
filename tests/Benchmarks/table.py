"""The rows of the full table, as Markdown: what was measured, and what it should reach."""

HEADER = "| what | measured | figure | aim | met |\n|---|---|---|---|---|"


def rounded(figure):
    decimals = 0 if figure >= 100 else 1 if figure >= 10 else 2
    return f"{figure:.{decimals}f}"


def row(what, measured, figure, unit="×", aim="", met=""):
    return f"| {what} | {measured} | {rounded(figure)}{unit} | {aim} | {met} |"


def at_least(what, measured, figure, aim, unit="×"):
    return row(what, measured, figure, unit, f"≥ {aim}{unit}", "yes" if figure >= aim else "**no**")


def at_most(what, measured, figure, aim, unit="×"):
    return row(what, measured, figure, unit, f"≤ {aim}{unit}", "yes" if figure <= aim else "**no**")


def against(ours, theirs):
    return f"{ours.seconds:.2f} s against {theirs.seconds:.2f} s"


def faster(what, ours, theirs, aim):
    return at_least(what, against(ours, theirs), theirs.seconds / ours.seconds, aim)


def slower(what, ours, theirs, aim):
    return at_most(what, against(ours, theirs), ours.seconds / theirs.seconds, aim)


def memory(cost, aim_mb):
    return at_most("… peak memory", "", cost.peak_mb, aim_mb, " MB")


def over_floor(job):
    return row("… time over copying its bytes", f"copy {job.floor_seconds:.2f} s", job.seconds / job.floor_seconds)
