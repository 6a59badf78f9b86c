# SPDX-License-Identifier: GPL-2.0-only
#
# Builds NAME.dtbo from each NAME-overlay.dts, into the folder O.

O ?= .
OVERLAYS := $(patsubst %-overlay.dts,$(O)/%.dtbo,$(wildcard *-overlay.dts))
# The display's parent is chosen at load time, so the overlay cannot state its cell sizes.
DTC_FLAGS := -Wno-reg_format -Wno-avoid_default_addr_size -Wno-unit_address_vs_reg

.PHONY: all clean tools
.DELETE_ON_ERROR:

all: $(OVERLAYS)

# Through a file, since a pipe would hide a failure of cpp.
$(O)/%.dtbo: %-overlay.dts $(wildcard *.dtsi) Makefile | tools
	@mkdir -p $(O)
	cpp -nostdinc -undef -x assembler-with-cpp -o $@.tmp $<
	dtc $(DTC_FLAGS) -I dts -O dtb -o $@ $@.tmp
	@rm $@.tmp

tools:
	@command -v cpp >/dev/null && command -v dtc >/dev/null || { \
		echo "The overlays need cpp and dtc: install cpp and device-tree-compiler." >&2; \
		exit 1; }

clean:
	rm -f $(O)/*.dtbo.tmp $(OVERLAYS)
