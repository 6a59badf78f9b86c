// SPDX-License-Identifier: GPL-2.0-only
/* The i80 bus: /WR takes a byte as it rises, and D7 is PBUSY while /RD is low. */
#include "gu7000-parts.h"

#define RD		BIT(EMU_PIN_ENABLE)
#define WR		BIT(EMU_PIN_RW)
#define BUSY_FLAG	0x80
/* D0-6 are undefined. Not zero, so that a host that fails to mask them is found out. */
#define UNDEFINED_BITS	0x55

void emu_gu7000_strobe(struct emu_core *c, const struct emu_strobe *bus)
{
	bool reads = c->supply.powered && !(bus->levels & RD);
	u32 changed = bus->old ^ bus->levels;

	gu7000_of(c)->status_read = reads;
	if (reads && (!(bus->levels & WR) || bus->driven & EMU_DATA_PINS))
		emu_fault(&c->log, EMU_FAULT_PINS, "host and module both drive the data lines");
	/* The module must be ready before /WR falls. */
	if (changed & bus->old & WR)
		gu7000_of(c)->write_began = c->now;
	if (!(changed & bus->levels & WR))
		return;
	emu_check_driven(c, bus, EMU_DATA_PINS);
	if (changed & EMU_DATA_PINS)
		emu_fault(&c->log, EMU_FAULT_PINS, "data changes as the write strobe ends");
	bus->write(bus->wire, bus->old & EMU_DATA_PINS, true, gu7000_of(c)->write_began);
}

u32 emu_gu7000_rests_high(const struct emu_core *c)
{
	return RD | WR;
}

u8 emu_gu7000_data_out(const struct emu_core *c)
{
	if (!gu7000_of(c)->status_read || !c->supply.powered)
		return 0;
	return UNDEFINED_BITS | (emu_shows_busy(c) ? BUSY_FLAG : 0);
}
