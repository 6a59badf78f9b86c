// SPDX-License-Identifier: GPL-2.0-only
/* The module's two outputs, MB and /IRQ, and the words that disturb them. */
#include "core-parts.h"

bool emu_core_mb_busy_level(const struct emu_core *c)
{
	return c->set.mb_invert == c->set.mb_rs232;
}

bool emu_core_mb(const struct emu_core *c)
{
	const struct emu_signals *s = &c->signals;

	if (c->now < s->mb_stuck_until)
		return s->mb_stuck_level;
	/* An RS-232 receiver has the host's supply, and takes a dead line for a low one. */
	if (!c->supply.powered)
		return c->set.mb_rs232 && c->set.mb_invert;
	return emu_shows_busy(c) == emu_core_mb_busy_level(c);
}

/* A line at RS-232 levels can reach CTS only through a receiver, so it needs no mb-invert. */
bool emu_core_clear_to_send(const struct emu_core *c)
{
	bool stop_level = !c->set.mb_rs232 || c->set.mb_invert;

	return !c->set.cts || emu_core_mb(c) != stop_level;
}

u64 emu_core_next_mb_change(const struct emu_core *c)
{
	const struct emu_signals *s = &c->signals;

	if (c->now < s->mb_stuck_until)
		return s->mb_stuck_until;
	return c->working && c->now < s->mb_rises_at ? s->mb_rises_at : EMU_NEVER;
}

static void stick_mb(struct emu_core *c, bool level, u32 us)
{
	c->signals.mb_stuck_level = level;
	c->signals.mb_stuck_until = c->now + us * EMU_US;
}

void emu_pulse_irq(struct emu_core *c)
{
	c->signals.irq_pulses++;
	c->signals.last_irq_ns = c->now;
}

static void storm(struct emu_core *c)
{
	struct emu_signals *s = &c->signals;

	if (!s->storm_left)
		return;
	emu_pulse_irq(c);
	if (--s->storm_left)
		emu_set_alarm(c, EMU_ALARM_IRQ, c->now + s->storm_period_us * EMU_US, storm);
}

bool emu_signals_word(struct emu_core *c, const char **at)
{
	u32 us;

	if (emu_scan_keyed(at, "mb-high=", 10, ~0U, &us))
		stick_mb(c, true, us);
	else if (emu_scan_keyed(at, "mb-low=", 10, ~0U, &us))
		stick_mb(c, false, us);
	else if (emu_scan_keyed(at, "irq-storm=", 10, 1000000, &c->signals.storm_left))
		emu_set_alarm(c, EMU_ALARM_IRQ, c->now, storm);
	else
		return false;
	return true;
}
