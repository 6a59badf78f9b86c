// SPDX-License-Identifier: GPL-2.0-only
/* Sets the wire up: joins it to the core, and takes the words that inject faults. */
#include "../libc/libc.h"
#include "wire.h"

#define INJECT(member)	offsetof(struct emu_inject, member)

static const struct emu_setting injections[] = {
	{ "drop", INJECT(drop), 10, 0, EMU_A_BILLION },
	{ "double", INJECT(twice), 10, 0, EMU_A_BILLION },
	{ "flip", INJECT(flip), 10, 0, EMU_A_BILLION },
	{ "flip-mask", INJECT(flip_mask), 16, 1, 0xff },
	{ "slip", INJECT(slip), 10, 0, EMU_A_BILLION },
	{ "bus-error", INJECT(bus_errors), 10, 0, EMU_A_BILLION },
	{ "nak", INJECT(naks), 10, 0, EMU_A_BILLION, .needs = BIT(EMU_I2C) },
	{ "garbage", INJECT(garbage), 10, 0, EMU_A_BILLION },
	{ "seed", INJECT(seed), 10, 0, ~0U },
	{ "flood", INJECT(flood), 10, 0, EMU_A_BILLION },
	{ "flood-byte", INJECT(flood_byte), 16, 0, 0xff },
	{ }
};

bool emu_wire_word(struct emu_wire *w, const char **at)
{
	return emu_scan_setting(at, injections, &w->inject, w->core->model->links);
}

void emu_wire_init(struct emu_wire *w)
{
	w->inject.flip_mask = 0x01;
	w->inject.seed = 1;
}

static void regain_step(void *wire)
{
	struct emu_wire *w = wire;

	w->slipped = 0;
}

static void parallel_write(void *wire, u8 byte, bool rs, u64 start)
{
	struct emu_wire *w = wire;

	emu_wire_feed(w, byte, rs, start, w->core->now);
}

void emu_wire_join(struct emu_wire *w, struct emu_core *core)
{
	w->core = core;
	w->pins.write = parallel_write;
	w->pins.wire = w;
	core->on_halt = regain_step;
	core->wire = w;
}
