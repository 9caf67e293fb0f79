"""Measures everything in docs/performance.md on simulated captures, and prints its table. Run nothing else meanwhile.

run.py [kernels] [main_job] [downlink] [other_commands] [dem] [align] [batch] [rounding] measures only those parts.
"""
import os
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT.parent / "shared" / "reference"
if not REFERENCE.is_dir():
    sys.exit(f"The benchmarks need the NumPy baseline and its capture generator in {REFERENCE}.")
sys.path.insert(0, str(REFERENCE))

# Kernels are compared on one thread. The whole-process baseline runs without this limit.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import alignment  # noqa: E402
import measurements  # noqa: E402
import terrain  # noqa: E402
from workbench import Workbench  # noqa: E402

PARTS = ["main_job", "kernels", "downlink", "other_commands", "dem", "align", "batch", "rounding"]
MODULES = {"dem": terrain, "align": alignment}


def main():
    with tempfile.TemporaryDirectory() as scratch:
        bench = Workbench(ROOT, Path(scratch))
        print("| what | measured | figure | aim | met |\n|---|---|---|---|---|")
        for part in sys.argv[1:] or PARTS:
            for row in getattr(MODULES.get(part, measurements), part)(bench):
                print(row, flush=True)


if __name__ == "__main__":
    main()
