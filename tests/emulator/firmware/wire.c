// SPDX-License-Identifier: GPL-2.0-only
/* The serial wires: what becomes of a byte between the host and the firmware. */
#include "internal.h"

#define I2C_ADDRESS		(0x70 >> 1)
#define BAUD_TOLERANCE_PERCENT	3
#define UNREADABLE		(-1)

static u8 reverse(u8 b)
{
	b = b >> 4 | b << 4;
	b = (b & 0xcc) >> 2 | (b & 0x33) << 2;
	return (b & 0xaa) >> 1 | (b & 0x55) << 1;
}

/* A reply that nobody fetches gives way to newer ones. */
void emu_send(struct emu *e, u8 byte)
{
	if (!e->set.replies || e->link == EMU_PARALLEL)
		return;
	if (e->replies == EMU_REPLIES) {
		e->reply_head = (e->reply_head + 1) % EMU_REPLIES;
		e->replies--;
	}
	e->reply[(e->reply_head + e->replies++) % EMU_REPLIES] = byte;
}

void emu_send_when_done(struct emu *e, u8 byte)
{
	if (e->stage_len < EMU_REPLIES)
		e->staged[e->stage_len++] = byte;
}

bool emu_has_reply(const struct emu *e)
{
	return e->replies || e->inject.garbage || e->inject.flood;
}

int emu_reply(struct emu *e)
{
	struct emu_inject *in = &e->inject;
	u8 byte = e->reply[e->reply_head];

	if (e->replies) {
		e->reply_head = (e->reply_head + 1) % EMU_REPLIES;
		e->replies--;
		return byte;
	}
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

static bool count_down(u32 *left)
{
	return *left && !--*left;
}

static bool use_one(u32 *left)
{
	if (!*left)
		return false;
	--*left;
	return true;
}

bool emu_bus_error(struct emu *e)
{
	return use_one(&e->inject.bus_errors);
}

/* Applies the injected faults to @byte, and returns how many copies arrive. */
static unsigned int disturb(struct emu *e, u8 *byte)
{
	struct emu_inject *in = &e->inject;
	unsigned int copies = 1;
	u8 clean = *byte;

	if (count_down(&in->slip)) {
		emu_event(e, "injected-slip", &clean, 1);
		e->slipped = (e->slipped + 1) % 8;
	}
	*byte = (e->last_shifted << 8 | clean) >> e->slipped;
	e->last_shifted = clean;
	/* The other links frame each byte by itself. */
	if (e->link != EMU_SPI)
		e->slipped = 0;

	if (count_down(&in->flip)) {
		emu_event(e, "injected-flip", &clean, 1);
		*byte ^= in->flip_mask;
	}
	if (count_down(&in->twice)) {
		emu_event(e, "injected-double", &clean, 1);
		copies++;
	}
	if (count_down(&in->drop)) {
		emu_event(e, "injected-drop", &clean, 1);
		copies--;
	}
	return copies;
}

static bool has_room(struct emu *e, u64 start, u64 end)
{
	unsigned int buffer = emu_buffer_size(e);
	bool framed = e->link == EMU_UART || e->link == EMU_I2C;

	if (!e->powered)
		emu_fault(e, EMU_FAULT_NOT_READY, "byte sent while the supply is off");
	else if (!e->running)
		emu_fault(e, EMU_FAULT_NOT_READY, "byte sent while /RES is low");
	else if (start < e->ready_at)
		emu_fault(e, EMU_FAULT_NOT_READY, "byte sent before the reset time was over");
	else if (!buffer && (framed ? end : start) < e->busy_until)
		emu_fault(e, EMU_FAULT_EARLY, "byte sent while the module was busy");
	else if (buffer && !e->set.packet && e->queued >= buffer)
		emu_fault(e, EMU_FAULT_OVERFLOW, "byte sent while the receive buffer was full");
	else
		return true;
	return false;
}

/* The host sent @sent, and the module's port made @seen of it. */
static bool receive(struct emu *e, u8 sent, int seen, bool rs, u64 start, u64 end)
{
	unsigned int flags = rs ? 0 : EMU_RS_LOW;
	unsigned int copies;
	u8 byte = seen;

	emu_advance(e, end);
	e->byte = sent;
	e->last_byte_ns = end;
	e->count.bytes++;
	e->count.line_busy_ns += end - start;
	if (e->trace) {
		unsigned int i = e->trace->count++ % EMU_TRACE;

		e->trace->entry[i].time = end;
		e->trace->entry[i].byte = sent;
		e->trace->entry[i].rs = rs;
	}

	copies = disturb(e, &byte);
	if (e->unplugged || seen == UNREADABLE || (copies && !has_room(e, start, end))) {
		e->count.lost++;
		return false;
	}
	if (e->link == EMU_SPI && e->set.lsb_first)
		byte = reverse(byte);
	if (copies)
		emu_accept(e, byte | flags);
	/* The copy costs no time, or every doubled byte would also lose the next. */
	if (copies > 1)
		emu_accept(e, byte | flags | EMU_NO_TIME);
	return true;
}

bool emu_feed(struct emu *e, u8 byte, bool rs, u64 start, u64 end)
{
	bool has_rs = e->link == EMU_PARALLEL && e->model->part == EMU_7806A;

	return receive(e, byte, byte, rs || !has_rs, start, end);
}

u8 emu_spi(struct emu *e, u8 byte, unsigned int mode, u32 hz, u64 start, u64 end)
{
	bool host_falling = mode == 1 || mode == 2;
	int seen = byte;
	int reply;

	emu_advance(e, start);
	e->byte = byte;
	reply = emu_reply(e);
	if (reply < 0)
		reply = e->set.reply_idle;
	else if (e->set.lsb_first)
		reply = reverse(reply);

	if (hz > e->set.max_hz) {
		emu_fault(e, EMU_FAULT_CLOCK, "SPI clock too fast");
		seen = UNREADABLE;
	} else if (host_falling != e->set.falling_edge) {
		emu_fault(e, EMU_FAULT_CLOCK, "data changes on the clock edge that samples it");
		/* Half a clock early sees the bit before, half a clock late the next. */
		if (mode & 1)
			seen = (u8)(e->last_on_wire << 7 | byte >> 1);
		else
			seen = (u8)(byte << 1 | (byte & 1));
	}
	e->last_on_wire = byte;
	receive(e, byte, seen, true, start, end);
	return reply;
}

void emu_spi_deselect(struct emu *e)
{
	if (e->set.ss)
		e->slipped = 0;
}

static bool baud_matches(u32 tx, u32 rx)
{
	return (u64)(tx > rx ? tx - rx : rx - tx) * 100 <= (u64)rx * BAUD_TOLERANCE_PERCENT;
}

u8 emu_uart_sample(u8 byte, u32 tx_baud, u32 rx_baud)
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

void emu_uart(struct emu *e, u8 byte, u32 baud, enum emu_parity parity, u64 start, u64 end)
{
	int seen = byte;

	emu_advance(e, end);
	e->byte = byte;
	if (!baud_matches(baud, e->set.baud)) {
		emu_fault(e, EMU_FAULT_LINE, "wrong baud rate");
		seen = emu_uart_sample(byte, baud, e->set.baud);
	} else if (parity != e->set.parity) {
		emu_fault(e, EMU_FAULT_LINE, "wrong parity");
		seen = UNREADABLE;
	}
	receive(e, byte, seen, true, start, end);
}

bool emu_i2c_address(struct emu *e, unsigned int address, u64 now)
{
	emu_advance(e, now);
	if (address != I2C_ADDRESS || use_one(&e->inject.naks))
		return false;
	return e->running && now >= e->ready_at;
}
