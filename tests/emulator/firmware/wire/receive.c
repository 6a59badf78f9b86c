// SPDX-License-Identifier: GPL-2.0-only
/* What befalls a byte on any link: injected faults, and a module that has no room for it. */
#include "receive.h"

static bool count_down(u32 *left)
{
	return *left && !--*left;
}

/* Applies the injected faults to @byte, and returns how many copies arrive. */
static unsigned int disturb(struct emu_wire *w, u8 *byte)
{
	struct emu_core *c = w->core;
	struct emu_inject *in = &w->inject;
	unsigned int copies = 1;
	u8 clean = *byte;

	if (count_down(&in->slip)) {
		emu_event(&c->log, "injected-slip", &clean, 1);
		w->slipped = (w->slipped + 1) % 8;
	}
	*byte = (w->last_shifted << 8 | clean) >> w->slipped;
	w->last_shifted = clean;
	/* The other links frame each byte by itself. */
	if (c->link != EMU_SPI)
		w->slipped = 0;

	if (count_down(&in->flip)) {
		emu_event(&c->log, "injected-flip", &clean, 1);
		*byte ^= in->flip_mask;
	}
	if (count_down(&in->twice)) {
		emu_event(&c->log, "injected-double", &clean, 1);
		copies++;
	}
	if (count_down(&in->drop)) {
		emu_event(&c->log, "injected-drop", &clean, 1);
		copies--;
	}
	return copies;
}

static bool has_room(struct emu_core *c, u64 start, u64 end)
{
	unsigned int buffer = emu_buffer_size(c);
	bool framed = c->link == EMU_UART || c->link == EMU_I2C;

	if (!c->supply.powered)
		emu_fault(&c->log, EMU_FAULT_NOT_READY, "byte sent while the supply is off");
	else if (!c->supply.running)
		emu_fault(&c->log, EMU_FAULT_NOT_READY, "byte sent while /RES is low");
	else if (start < c->supply.ready_at)
		emu_fault(&c->log, EMU_FAULT_NOT_READY, "byte sent before the reset time was over");
	else if (!buffer && (framed ? end : start) < c->busy_until)
		emu_fault(&c->log, EMU_FAULT_EARLY, "byte sent while the module was busy");
	else if (!buffer && c->busy_until && start < c->busy_until + c->set.recovery_ns && !framed)
		emu_fault(&c->log, EMU_FAULT_EARLY, "byte sent too soon after the busy time");
	else if (buffer && !c->set.packet && emu_buffered(c) >= buffer)
		emu_fault(&c->log, EMU_FAULT_OVERFLOW,
			  "byte sent while the receive buffer was full");
	else
		return true;
	return false;
}

bool emu_receive(struct emu_wire *w, u8 sent, int seen, bool rs, u64 start, u64 end)
{
	struct emu_core *c = w->core;
	unsigned int flags = rs ? 0 : EMU_RS_LOW;
	unsigned int copies;
	u8 byte = seen;

	w->last_byte_ns = end;
	emu_log_sent(&c->log, sent, rs, start, end);

	copies = disturb(w, &byte);
	if (c->supply.unplugged || seen == EMU_UNREADABLE || (copies && !has_room(c, start, end))) {
		c->log.count.lost++;
		return false;
	}
	if (c->link == EMU_SPI && c->set.lsb_first)
		byte = emu_reverse(byte);
	if (copies)
		emu_accept(c, byte | flags);
	/* The copy costs no time, or every doubled byte would also lose the next. */
	if (copies > 1)
		emu_accept(c, byte | flags | EMU_NO_TIME);
	return true;
}

bool emu_wire_feed(struct emu_wire *w, u8 byte, bool rs, u64 start, u64 end)
{
	struct emu_core *c = w->core;
	bool has_rs = c->link == EMU_PARALLEL && c->commands->has_rs;

	emu_core_advance(c, end);
	return emu_receive(w, byte, byte, rs || !has_rs, start, end);
}
