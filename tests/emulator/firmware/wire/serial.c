// SPDX-License-Identifier: GPL-2.0-only
/* The serial links: SPI, UART and I2C, and what goes back over them. */
#include "receive.h"

#define I2C_GENERAL_CALL	0x00
#define BAUD_TOLERANCE_PERCENT	3

bool emu_wire_has_reply(const struct emu_wire *w)
{
	return w->core->replies.count || w->inject.garbage || w->inject.flood;
}

int emu_wire_reply(struct emu_wire *w)
{
	struct emu_core *c = w->core;
	struct emu_inject *in = &w->inject;

	if (c->replies.count)
		return emu_fetch_reply(c);
	if (in->garbage) {
		in->garbage--;
		in->seed = in->seed * 1664525 + 1013904223;
		return in->seed >> 24;
	}
	if (in->flood) {
		in->flood--;
		return in->flood_byte;
	}
	return -1;
}

static bool use_one(u32 *left)
{
	if (!*left)
		return false;
	--*left;
	return true;
}

bool emu_wire_bus_error(struct emu_wire *w)
{
	return use_one(&w->inject.bus_errors);
}

/* Why the module's port cannot follow this SPI mode, or NULL */
static const char *wrong_mode(const struct emu_settings *set, unsigned int mode)
{
	bool host_falling = mode == 1 || mode == 2;

	if (host_falling != set->falling_edge)
		return "data changes on the clock edge that samples it";
	if (set->clock_idle == (mode & 2 ? EMU_IDLE_LOW : EMU_IDLE_HIGH))
		return "the clock idles at the wrong level";
	return NULL;
}

u8 emu_wire_spi(struct emu_wire *w, u8 byte, unsigned int mode, u32 hz, u64 start, u64 end)
{
	struct emu_core *c = w->core;
	const char *wrong = wrong_mode(&c->set, mode);
	int seen = byte;
	int reply;

	emu_core_advance(c, start);
	c->log.byte = byte;
	reply = emu_wire_reply(w);
	if (reply < 0)
		reply = c->set.reply_idle;
	else if (c->set.lsb_first)
		reply = emu_reverse(reply);

	if (hz > c->set.max_hz) {
		emu_fault(&c->log, EMU_FAULT_CLOCK, "SPI clock too fast");
		seen = EMU_UNREADABLE;
	} else if (wrong) {
		emu_fault(&c->log, EMU_FAULT_CLOCK, wrong);
		/* Half a clock early sees the bit before, half a clock late the next. */
		if (mode & 1)
			seen = (u8)(w->last_on_wire << 7 | byte >> 1);
		else
			seen = (u8)(byte << 1 | (byte & 1));
	}
	w->last_on_wire = byte;
	emu_core_advance(c, end);
	emu_receive(w, byte, seen, true, start, end);
	return reply;
}

void emu_wire_spi_deselect(struct emu_wire *w)
{
	if (w->core->set.ss)
		w->slipped = 0;
}

static bool baud_matches(u32 tx, u32 rx)
{
	return (u64)(tx > rx ? tx - rx : rx - tx) * 100 <= (u64)rx * BAUD_TOLERANCE_PERCENT;
}

u8 emu_wire_uart_sample(u8 byte, u32 tx_baud, u32 rx_baud)
{
	unsigned int frame = 0x200 | byte << 1;
	unsigned int bit;
	u8 seen = 0;

	if (tx_baud == rx_baud)
		return byte;
	for (bit = 0; bit < 8; bit++) {
		/* The sender's bit that is on the line in the middle of ours */
		unsigned int at = (2 * bit + 3) * tx_baud / (2 * rx_baud);

		if (at > 9 || frame & BIT(at))
			seen |= BIT(bit);
	}
	return seen;
}

void emu_wire_uart(struct emu_wire *w, u8 byte, u32 baud, enum emu_parity parity,
		   u64 start, u64 end)
{
	struct emu_core *c = w->core;
	int seen = byte;

	emu_core_advance(c, end);
	c->log.byte = byte;
	if (!baud_matches(baud, c->set.baud)) {
		emu_fault(&c->log, EMU_FAULT_LINE, "wrong baud rate");
		seen = emu_wire_uart_sample(byte, baud, c->set.baud);
	} else if (parity != c->set.parity) {
		emu_fault(&c->log, EMU_FAULT_LINE, "wrong parity");
		seen = EMU_UNREADABLE;
	}
	emu_receive(w, byte, seen, true, start, end);
}

bool emu_wire_i2c_address(struct emu_wire *w, unsigned int address, u64 now)
{
	struct emu_core *c = w->core;
	bool general = address == I2C_GENERAL_CALL && c->set.general_call;

	emu_core_advance(c, now);
	if ((address != c->set.i2c_address && !general) || use_one(&w->inject.naks))
		return false;
	return c->supply.running && now >= c->supply.ready_at;
}

u64 emu_wire_i2c_stretch(struct emu_wire *w, u64 end)
{
	struct emu_core *c = w->core;

	emu_core_advance(c, end);
	if (!c->set.stretches || !c->working || end < c->supply.ready_at)
		return end;
	return emu_buffered(c) >= emu_buffer_size(c) ? c->busy_until : end;
}
