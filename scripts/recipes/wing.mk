# A tapered wing with washout, made three ways from the same two sections: ribs on one sheet for a
# laser, a foam core for a hot wire, and a solid for CAD.

ROOT_CHORD := 250
TIP_CHORD := 160
SWEEP := 30
SPAN := 600
WASHOUT := 3
SKIN := 1.5

RIB_STEP := 100
SHEET_WIDTH := 500
HALF_KERF := 0.1
TOWERS := -100,700
WIRE_KERF := 1
HALF_WIRE_KERF := 0.5

.PHONY: wing
wing: out/wing.ribs.proof.csv out/wing.core.proof.csv out/wing.step

STAGES += out/wing.sections.csv out/wing.sheet.csv out/wing.ribs.nc

# The nose is at x = 0, so turning the tip counter-clockwise lifts its trailing edge.
out/wing.sections.csv: naca2412.dat naca0010.dat $(TOOLS) | out
	xform <(wf-fit naca2412.dat | xform --scale $(ROOT_CHORD) --translate 0,0,0) \
	  <(wf-fit naca0010.dat | xform --scale $(TIP_CHORD) --rotate $(WASHOUT) \
	      --translate $(SWEEP),0,$(SPAN)) > $@

# Each spar is lofted too, so that it has a section at every rib.
SPAR = <(xform --where part=$(1) wing-spars.csv | loft --step $(RIB_STEP) --tol 0.005)
out/wing.spars.csv: wing-spars.csv $(TOOLS) | out
	xform $(call SPAR,upper) $(call SPAR,lower) $(call SPAR,tube) > $@

# The skin fills the thin trailing edge, so the ribs end short of it. offset warns of how far.
out/wing.sheet.csv: out/wing.sections.csv out/wing.spars.csv
	loft --step $(RIB_STEP) --tol 0.005 $< | offset --radius $(SKIN) --side inside \
	  | boolean --subtract out/wing.spars.csv | interp --arcs --tol 0.01 \
	  | xform --lay-out $(SHEET_WIDTH),3 > $@

out/wing.ribs.nc: out/wing.sheet.csv
	offset --radius $(HALF_KERF) --side outside --relief dogbone $< \
	  | post-gcode --dialect $(DIALECT) --laser --spindle 800 --feed 900 > $@

out/wing.ribs.job.svg out/wing.ribs.proof.csv: PART = --part out/wing.sheet.csv --radius $(HALF_KERF)
out/wing.ribs.proof.csv: PROOF = --relief

out/wing.core.nc: out/wing.sections.csv
	post-gcode --dialect $(DIALECT) --hot-wire --towers $(TOWERS) --kerf $(WIRE_KERF) --tol 0.02 \
	  --feed 240 --spindle 600 $< > $@

out/wing.core.job.svg out/wing.core.proof.csv: PART = --part out/wing.sections.csv
out/wing.core.proof.csv: PROOF = --radius $(HALF_WIRE_KERF)

out/wing.step: out/wing.sections.csv
	curve-export --to step --surface $< > $@
