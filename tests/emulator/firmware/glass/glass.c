// SPDX-License-Identifier: GPL-2.0-only
/* The display RAM, the glass that follows it, and its light. */
#include "../libc/libc.h"
#include "glass.h"

void emu_glass_init(struct emu_glass *g, int width, int height)
{
	g->width = width;
	g->height = height;
	g->all_rows = emu_rows(0, height - 1);
}

void emu_blend(struct emu_glass *g, int x, u64 mask, u64 dots, enum emu_pen pen)
{
	if (x < 0 || x >= g->width)
		return;
	emu_mix(&g->ram[x], &g->unknown[x], mask & g->all_rows, dots, pen);

	if (x < g->dirty_from)
		g->dirty_from = x;
	if (x >= g->dirty_to)
		g->dirty_to = x + 1;
}

void emu_set_column(struct emu_glass *g, int x, u64 dots, u64 unknown)
{
	if (x < 0 || x >= g->width)
		return;
	emu_blend(g, x, ~0ULL, dots, EMU_PEN_OVER);
	g->unknown[x] = unknown & g->all_rows;
}

void emu_obscure(struct emu_glass *g, struct emu_area area)
{
	u64 rows = emu_rows(area.top, area.bottom) & g->all_rows;
	int x;

	for (x = area.left < 0 ? 0 : area.left; x <= area.right && x < g->width; x++)
		g->unknown[x] |= rows;
}

void emu_blank(struct emu_glass *g)
{
	memset(g->ram, 0, sizeof(g->ram));
	memset(g->unknown, 0, sizeof(g->unknown));
	g->dirty_from = 0;
	g->dirty_to = g->width;
	g->latched = false;
}

void emu_latch(struct emu_glass *g, bool latched)
{
	g->latched = latched;
	g->latch_open = true;
}

void emu_show(struct emu_glass *g, u64 now)
{
	u64 any = 0;
	int x;

	if (g->latched && !g->latch_open)
		return;
	g->latch_open = false;

	for (x = g->dirty_from; x < g->dirty_to; x++) {
		u64 changed = g->ram[x] ^ g->shown[x];

		g->shown[x] = g->ram[x];
		g->again[x] |= g->once[x] & changed;
		g->once[x] |= changed;
		any |= changed;
	}
	g->dirty_from = EMU_MAX_WIDTH;
	g->dirty_to = 0;
	if (any) {
		g->changes++;
		g->last_change_ns = now;
	}
}

void emu_set_light(struct emu_glass *g, bool power, unsigned int luminance)
{
	g->changes += power != g->power || luminance != g->luminance;
	g->power = power;
	g->luminance = luminance;
}
