// SPDX-License-Identifier: GPL-2.0-only
/* PA0-7 of the K610A4 and K610A8, as an I/O port or a 4x4 keypad. */
#include "internal.h"

static bool port_is_free(struct emu *e)
{
	if (e->link == EMU_PARALLEL)
		emu_fault(e, EMU_FAULT_COMMAND, "port command while the port is the parallel bus");
	return e->link != EMU_PARALLEL;
}

void emu_k610_port_direction(struct emu *e)
{
	if (!emu_k610_store(e, 20000, 80000) || !port_is_free(e))
		return;
	e->set.key_scan = 0;
	e->set.port_dir = e->parser.arg[0];
	/* Outputs go low, and inputs get their pull-ups. */
	e->port_out = e->parser.arg[0];
}

void emu_k610_key_scan(struct emu *e)
{
	if (emu_k610_store(e, 10000, 40000) && port_is_free(e))
		e->set.key_scan = 1;
}

void emu_k610_port_write(struct emu *e)
{
	if (port_is_free(e))
		e->port_out = e->parser.arg[0];
}

/* A press is kept until it has been read once, however short it was. */
static u8 take_status(struct emu *e)
{
	struct emu_k610 *k = &e->k610;
	u8 key = k->key_latched;

	if (!e->set.key_scan)
		return (e->port_in & e->set.port_dir) | (e->port_out & ~e->set.port_dir);
	k->key_latched = 0;
	return key ?: e->set.key_hold ? k->key_down : 0;
}

void emu_k610_port_read(struct emu *e)
{
	if (port_is_free(e))
		emu_k610_answer(e, 'I', take_status(e));
}

static bool scanning(const struct emu *e)
{
	return e->running && e->now >= e->ready_at && e->link != EMU_PARALLEL;
}

/* On the UART, the pin of /IRQ is TXD. */
static void announce(struct emu *e)
{
	if (e->link != EMU_UART) {
		emu_pulse_irq(e);
	} else if (e->set.auto_send) {
		if (emu_buffer_size(e))
			emu_send(e, 'I');
		emu_send(e, take_status(e));
	}
}

void emu_k610_port_input(struct emu *e, u8 levels)
{
	u8 changed = (levels ^ e->port_in) & e->set.port_dir;

	e->port_in = levels;
	if (changed && !e->set.key_scan && scanning(e))
		announce(e);
}

void emu_k610_press(struct emu *e)
{
	struct emu_k610 *k = &e->k610;

	e->last_press_ns = e->now;
	k->key_down = k->key_planned;
	if (e->set.key_scan && scanning(e)) {
		k->key_latched = k->key_down;
		announce(e);
	}
}
