# From sensing to machining: probe round a cam, and cut its copy.
#
# Clamp the cam by its bore, put the origin on its top at the middle of the bore, fit the probe, and
# replace cam.log with your own touches. Then change to a cutter and a blank, and send the copy:
#
#     make touch-cam PORT=/dev/ttyUSB0
#     make send JOB=cam PORT=/dev/ttyUSB0
#
# With no machine, `make cam` runs from the cam.log that is kept. Grbl 1.1h wrote it under simavr,
# round a simulated cam: a base circle of radius 15, a nose of radius 6 whose centre is 20 from the
# bore, and straight flanks. out/cam.radii.csv lists the arcs that are found. The ball's radius and
# the noise are set in probe.mk.

# Each touch starts this far from the origin, and goes straight towards it. It must clear the cam.
CAM_REACH := 30
CAM_TOUCHES := 120
# How far below the top the ball's centre goes.
CAM_DEPTH := 3
CAM_FEED := 300

.PHONY: cam touch-cam
cam: out/cam.proof.csv out/cam.radii.csv

STAGES += out/cam.curve.csv out/cam.nc

out/cam.nc: SIDE := outside
out/cam.job.svg out/cam.proof.csv: PART = --part out/cam.curve.csv --radius $(RADIUS)
out/cam.proof.csv: PROOF = --depth $(DEPTH)

# After each touch, the probe goes back the way that it came. The program is always made afresh, as
# make cannot tell when a setting has changed.
.PHONY: out/cam.touch.nc
out/cam.touch.nc: | out
	awk -v reach=$(CAM_REACH) -v touches=$(CAM_TOUCHES) 'BEGIN { \
	  print "G21 G90 G94\nG0 Z10\nG0 X" reach " Y0\nG1 Z-$(CAM_DEPTH) F$(CAM_FEED)"; \
	  for (i = 0; i < touches; i++) { \
	    angle = 2 * atan2(0, -1) * i / touches; \
	    start = sprintf("G0 X%.3f Y%.3f", reach * cos(angle), reach * sin(angle)); \
	    print start "\nG38.2 X0 Y0\n" start; \
	  } \
	  print "G0 Z10\nM2"; \
	}' > $@

# No other target depends on this one. A run that fails leaves the old log.
touch-cam: build out/cam.touch.nc
	$(SEND) out/cam.touch.nc -o cam.log

# A controller reports its touches in machine coordinates. The copy is cut with its middle at 0,0.
out/cam.curve.csv: cam.log $(TOOLS) | out
	arc-fit --closed --noise $(PROBE_NOISE) $< \
	  | offset --radius $(PROBE_RADIUS) --side inside --tol $(CORNER_TOL) \
	  | xform --flatten --origin center > $@

out/cam.radii.csv: out/cam.curve.csv
	$(LIST_RADII)
