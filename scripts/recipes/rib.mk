# A wing rib: a NACA 2412 section with two lightening holes. The holes are cut first, and on their
# inner side, because they lie within the outline.

CHORD := 200

.PHONY: rib
rib: out/rib.nc

out/rib.nc: SIDE := outside

out/rib.outline.csv: naca2412.dat $(TOOLS) | out
	wf-fit --strict $< > $@

out/rib.curve.csv: out/rib.outline.csv rib-holes.csv
	xform --scale $(CHORD) $^ > $@
