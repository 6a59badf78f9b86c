// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 7806A's serial connector while the host is on the parallel bus: seven
 * spare lines, or a bridge to a further serial device.
 */
#include "internal.h"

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
#define BYTE_US			40

static u32 bridge_byte_ns(u8 config)
{
	static const u32 sync_hz[] = { 4000000, 1000000, 250000, 125000 };

	if (config & CONFIG_ASYNC)
		return 1000000000 / (4800 << (config & CONFIG_SPEED)) *
		       (config & CONFIG_PARITY ? 11 : 10);
	return 1000000000 / sync_hz[config & CONFIG_SPEED] * 8;
}

/* Starts the waiting bytes as soon as HB allows, and notices when they are out. */
static void run_bridge(struct emu *e)
{
	struct emu_7806 *l = &e->lcd;

	if (!l->port_pending)
		return;
	if (!l->port_sent_at && !(l->port_config & CONFIG_HANDSHAKE && e->port_in & LINE_HB))
		l->port_sent_at = e->now + (u64)l->port_pending * bridge_byte_ns(l->port_config);
	if (l->port_sent_at && e->now >= l->port_sent_at) {
		l->port_pending = 0;
		l->port_status |= STATUS_SENT;
		/* A synchronous port takes in a byte for each that it sends. */
		if (!(l->port_config & CONFIG_ASYNC))
			l->port_status |= STATUS_RECEIVED;
	}
}

static void bridge_send(struct emu *e, const u8 *data, unsigned int len)
{
	run_bridge(e);
	if (e->lcd.port_pending)
		emu_fault(e, EMU_FAULT_OVERFLOW, "port send while the last one is pending");
	emu_event(e, "port-send", data, len);
	e->lcd.port_pending = len;
	e->lcd.port_sent_at = 0;
	run_bridge(e);
}

static void buffer_byte(struct emu *e, u8 byte)
{
	emu_store(e, byte);
	if (!e->parser.data_left)
		bridge_send(e, e->parser.store, e->parser.stored);
}

void emu_7806_port_command(struct emu *e)
{
	struct emu_7806 *l = &e->lcd;
	u8 operand = e->parser.arg[0];

	if (e->link != EMU_PARALLEL) {
		emu_fault(e, EMU_FAULT_COMMAND, "port command on a serial link");
		return;
	}

	switch (e->parser.opcode) {
	case 0xf4:
		emu_event(e, "port-configure", &operand, 1);
		l->port_config = operand;
		l->port_status = 0;
		l->port_pending = 0;
		e->port_out = 0;
		break;
	case 0xf6:
		if (l->port_config & CONFIG_LINES)
			e->port_out = operand & ALL_LINES;
		else
			bridge_send(e, &operand, 1);
		break;
	case 0xf8:
		emu_expect(e, operand, BYTE_US, emu_store);
		if (l->port_config & CONFIG_LINES)
			emu_fault(e, EMU_FAULT_COMMAND, "buffer send while the port is no bridge");
		else if (operand > MAX_BUFFER)
			emu_fault(e, EMU_FAULT_OPERAND, "buffer send of more than 128 bytes");
		else
			emu_expect(e, operand, BYTE_US, buffer_byte);
		break;
	default:
		l->read_request = e->parser.opcode;
	}
}

/* The read with RS high that follows F5H or F7H */
u8 emu_7806_port_read(struct emu *e)
{
	struct emu_7806 *l = &e->lcd;
	bool status = l->read_request == 0xf5;
	u8 byte;

	l->read_request = 0;
	run_bridge(e);
	if (status) {
		byte = l->port_status | (l->port_pending ? STATUS_PENDING : 0) |
		       (e->port_in & LINE_HB ? STATUS_HB : 0);
		l->port_status &= ~STATUS_SENT;
		return byte;
	}
	if (l->port_config & CONFIG_LINES)
		return ((e->port_in & l->port_config) | (e->port_out & ~l->port_config)) &
		       ALL_LINES;
	l->port_status &= ~(STATUS_RECEIVED | STATUS_ERROR);
	return l->port_rx;
}

void emu_7806_port_input(struct emu *e, u8 levels)
{
	e->port_in = levels;
	run_bridge(e);
}

/* What the far device sends: at once if asynchronous, else with our next byte. */
void emu_7806_port_receive(struct emu *e, u8 byte)
{
	struct emu_7806 *l = &e->lcd;

	l->port_rx = byte;
	if ((l->port_config & (CONFIG_LINES | CONFIG_ASYNC)) == CONFIG_ASYNC)
		l->port_status |= l->port_status & STATUS_RECEIVED ? STATUS_ERROR : STATUS_RECEIVED;
}
