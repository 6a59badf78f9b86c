/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core's files share with each other. */
#ifndef EMU_CORE_PARTS_H
#define EMU_CORE_PARTS_H

#include "../libc/libc.h"
#include "core.h"

static inline u64 emu_scaled_cost(const struct emu_core *c)
{
	return c->cost_us * (EMU_US / 100) * c->set.busy_percent;
}

/* Does all that is received or under way in no time. */
void emu_finish_at_once(struct emu_core *c);
void emu_send_staged(struct emu_core *c);
void emu_factory_settings(struct emu_core *c);

/* Each takes the control words of its file. */
bool emu_settings_word(struct emu_core *c, const char **at);
bool emu_signals_word(struct emu_core *c, const char **at);
bool emu_supply_word(struct emu_core *c, const char **at);

#endif
