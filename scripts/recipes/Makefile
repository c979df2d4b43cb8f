# Recipes to copy from. `make` builds the filters and runs every recipe into out/.
# `make check` compares each stage with its snapshot, and `make bless` takes new snapshots.
# Settings can be changed on the command line: make clean rib CHORD=250 FEED=900

# Without pipefail, a pipe's status is that of its last command. fairline's filters pass a failure
# along by themselves, but awk, sort and the rest do not.
SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c
# A file that a failed step left half written must not look up to date on the next run.
.DELETE_ON_ERROR:
# Keep each stage's file, to look at or to compare with the last run's.
.SECONDARY:

CARGO ?= cargo
ROOT := ../..
BIN := $(ROOT)/target/release
TOOLS := $(patsubst $(ROOT)/src/bin/%.rs,$(BIN)/%,$(wildcard $(ROOT)/src/bin/*.rs))
export PATH := $(BIN):$(PATH)

# The tool and the cut, in millimetres and minutes.
RADIUS := 3
FEED := 600
PLUNGE := 200
SPINDLE := 12000
DEPTH := 6
STEP_DOWN := 2
DIALECT := grbl
TOL := 0.005
# How far a program may cut into its part. Each filter on the way adds its own tolerance.
PROOF_TOL := 0.02

RECIPES := thigh rib arc limb probe cam plywood tag wing

.PHONY: all build clean
all: $(RECIPES)

# Each recipe adds its files to STAGES.
include $(RECIPES:=.mk) send.mk check.mk

# A recipe for a cut makes out/NAME.curve.csv and sets SIDE. The steps from there on are the same.

out/%.arcs.csv: out/%.curve.csv
	interp --arcs --tol $(TOL) $< > $@

# The gate: no tool path is made from arcs that have strayed from the curve.
out/%.report.csv: out/%.arcs.csv out/%.curve.csv
	curve-info --against out/$*.curve.csv --tol $(TOL) $< | tee $@

out/%.nc: out/%.arcs.csv out/%.report.csv
	offset --radius $(RADIUS) --side $(SIDE) $< \
	  | post-gcode --dialect $(DIALECT) --feed $(FEED) --plunge $(PLUNGE) --spindle $(SPINDLE) \
	      --depth $(DEPTH) --step-down $(STEP_DOWN) > $@

# Every program ends in a picture and a proof. A recipe sets PART to the options that give its part
# and its tools, and PROOF to any more for gcode-check.

out/%.job.svg: out/%.nc
	curve-plot $(PART) $< > $@

# The last gate. The picture comes first, so that there is one to look at if the proof fails.
out/%.proof.csv: out/%.nc out/%.job.svg
	gcode-check --dialect $(DIALECT) $(PART) $(PROOF) --tol $(PROOF_TOL) $< | tee $@

# Cargo decides whether the filters are up to date. What they made is remade only if they changed.
$(TOOLS): build ;
build:
	$(CARGO) build --release --locked --manifest-path $(ROOT)/Cargo.toml --target-dir $(ROOT)/target

out:
	mkdir -p $@

clean:
	rm -rf out
