"""make_gases.py 6sv-gases.tsv > gases.txt: reduces 6SV's gas transmittances to one row for each nanometre."""
import sys

import numpy as np

table = np.genfromtxt(sys.argv[1], names=True, delimiter="\t", deletechars="")
ozone_depth = -np.log(table["o3_300DU_airmass2"]) / (2 * 0.3)
columns = ozone_depth, 1 - table["o2_airmass2"], 1 - table["h2o_1.5cm_airmass2"]

print("# Physical constants, derived by make_gases.py from runs of 6SV1 (Vermote et al.). Each row is a mean over 1 nm.")
print("# wavelength (nm), optical depth of 1000 DU of ozone, and the share of light lost, straight down and up again,")
print("# to oxygen and to 1.5 cm of water vapour")
for nm in range(420, 834):
    within = nm + np.linspace(-0.45, 0.45, 10)
    print(nm, *(f"{abs(np.interp(within, table['nm'], column).mean()):.5f}".rstrip("0").rstrip(".") for column in columns))
