// SPDX-License-Identifier: GPL-2.0-only
/* The parallel bus of a character LCD: M68 or i80, four or eight bits, writes and reads. */
#include "gu7806-parts.h"

#define ENABLE		BIT(EMU_PIN_ENABLE)
#define RS		BIT(EMU_PIN_RS)
#define RW		BIT(EMU_PIN_RW)
#define I80_RD		ENABLE
#define I80_WR		RW

static u32 data_lines(const struct gu7806_bus *b)
{
	return b->four_bit ? 0xf0 : EMU_DATA_PINS;
}

static void end_write(struct emu_core *c, const struct emu_strobe *bus)
{
	struct gu7806_bus *b = &gu7806_of(c)->bus;
	u8 lines = bus->old & EMU_DATA_PINS;
	bool rs = bus->old & RS;

	emu_check_driven(c, bus, data_lines(b));
	if (!b->four_bit) {
		bus->write(bus->wire, lines, rs, c->now);
	} else if (b->second_nibble) {
		b->second_nibble = false;
		bus->write(bus->wire, b->first_nibble | lines >> 4, rs, c->now);
	} else if (c->working) {
		c->log.byte = lines;
		c->log.count.lost++;
		emu_fault(&c->log, EMU_FAULT_EARLY, "nibble sent while the module was busy");
	} else {
		b->first_nibble = lines & 0xf0;
		b->second_nibble = true;
	}
}

static void start_read(struct emu_core *c, bool rs)
{
	struct gu7806 *g = gu7806_of(c);
	struct gu7806_bus *b = &g->bus;

	if (!c->supply.running)
		return;
	b->reading = true;
	if (b->second_nibble) {
		b->read_value <<= 4;
	} else if (!rs) {
		if (c->now < b->no_status_until)
			emu_fault(&c->log, EMU_FAULT_EARLY,
				  "status read within 40 us of 20H or 30H");
		b->read_value = (c->working ? 0x80 : 0) | g->lcd.address;
	} else if (c->working) {
		emu_fault(&c->log, EMU_FAULT_EARLY, "data read while the module was busy");
		b->read_value = 0xff;
	} else {
		b->read_value = emu_gu7806_read(c);
	}
}

static void end_read(struct emu_core *c, bool rs)
{
	struct gu7806_bus *b = &gu7806_of(c)->bus;

	b->reading = false;
	b->second_nibble = b->four_bit && !b->second_nibble;
	if (rs && !b->second_nibble && !c->working)
		emu_occupy(c, GU7806_T_READ);
}

static bool writing(const struct gu7806 *g, u32 levels)
{
	return g->i80 ? !(levels & I80_WR) : (levels & (ENABLE | RW)) == ENABLE;
}

static bool reading(const struct gu7806 *g, u32 levels)
{
	return g->i80 ? !(levels & I80_RD) : (levels & (ENABLE | RW)) == (ENABLE | RW);
}

void emu_gu7806_strobe(struct emu_core *c, const struct emu_strobe *bus)
{
	const struct gu7806 *g = gu7806_of(c);
	bool wrote = writing(g, bus->old), writes = writing(g, bus->levels);
	bool read = reading(g, bus->old), reads = reading(g, bus->levels);
	u32 changed = bus->old ^ bus->levels;

	if ((wrote || writes || read || reads) && changed & (g->i80 ? RS : RS | RW))
		emu_fault(&c->log, EMU_FAULT_PINS, "RS or R/W changes during a strobe");
	if (reads && (writes || bus->driven & data_lines(&g->bus)))
		emu_fault(&c->log, EMU_FAULT_PINS, "host and module both drive the data lines");

	if (wrote && !writes) {
		if (changed & EMU_DATA_PINS)
			emu_fault(&c->log, EMU_FAULT_PINS, "data changes as the write strobe ends");
		end_write(c, bus);
	}
	if (!reads && g->bus.reading)
		end_read(c, bus->old & RS);
	if (reads && !read)
		start_read(c, bus->levels & RS);
}

u32 emu_gu7806_rests_high(const struct emu_core *c)
{
	return gu7806_of(c)->i80 ? I80_RD | I80_WR : 0;
}

u8 emu_gu7806_data_out(const struct emu_core *c)
{
	const struct gu7806_bus *b = &gu7806_of(c)->bus;

	return b->reading ? b->read_value : 0;
}
