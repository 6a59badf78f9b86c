// SPDX-License-Identifier: GPL-2.0-only
/* The 5 V supply and /RES, which stop and start the firmware. */
#include "core-parts.h"

static void halt(struct emu_core *c)
{
	c->working = false;
	c->busy_until = c->now;
	c->queue.count = 0;
	c->replies.count = 0;
	c->replies.stage_len = 0;
	c->port_out = 0;
	if (c->on_halt)
		c->on_halt(c->wire);
	if (c->commands->halt)
		c->commands->halt(c);
	emu_abandon(c);
	emu_blank(&c->glass);
	emu_show(&c->glass, c->now);
	emu_set_light(&c->glass, false, c->glass.luminance);
}

static void boot(struct emu_core *c)
{
	struct emu_supply *s = &c->supply;
	u64 warm = c->now + c->set.reset_us * EMU_US;
	u64 cold = s->powered_at + c->set.power_up_us * EMU_US;

	c->log.count.resets++;
	emu_event(&c->log, emu_powering_up(c) ? "power-up" : "reset", NULL, 0);
	c->cost_us = 0;
	c->commands->boot(c);

	c->working = true;
	c->signals.mb_rises_at = c->now;
	s->ready_at = (warm > cold ? warm : cold) + emu_scaled_cost(c);
	c->busy_until = s->ready_at;
}

static void supply_changed(struct emu_core *c)
{
	struct emu_supply *s = &c->supply;
	bool powered = s->vcc && !s->unplugged;
	bool running = powered && !s->res_low;

	if (powered && !s->powered)
		s->powered_at = c->now;
	s->powered = powered;
	if (running == s->running)
		return;
	s->running = running;
	if (running)
		boot(c);
	else
		halt(c);
}

void emu_set_supply(struct emu_core *c, bool vcc, bool res_low)
{
	struct emu_supply *s = &c->supply;

	if (res_low && !s->res_low)
		s->res_fell_at = c->now;
	if (!res_low && s->res_low && s->powered &&
	    c->now - s->res_fell_at < c->model->reset_pulse_ns)
		emu_fault(&c->log, EMU_FAULT_PINS, "/RES pulse too short");
	s->res_low = res_low;
	s->vcc = vcc;
	supply_changed(c);
}

static void plug(struct emu_core *c, bool in)
{
	emu_set_alarm(c, EMU_ALARM_REPLUG, EMU_NEVER, NULL);
	c->supply.unplugged = !in;
	supply_changed(c);
}

static void replug(struct emu_core *c)
{
	plug(c, true);
}

static void unplug_for(struct emu_core *c, u32 us)
{
	plug(c, false);
	emu_set_alarm(c, EMU_ALARM_REPLUG, c->now + us * EMU_US, replug);
}

bool emu_supply_word(struct emu_core *c, const char **at)
{
	u32 us;

	if (emu_scan_word(at, "power-cycle") || emu_scan_word(at, "brown-out"))
		unplug_for(c, 0);
	else if (emu_scan_keyed(at, "unplug=", 10, ~0U, &us) ||
		 emu_scan_keyed(at, "brown-out=", 10, ~0U, &us))
		unplug_for(c, us);
	else if (emu_scan_word(at, "unplug"))
		plug(c, false);
	else if (emu_scan_word(at, "replug"))
		plug(c, true);
	else
		return false;
	return true;
}
