// SPDX-License-Identifier: GPL-2.0-only
/* The pins that a host drives one by one: supply, /RES and the parallel buses. */
#include "internal.h"

#define DATA		0xffU
#define ENABLE		BIT(EMU_PIN_ENABLE)
#define RS		BIT(EMU_PIN_RS)
#define RW		BIT(EMU_PIN_RW)
#define RES		BIT(EMU_PIN_RES)
#define VCC		BIT(EMU_PIN_VCC)
#define I80_RD		ENABLE
#define I80_WR		RW

#define DATA_READ_US	40
#define IRQ_PULSE_NS	1000

/* Where a pin rests if it is not wired or not driven: no strobe is active. */
static u32 rest_levels(const struct emu *e)
{
	u32 levels = RES | (e->wired & VCC ? 0 : VCC);

	if (e->set.i80)
		levels |= I80_RD | I80_WR;
	return levels;
}

static void set_supply(struct emu *e, u32 levels)
{
	bool res_low = !(levels & RES);

	if (res_low && !e->res_low)
		e->res_fell_at = e->now;
	if (!res_low && e->res_low && e->powered &&
	    e->now - e->res_fell_at < e->model->reset_pulse_ns)
		emu_fault(e, EMU_FAULT_PINS, "/RES pulse too short");
	e->res_low = res_low;
	e->vcc = levels & VCC;
	emu_supply_changed(e);
}

static void check_data_driven(struct emu *e, u32 lines)
{
	if (e->wired & lines & ~e->driven)
		emu_fault(e, EMU_FAULT_PINS, "write strobe while a data line floats");
}

static void k610_strobe(struct emu *e, u32 old, u32 was_driven)
{
	bool high = e->levels & ENABLE;

	/* Taking hold of a floating line makes no edge that could be relied on. */
	if (!((old ^ e->levels) & was_driven & e->driven & ENABLE) || high == e->set.falling_edge)
		return;
	check_data_driven(e, DATA);
	if ((old ^ e->levels) & DATA)
		emu_fault(e, EMU_FAULT_PINS, "data changes together with ENABLE");
	emu_feed(e, old & DATA, true, e->now, e->now);
}

static void lcd_write(struct emu *e, u8 lines, bool rs)
{
	struct emu_7806 *l = &e->lcd;

	check_data_driven(e, l->four_bit ? 0xf0 : DATA);
	if (!l->four_bit) {
		emu_feed(e, lines, rs, e->now, e->now);
	} else if (l->second_nibble) {
		l->second_nibble = false;
		emu_feed(e, l->first_nibble | lines >> 4, rs, e->now, e->now);
	} else if (e->working) {
		e->byte = lines;
		e->count.lost++;
		emu_fault(e, EMU_FAULT_EARLY, "nibble sent while the module was busy");
	} else {
		l->first_nibble = lines & 0xf0;
		l->second_nibble = true;
	}
}

static void lcd_start_read(struct emu *e, bool rs)
{
	struct emu_7806 *l = &e->lcd;

	if (!e->running)
		return;
	l->reading = true;
	if (l->second_nibble) {
		l->read_value <<= 4;
	} else if (!rs) {
		if (e->now < l->no_status_until)
			emu_fault(e, EMU_FAULT_EARLY, "status read within 40 us of 20H or 30H");
		l->read_value = (e->working ? 0x80 : 0) | l->address;
	} else if (e->working) {
		emu_fault(e, EMU_FAULT_EARLY, "data read while the module was busy");
		l->read_value = 0xff;
	} else {
		l->read_value = emu_7806_read(e);
	}
}

static void lcd_end_read(struct emu *e, bool rs)
{
	struct emu_7806 *l = &e->lcd;

	l->reading = false;
	l->second_nibble = l->four_bit && !l->second_nibble;
	if (rs && !l->second_nibble && !e->working)
		emu_occupy(e, DATA_READ_US);
}

static bool lcd_writing(const struct emu *e, u32 levels)
{
	return e->set.i80 ? !(levels & I80_WR) : (levels & (ENABLE | RW)) == ENABLE;
}

static bool lcd_reading(const struct emu *e, u32 levels)
{
	return e->set.i80 ? !(levels & I80_RD) : (levels & (ENABLE | RW)) == (ENABLE | RW);
}

static void lcd_strobe(struct emu *e, u32 old)
{
	bool wrote = lcd_writing(e, old), writes = lcd_writing(e, e->levels);
	bool read = lcd_reading(e, old), reads = lcd_reading(e, e->levels);
	u32 changed = old ^ e->levels;

	if ((wrote || writes || read || reads) && changed & (e->set.i80 ? RS : RS | RW))
		emu_fault(e, EMU_FAULT_PINS, "RS or R/W changes during a strobe");
	if (reads && (writes || e->driven & (e->lcd.four_bit ? 0xf0 : DATA)))
		emu_fault(e, EMU_FAULT_PINS, "host and module both drive the data lines");

	if (wrote && !writes) {
		if (changed & DATA)
			emu_fault(e, EMU_FAULT_PINS, "data changes as the write strobe ends");
		lcd_write(e, old & DATA, old & RS);
	}
	if (!reads && e->lcd.reading)
		lcd_end_read(e, old & RS);
	if (reads && !read)
		lcd_start_read(e, e->levels & RS);
}

void emu_set_pins(struct emu *e, u32 levels, u32 driven, u64 now)
{
	u32 was_driven = e->driven;
	u32 old = (e->levels & was_driven) | (rest_levels(e) & ~was_driven);

	emu_advance(e, now);
	e->driven = driven & e->wired;
	e->levels = (levels & e->driven) | (rest_levels(e) & ~e->driven);
	set_supply(e, e->levels);

	if (e->link != EMU_PARALLEL)
		return;
	if (e->model->part == EMU_7806A)
		lcd_strobe(e, old);
	else
		k610_strobe(e, old, was_driven);
}

void emu_wire_pins(struct emu *e, u32 wired)
{
	e->wired = wired;
	emu_set_pins(e, 0, 0, e->now);
}

u32 emu_get_pins(const struct emu *e)
{
	u32 levels = RES;

	if (e->lcd.reading)
		levels |= e->lcd.read_value;
	if (emu_mb(e))
		levels |= BIT(EMU_PIN_MB);
	if (!e->irq_pulses || e->now >= e->last_irq_ns + IRQ_PULSE_NS)
		levels |= BIT(EMU_PIN_IRQ);
	return levels;
}
