# A luggage tag on a laser. The drawing's blue lines are engraved, and then its red ones are cut.

# Half the width of the kerf, so that the tag and its holes come out at their drawn size.
HALF_KERF := 0.1
LASER = post-gcode --laser --dialect $(DIALECT) --order travel

.PHONY: tag
tag: out/tag.proof.csv

STAGES += out/tag.engrave.nc out/tag.cut.nc out/tag.nc

# The origin is set before the colours are parted, so that they share it.
out/tag.drawing.csv: tag.svg $(TOOLS) | out
	curve-import $< | xform --origin lower-left --translate 5,5 > $@

out/tag.engrave.nc: out/tag.drawing.csv
	xform --where 'color=#0000ff' $< | $(LASER) --spindle 200 --feed 3000 > $@

out/tag.part.csv: out/tag.drawing.csv
	xform --where 'color=#ff0000' $< > $@

# The beam pierces in the waste, and the lead brings it to the edge.
out/tag.cut.nc: out/tag.part.csv
	offset --radius $(HALF_KERF) --side outside $< \
	  | $(LASER) --spindle 1000 --feed 300 --dwell 0.3 --lead 1 --side outside > $@

out/tag.nc: out/tag.engrave.nc out/tag.cut.nc
	gcode-join $^ > $@

out/tag.job.svg: PART = --part out/tag.part.csv

# The engraving burns the part on purpose, so only the cut is held to it.
out/tag.proof.csv: out/tag.nc out/tag.job.svg
	gcode-check --dialect $(DIALECT) --laser $< > /dev/null
	gcode-check --dialect $(DIALECT) --laser --part out/tag.part.csv --radius $(HALF_KERF) \
	  --tol $(PROOF_TOL) out/tag.cut.nc | tee $@
