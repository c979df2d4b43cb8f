# A shelf side in 12 mm plywood, on two tools. Each layer of the drawing is one operation: a 4 mm
# drill makes the holes, and a 6 mm end mill clears the recess round its island and cuts the part out.

PLY := 12.3
RECESS := 4
MILL = post-gcode --dialect $(DIALECT) --tool 2 --spindle $(SPINDLE) --feed $(FEED) --plunge $(PLUNGE) \
  --step-down 4.1 --ramp 10

.PHONY: plywood
plywood: out/plywood.proof.csv

STAGES += out/plywood.holes.nc out/plywood.recess.nc out/plywood.cut.nc out/plywood.nc

LAYERS := out/plywood.holes.csv out/plywood.recess.csv out/plywood.cut.csv
$(LAYERS): out/plywood.%.csv: plywood.dxf $(TOOLS) | out
	curve-import --layer $* $< > $@

out/plywood.holes.nc: out/plywood.holes.csv
	post-gcode --dialect $(DIALECT) --tool 1 --spindle 6000 --plunge $(PLUNGE) \
	  --drill --peck 4 --depth $(PLY) --order travel $< > $@

out/plywood.recess.nc: out/plywood.recess.csv
	pocket --radius 3 --step-over 4 $< | $(MILL) --depth $(RECESS) > $@

# Dogbones let the tenons and the mortise take square mates. Each tab leaves 5 mm of wood.
out/plywood.cut.nc: out/plywood.cut.csv
	offset --radius 3 --side outside --relief dogbone $< \
	  | $(MILL) --depth $(PLY) --climb --side outside --lead 2 \
	      --tabs 4 --tabs-on outlines --tab-width 5 --tool-diameter 6 > $@

# The outline is last, as the part is only held by its tabs after that.
out/plywood.nc: out/plywood.holes.nc out/plywood.recess.nc out/plywood.cut.nc
	gcode-join --safe-z 30 $^ > $@

# The whole part, for the proof. A path below z = 0 is a pocket with that floor.
out/plywood.part.csv: out/plywood.recess.csv out/plywood.holes.csv out/plywood.cut.csv
	xform --translate 0,0,-$(RECESS) $< | xform - out/plywood.holes.csv out/plywood.cut.csv > $@

out/plywood.job.svg: out/plywood.part.csv
out/plywood.job.svg out/plywood.proof.csv: PART = --part out/plywood.part.csv --radius 1=2 --radius 2=3
out/plywood.proof.csv: PROOF = --depth $(PLY) --relief
