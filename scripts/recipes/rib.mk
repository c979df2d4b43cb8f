# A wing rib: a NACA 2412 section with two lightening holes. The holes are cut first, and on their
# inner side, because they lie within the outline.

CHORD := 200

.PHONY: rib
rib: out/rib.proof.csv out/rib.svg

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

# The README's picture.
out/rib.svg: out/rib.curve.csv out/rib.arcs.csv
	offset --radius $(RADIUS) --side outside out/rib.arcs.csv \
	  | curve-plot --label 'the points, and the curve through them' --label "the tool's path" $< - > $@
