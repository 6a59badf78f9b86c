// SPDX-License-Identifier: GPL-2.0-only
/* PA0-7, as an I/O port or a 4x4 keypad, and the control words that work them. */
#include "k610-parts.h"

enum { ALARM_PRESS, ALARM_RELEASE };

static struct k610_port *port_of(struct emu_core *c)
{
	return &k610_of(c)->port;
}

static bool port_is_free(struct emu_core *c)
{
	if (c->link == EMU_PARALLEL)
		emu_fault(&c->log, EMU_FAULT_COMMAND,
			  "port command while the port is the parallel bus");
	return c->link != EMU_PARALLEL;
}

/* Outputs go low, and inputs get their pull-ups. */
static void set_direction(struct emu_core *c, u8 inputs)
{
	port_of(c)->direction = inputs;
	c->port_out = inputs;
}

void emu_k610_port_direction(struct emu_core *c)
{
	if (!emu_k610_store(c) || !port_is_free(c))
		return;
	port_of(c)->key_scan = 0;
	set_direction(c, c->parser.arg[0]);
}

void emu_k610_key_scan(struct emu_core *c)
{
	if (emu_k610_store(c) && port_is_free(c))
		port_of(c)->key_scan = 1;
}

void emu_k610_port_write(struct emu_core *c)
{
	if (port_is_free(c))
		c->port_out = c->parser.arg[0];
}

static u8 take_status(struct emu_core *c)
{
	struct k610_port *p = port_of(c);
	u8 key = p->key_latched;

	if (!p->key_scan)
		return (c->port_in & p->direction) | (c->port_out & ~p->direction);
	p->key_latched = 0;
	if (!key && p->key_hold)
		key = p->key_down;
	return key ?: p->key_idle;
}

void emu_k610_port_read(struct emu_core *c)
{
	if (port_is_free(c))
		k610_answer(c, 'I', take_status(c));
}

static bool scanning(const struct emu_core *c)
{
	return c->supply.running && c->now >= c->supply.ready_at && c->link != EMU_PARALLEL;
}

/* On the UART, the pin of /IRQ is TXD. */
static void announce(struct emu_core *c)
{
	if (c->link != EMU_UART) {
		emu_pulse_irq(c);
	} else if (port_of(c)->auto_send) {
		if (emu_buffer_size(c))
			emu_send(c, 'I');
		emu_send(c, take_status(c));
	}
}

static void input(struct emu_core *c, u8 levels)
{
	u8 changed = (levels ^ c->port_in) & port_of(c)->direction;

	c->port_in = levels;
	if (changed && !port_of(c)->key_scan && scanning(c))
		announce(c);
}

static void press(struct emu_core *c)
{
	struct k610_port *p = port_of(c);

	p->last_press_ns = c->now;
	p->key_down = p->key_planned;
	if (p->key_scan && scanning(c)) {
		p->key_latched = p->key_down;
		announce(c);
	}
}

/* With the latch, a press is kept until it has been read once, however short it was. */
static void release(struct emu_core *c)
{
	struct k610_port *p = port_of(c);

	p->key_down = 0;
	if (!p->key_latch)
		p->key_latched = 0;
}

/* press ROW COL [after=US] [hold=US] */
static bool plan_press(struct emu_core *c, const char **at)
{
	u32 row, column, after = 0, hold = 0;
	const char *p = *at;
	u64 time;

	if (!emu_scan_word(&p, "press") || !emu_scan_number(&p, 10, 3, &row) ||
	    !emu_scan_number(&p, 10, 3, &column))
		return false;
	while (emu_scan_keyed(&p, "after=", 10, ~0U, &after) ||
	       emu_scan_keyed(&p, "hold=", 10, ~0U, &hold))
		continue;
	time = c->now + after * EMU_US;
	port_of(c)->key_planned = BIT(row) | BIT(4 + column);
	emu_set_alarm(c, ALARM_PRESS, time, press);
	emu_set_alarm(c, ALARM_RELEASE, hold ? time + hold * EMU_US : EMU_NEVER, release);
	*at = p;
	return true;
}

bool emu_k610_port_word(struct emu_core *c, const char **at)
{
	u32 value;

	if (emu_scan_word(at, "release"))
		emu_set_alarm(c, ALARM_RELEASE, c->now, release);
	else if (emu_scan_keyed(at, "port-dir=", 16, 0xff, &value))
		set_direction(c, value);
	else if (emu_scan_keyed(at, "port-in=", 16, 0xff, &value))
		input(c, value);
	else
		return plan_press(c, at);
	return true;
}
