# From a touch probe's log to a drawing and a copy. probe.log is a simulated Grbl console: 479
# touches round a bracket with fillets of radius 5, 8 and 10, with noise of 0.005.
# out/probe.radii.csv lists them.

PROBE_LOG := probe.log
PROBE_RADIUS := 2
# Give auto to have it estimated.
PROBE_NOISE := 0.005
# The side of the ball's path that the part is on: inside for an outline, and outside for a pocket.
PART_SIDE := inside
# What offset may leave at a sharp corner without a warning. It is a few times the noise.
CORNER_TOL := 0.02

.PHONY: probe
probe: out/probe.dxf out/probe.radii.csv out/probe.proof.csv

STAGES += out/probe.ball.csv out/probe.part.csv out/probe.dxf

out/probe.nc: SIDE := outside
out/probe.job.svg out/probe.proof.csv: PART = --part out/probe.curve.csv --radius $(RADIUS)
out/probe.proof.csv: PROOF = --depth $(DEPTH)

# The path of the ball's centre. Its fillets are out by the ball's radius.
out/probe.ball.csv: $(PROBE_LOG) $(TOOLS) | out
	arc-fit --closed --noise $(PROBE_NOISE) $< > $@

out/probe.part.csv: out/probe.ball.csv
	offset --radius $(PROBE_RADIUS) --side $(PART_SIDE) --tol $(CORNER_TOL) $< > $@

out/probe.dxf: out/probe.part.csv
	curve-export --to dxf $< > $@

# A controller reports its touches in machine coordinates. The copy is cut with its middle at 0,0.
out/probe.curve.csv: out/probe.part.csv
	xform --flatten --origin center $< > $@

# The last three columns are the radius and the centre, which only an arc has.
LIST_RADII = curve-info --decimals 3 $< \
  | awk -F, -v OFS=, '$$NF != "" { print $$(NF-2), $$(NF-1), $$NF }' | tee $@

out/probe.radii.csv: out/probe.part.csv
	$(LIST_RADII)
