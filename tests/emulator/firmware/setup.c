// SPDX-License-Identifier: GPL-2.0-only
/* Builds a module from its parts. */
#include "emu.h"
#include "libc/libc.h"
#include "sets/sets.h"

const struct emu_model *emu_find_model(const char *name)
{
	return emu_model_named(name);
}

static bool fits(const struct emu_model *model)
{
	return model->width <= EMU_MAX_WIDTH && model->height <= EMU_MAX_HEIGHT &&
	       model->buffer < EMU_QUEUE;
}

int emu_init(struct emu *e, const struct emu_model *model, enum emu_link link,
	     const char *settings)
{
	if (!model || !(model->links & BIT(link)) || !fits(model))
		return -EINVAL;

	memset(e, 0, sizeof(*e));
	emu_core_init(&e->core, model, link);
	emu_wire_init(&e->wire);
	emu_wire_join(&e->wire, &e->core);
	return settings ? emu_control(e, settings) : 0;
}

void emu_copy(struct emu *to, const struct emu *from)
{
	*to = *from;
	emu_core_join(&to->core);
	emu_wire_join(&to->wire, &to->core);
	emu_set_trace(to, NULL);
}
