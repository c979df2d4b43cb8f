# From a scan as it arrives to the model that a socket is formed over, carved on a rotary axis.
# stump.obj is a made-up stump in metres, tilted, with holes and a stray piece.
# It is an example of a job, and not a medical device.

SCAN := stump.obj
# Reduce the limb, press in under the kneecap, relieve the head of the fibula, leave room under the
# end, allow for a liner, and trim the brim.
RECTIFY := --volume -4 --patch 270,150,20,-4 --patch 180,130,20,3 --lengthen 5 --clearance 3 --trim -20,175

BALL := 6
PITCH := 3
STOCK := 70
MODEL_BALL := 2
LIMB_STEP := 2
LIMB_AROUND := 180
LIMB_TOL := 0.02
# It covers LIMB_TOL twice, for carve and for post-gcode.
LIMB_PROOF_TOL := 0.05
LIMB_FEED := 2000

.PHONY: limb
limb: out/limb.proof.csv out/limb.change.svg out/limb.sections.csv out/limb.model.ngc

# The model stands for limb.ngc, whose snapshot would take megabytes. Add that to STAGES in a job of
# your own.
STAGES += out/limb.scan.csv out/limb.rings.csv out/limb.sections.csv out/limb.model.ngc
# The sections and the rings are only samples of a surface.
out/limb.scan.csv.as := solid
out/limb.scan.csv.planes := 20
out/limb.scan.csv.tol := 0.05
out/limb.rings.csv.as := solid
out/limb.rings.csv.planes := 20
# Rings that are 2 apart cut across a patch by about 0.05.
out/limb.rings.csv.tol := 0.1
out/limb.sections.csv.tol := 0.05
out/limb.model.ngc.tol := 0.05

out/limb.scan.csv: $(SCAN) $(TOOLS) | out
	curve-import --limb --units m $< > $@

out/limb.rings.csv: out/limb.scan.csv
	cluster --tol 0.25 $< | loft --step $(LIMB_STEP) --around $(LIMB_AROUND) $(RECTIFY) > $@

out/limb.sections.csv: out/limb.rings.csv
	curve-info --sections $< > $@

# What the rectification has done, as a map.
out/limb.change.svg: out/limb.rings.csv out/limb.scan.csv
	curve-plot --against out/limb.scan.csv --title 'The socket, against the scan' $< > $@

CARVE = carve --tol $(LIMB_TOL) --step-down 20
POST_ROTARY = post-gcode --rotary --dialect linuxcnc --feed $(LIMB_FEED) --tol $(LIMB_TOL) \
  --spindle $(SPINDLE)

out/limb.ngc: out/limb.rings.csv
	$(CARVE) --ball $(BALL) --pitch $(PITCH) --stock $(STOCK) $< | $(POST_ROTARY) > $@

out/limb.job.svg: out/limb.ngc
	curve-plot $< > $@

# The gate. The picture comes first, so that there is one to look at if the proof fails.
out/limb.proof.csv: out/limb.ngc out/limb.rings.csv out/limb.job.svg
	gcode-check --rotary --dialect linuxcnc --part out/limb.rings.csv --radius $(BALL) \
	  --top $(STOCK) --tol $(LIMB_PROOF_TOL) $< | tee $@

# A test piece at a tenth of the size. Carve it first, to prove that A turns the right way.
out/limb.model.ngc: out/limb.rings.csv
	xform --scale 0.1 $< | $(CARVE) --ball $(MODEL_BALL) --pitch 3 --stock 10 | $(POST_ROTARY) > $@
