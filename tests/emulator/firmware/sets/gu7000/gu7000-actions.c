// SPDX-License-Identifier: GPL-2.0-only
/* What acts on the whole display, and may take long: initialise, clear, wait, scroll, blink. */
#include "gu7000-parts.h"

#define KOREAN	1

void emu_gu7000_defaults(struct emu_core *c)
{
	*gu7000_modes(c) = (struct gu7000_modes) { .language = KOREAN };
	emu_canvas_reset(&c->canvas);
	emu_gu7000_home(c);
	emu_set_light(&c->glass, c->glass.power, c->model->max_luminance);
}

/* In place of the time of a byte, unless @us is 0 */
static void take_exactly(struct emu_core *c, u32 us)
{
	if (us) {
		c->cost_us = 0;
		c->pause_us = us;
	}
}

void emu_gu7000_initialise(struct emu_core *c)
{
	const struct gu7000_readings *r = gu7000_readings(c);

	c->log.count.resets++;
	emu_event(&c->log, "soft-reset", NULL, 0);
	emu_gu7000_defaults(c);
	if (r->init_powers)
		emu_set_light(&c->glass, true, c->glass.luminance);
	if (r->init_unscrolls)
		gu7000_of(c)->memory.offset = 0;
	if (r->init_clears)
		emu_gu7000_erase(c, gu7000_all_memory(c));
	else
		emu_gu7000_repaint(c);
	take_exactly(c, r->init_us);
}

void emu_gu7000_clear(struct emu_core *c)
{
	const struct gu7000_readings *r = gu7000_readings(c);
	bool all = r->clears_memory && !gu7000_modes(c)->current;

	if (r->clear_unscrolls)
		gu7000_of(c)->memory.offset = 0;
	if (all)
		gu7000_modes(c)->in_hidden = false;
	emu_gu7000_erase(c, all ? gu7000_all_memory(c) : emu_gu7000_bounds(c));
	emu_gu7000_home(c);
	take_exactly(c, r->clear_us);
}

void emu_gu7000_wait(struct emu_core *c)
{
	c->pause_us += (u64)gu7000_arg(c, 0) * c->us[GU7000_T_WAIT];
}

/* The glass skips the steps, and shows the last when the time of them all is over. */
void emu_gu7000_scroll(struct emu_core *c)
{
	struct gu7000_memory *m = &gu7000_of(c)->memory;
	u32 bytes = gu7000_arg(c, 0), steps = gu7000_arg(c, 1), ticks = gu7000_arg(c, 2);

	m->offset = (m->offset + bytes * steps) % (gu7000_columns(c) * gu7000_bands(c));
	c->pause_us += (u64)steps * ticks * c->us[GU7000_T_TICK];
	emu_gu7000_repaint(c);
}

/* A count of 0 blinks on behind later commands. */
void emu_gu7000_blink(struct emu_core *c)
{
	u32 ticks = gu7000_arg(c, 1) + gu7000_arg(c, 2), count = gu7000_arg(c, 3);

	gu7000_modes(c)->blink = count ? 0 : gu7000_arg(c, 0);
	c->pause_us += (u64)count * ticks * c->us[GU7000_T_TICK];
	emu_gu7000_repaint(c);
}

void emu_gu7000_saver(struct emu_core *c)
{
	u8 mode = gu7000_arg(c, 0);

	if (mode < GU7000_ALL_OFF) {
		emu_set_light(&c->glass, mode, c->glass.luminance);
		return;
	}
	emu_event(&c->log, "saver", &mode, 1);
	gu7000_modes(c)->saver = mode;
	emu_gu7000_repaint(c);
}
