// SPDX-License-Identifier: GPL-2.0-only
/* The pins that a host drives and reads one by one. The command set works the parallel bus. */
#include "../libc/libc.h"
#include "wire.h"

#define RES		BIT(EMU_PIN_RES)
#define VCC		BIT(EMU_PIN_VCC)

#define IRQ_PULSE_NS	1000

/* Where a pin rests if it is not wired or not driven: no strobe is active. */
static u32 rest_levels(const struct emu_wire *w)
{
	const struct emu_core *c = w->core;
	u32 levels = RES | (w->pins.wired & VCC ? 0 : VCC);

	if (c->commands->rests_high)
		levels |= c->commands->rests_high(c);
	return levels;
}

void emu_wire_set_pins(struct emu_wire *w, u32 levels, u32 driven, u64 now)
{
	struct emu_strobe *pins = &w->pins;
	struct emu_core *c = w->core;
	u32 rest = rest_levels(w);

	pins->was_driven = pins->driven;
	pins->old = (pins->levels & pins->driven) | (rest & ~pins->driven);
	pins->driven = driven & pins->wired;
	pins->levels = (levels & pins->driven) | (rest & ~pins->driven);

	emu_core_advance(c, now);
	emu_set_supply(c, pins->levels & VCC, !(pins->levels & RES));
	if (c->link == EMU_PARALLEL)
		c->commands->strobe(c, pins);
}

void emu_wire_connect_pins(struct emu_wire *w, u32 wired)
{
	w->pins.wired = wired;
	emu_wire_set_pins(w, 0, 0, w->core->now);
}

u32 emu_wire_get_pins(const struct emu_wire *w)
{
	const struct emu_core *c = w->core;
	u32 levels = RES;

	if (c->commands->data_out)
		levels |= c->commands->data_out(c);
	if (emu_core_mb(c))
		levels |= BIT(EMU_PIN_MB);
	if (!c->signals.irq_pulses || c->now >= c->signals.last_irq_ns + IRQ_PULSE_NS)
		levels |= BIT(EMU_PIN_IRQ);
	return levels;
}
