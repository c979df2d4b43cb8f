# From noisy points to a fair curve through few of them: the quarter circle of Fowler and Wilson
# (1963, Table B-5), whose radii are out by up to 0.0045.

ARC := $(ROOT)/tests/data/noisy-arc.csv
# The standard deviation, as smooth --noise auto reports it.
NOISE := 0.0025

.PHONY: arc
arc: out/arc.svg out/arc.proof.csv

STAGES += out/arc.raw.csv out/arc.fair.csv out/arc.svg
# The arc is in inches.
out/arc.raw.csv.tol := 0.0005
out/arc.fair.csv.tol := 0.0005

out/arc.raw.csv: $(ARC) $(TOOLS) | out
	wf-fit $< > $@

out/arc.fair.csv: $(ARC) $(TOOLS) | out
	smooth --noise $(NOISE) $< | cluster --tol 0.00005 --fit wf | wf-fit > $@

out/arc.svg: out/arc.raw.csv out/arc.fair.csv
	curve-plot --comb --curvature --label 'as measured' --label 'after smooth and cluster' $^ > $@

# A quadrant to cut: the fair curve in millimetres, closed through the centre of its circle.
out/arc.curve.csv: out/arc.fair.csv
	xform --scale 25.4 $< | interp --arcs --tol 0.001 \
	  | awk -F, 'NR == 2 { start = $$2 "," $$3 } { print } END { print "1,0,0,\n1," start "," }' > $@

out/arc.nc: SIDE := outside
out/arc.job.svg out/arc.proof.csv: PART = --part out/arc.curve.csv --radius $(RADIUS)
out/arc.proof.csv: PROOF = --depth $(DEPTH)
