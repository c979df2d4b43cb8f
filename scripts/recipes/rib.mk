# A wing rib: a NACA 2412 section with two lightening holes. The holes are cut first, and on their
# inner side, because they lie within the outline.

CHORD := 200

.PHONY: rib
rib: out/rib.proof.csv

STAGES += out/rib.outline.csv out/rib.curve.csv out/rib.arcs.csv out/rib.report.csv out/rib.nc
# The outline is in chords.
out/rib.outline.csv.tol := 0.0001

out/rib.nc: SIDE := outside
out/rib.job.svg out/rib.proof.csv: PART = --part out/rib.curve.csv --radius $(RADIUS)
out/rib.proof.csv: PROOF = --depth $(DEPTH)

out/rib.outline.csv: naca2412.dat $(TOOLS) | out
	wf-fit --strict $< > $@

out/rib.curve.csv: out/rib.outline.csv rib-holes.csv
	xform --scale $(CHORD) $^ > $@
