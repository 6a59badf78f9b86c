// SPDX-License-Identifier: GPL-2.0-only
/* The parallel bus: eight data lines, which one edge of ENABLE takes. */
#include "k610-parts.h"

#define ENABLE	BIT(EMU_PIN_ENABLE)

void emu_k610_strobe(struct emu_core *c, const struct emu_strobe *bus)
{
	u32 changed = bus->old ^ bus->levels;
	bool high = bus->levels & ENABLE;

	/* Taking hold of a floating line makes no edge that could be relied on. */
	if (!(changed & bus->was_driven & bus->driven & ENABLE) || high == c->set.falling_edge)
		return;
	emu_check_driven(c, bus, EMU_DATA_PINS);
	if (changed & EMU_DATA_PINS)
		emu_fault(&c->log, EMU_FAULT_PINS, "data changes together with ENABLE");
	bus->write(bus->wire, bus->old & EMU_DATA_PINS, true, c->now);
}
