# A template for checking a cast: a hole in the shape of a thigh section (Pizey 1974, Table 1).
# The 48 radii are polar points, and the repeat at 360 degrees closes the curve.

.PHONY: thigh
thigh: out/thigh.proof.csv

STAGES += out/thigh.curve.csv out/thigh.arcs.csv out/thigh.report.csv out/thigh.nc

out/thigh.nc: SIDE := inside
out/thigh.job.svg out/thigh.proof.csv: PART = --part out/thigh.curve.csv --radius $(RADIUS)
out/thigh.proof.csv: PROOF = --depth $(DEPTH) --side inside

out/thigh.curve.csv: $(ROOT)/tests/data/thigh-section.csv $(TOOLS) | out
	wf-fit --strict $< > $@
