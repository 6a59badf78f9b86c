// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 7806A's serial connector while the host is on the parallel bus: seven
 * spare lines, or a bridge to a further serial device.
 */
#include "gu7806-parts.h"

#define CONFIG_LINES		0x80
#define CONFIG_ASYNC		0x40
#define CONFIG_HANDSHAKE	0x10
#define CONFIG_PARITY		0x08
#define CONFIG_SPEED		0x03

#define ALL_LINES		0x7f
#define LINE_HB			0x40

#define STATUS_HB		0x10
#define STATUS_PENDING		0x08
#define STATUS_SENT		0x04
#define STATUS_RECEIVED		0x02
#define STATUS_ERROR		0x01

#define MAX_BUFFER		128

static u32 bridge_byte_ns(u8 config)
{
	static const u32 sync_hz[] = { 4000000, 1000000, 250000, 125000 };

	if (config & CONFIG_ASYNC)
		return 1000000000 / (4800 << (config & CONFIG_SPEED)) *
		       (config & CONFIG_PARITY ? 11 : 10);
	return 1000000000 / sync_hz[config & CONFIG_SPEED] * 8;
}

/* Starts the waiting bytes as soon as HB allows, and notices when they are out. */
static void run_bridge(struct emu_core *c)
{
	struct gu7806_port *p = &gu7806_of(c)->port;

	if (!p->pending)
		return;
	if (!p->sent_at && !(p->config & CONFIG_HANDSHAKE && c->port_in & LINE_HB))
		p->sent_at = c->now + (u64)p->pending * bridge_byte_ns(p->config);
	if (p->sent_at && c->now >= p->sent_at) {
		p->pending = 0;
		p->status |= STATUS_SENT;
		/* A synchronous port takes in a byte for each that it sends. */
		if (!(p->config & CONFIG_ASYNC))
			p->status |= STATUS_RECEIVED;
	}
}

static void bridge_send(struct emu_core *c, const u8 *data, unsigned int len)
{
	struct gu7806_port *p = &gu7806_of(c)->port;

	run_bridge(c);
	if (p->pending)
		emu_fault(&c->log, EMU_FAULT_OVERFLOW, "port send while the last one is pending");
	emu_event(&c->log, "port-send", data, len);
	p->pending = len;
	p->sent_at = 0;
	run_bridge(c);
}

static void buffer_byte(struct emu_core *c, u8 byte)
{
	emu_store(c, byte);
	if (!c->parser.data_left)
		bridge_send(c, c->parser.store, c->parser.stored);
}

void emu_gu7806_port_command(struct emu_core *c)
{
	struct gu7806_port *p = &gu7806_of(c)->port;
	u8 operand = c->parser.arg[0];

	if (c->link != EMU_PARALLEL) {
		emu_fault(&c->log, EMU_FAULT_COMMAND, "port command on a serial link");
		return;
	}

	switch (c->parser.opcode) {
	case 0xf4:
		emu_event(&c->log, "port-configure", &operand, 1);
		p->config = operand;
		p->status = 0;
		p->pending = 0;
		c->port_out = 0;
		break;
	case 0xf6:
		if (p->config & CONFIG_LINES)
			c->port_out = operand & ALL_LINES;
		else
			bridge_send(c, &operand, 1);
		break;
	case 0xf8:
		emu_expect(c, operand, GU7806_T_BYTE, emu_store);
		if (p->config & CONFIG_LINES)
			emu_fault(&c->log, EMU_FAULT_COMMAND,
				  "buffer send while the port is no bridge");
		else if (operand > MAX_BUFFER)
			emu_fault(&c->log, EMU_FAULT_OPERAND, "buffer send of more than 128 bytes");
		else
			emu_expect(c, operand, GU7806_T_BYTE, buffer_byte);
		break;
	default:
		p->read_request = c->parser.opcode;
	}
}

/* The read with RS high that follows F5H or F7H */
u8 emu_gu7806_port_read(struct emu_core *c)
{
	struct gu7806_port *p = &gu7806_of(c)->port;
	bool status = p->read_request == 0xf5;
	u8 byte;

	p->read_request = 0;
	run_bridge(c);
	if (status) {
		byte = p->status | (p->pending ? STATUS_PENDING : 0) |
		       (c->port_in & LINE_HB ? STATUS_HB : 0);
		p->status &= ~STATUS_SENT;
		return byte;
	}
	if (p->config & CONFIG_LINES)
		return ((c->port_in & p->config) | (c->port_out & ~p->config)) & ALL_LINES;
	p->status &= ~(STATUS_RECEIVED | STATUS_ERROR);
	return p->rx;
}

static void input(struct emu_core *c, u8 levels)
{
	c->port_in = levels;
	run_bridge(c);
}

/* What the far device sends: at once if asynchronous, else with our next byte. */
static void receive(struct emu_core *c, u8 byte)
{
	struct gu7806_port *p = &gu7806_of(c)->port;

	p->rx = byte;
	if ((p->config & (CONFIG_LINES | CONFIG_ASYNC)) == CONFIG_ASYNC)
		p->status |= p->status & STATUS_RECEIVED ? STATUS_ERROR : STATUS_RECEIVED;
}

bool emu_gu7806_port_word(struct emu_core *c, const char **at)
{
	u32 value;

	if (emu_scan_keyed(at, "port-in=", 16, 0xff, &value))
		input(c, value);
	else if (emu_scan_keyed(at, "port-rx=", 16, 0xff, &value))
		receive(c, value);
	else
		return false;
	return true;
}
