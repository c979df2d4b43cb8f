# Sends one recipe's program to a machine. No other target depends on this one, and nothing is sent
# unless both the job and the port are named, and the program has passed its proof:
#
#     make send JOB=rib PORT=/dev/ttyUSB0
#     make send JOB=rib TCP=fluidnc.local:23 SEND_FLAGS='--machine ../machines/grbl-router.toml'
#     make send JOB=rib SEND_FLAGS=--dry-run

# Only the command line sets these. PORT, above all, is often in the environment for another reason.
JOB :=
PORT :=
TCP :=
SEND_FLAGS :=

SEND = dnc-send $(if $(PORT),--port '$(PORT)') $(if $(TCP),--tcp '$(TCP)') $(SEND_FLAGS)

.PHONY: send
send: build $(if $(JOB),out/$(JOB).proof.csv)
	$(if $(JOB),,$(error there is no job to send; name one, as in: make send JOB=rib PORT=/dev/ttyUSB0))
	$(SEND) out/$(JOB).nc
