// SPDX-License-Identifier: GPL-2.0-only
/* The display RAM, the glass that follows it, and what a watcher sees there. */
#include "internal.h"

#define TOP_ROW	0x8000000000000000ULL

u64 emu_rows(int top, int bottom)
{
	if (top < 0)
		top = 0;
	if (bottom > 63)
		bottom = 63;
	return top > bottom ? 0 : (~0ULL >> top) & (~0ULL << (63 - bottom));
}

/* Writes the rows in @mask of one column. What lies off the glass is dropped. */
void emu_blend(struct emu *e, int x, u64 mask, u64 dots, enum emu_pen pen)
{
	struct emu_glass *g = &e->glass;

	if (x < 0 || x >= e->model->width)
		return;
	mask &= ~0ULL << (64 - e->model->height);
	dots &= mask;

	switch (pen) {
	case EMU_PEN_OVER:
		g->ram[x] = (g->ram[x] & ~mask) | dots;
		g->unknown[x] &= ~mask;
		break;
	case EMU_PEN_AND:
		g->ram[x] &= dots | ~mask;
		g->unknown[x] &= dots | ~mask;
		break;
	case EMU_PEN_OR:
		g->ram[x] |= dots;
		g->unknown[x] &= ~dots;
		break;
	case EMU_PEN_XOR:
		g->ram[x] ^= dots;
		break;
	}

	if (x < g->dirty_from)
		g->dirty_from = x;
	if (x >= g->dirty_to)
		g->dirty_to = x + 1;
}

/* A real module has drawn something here, but we cannot know what. */
void emu_obscure(struct emu *e, struct emu_area area)
{
	u64 rows = emu_rows(area.top, area.bottom) & emu_rows(0, e->model->height - 1);
	int x;

	for (x = area.left < 0 ? 0 : area.left; x <= area.right && x < e->model->width; x++)
		e->glass.unknown[x] |= rows;
}

void emu_blank(struct emu *e)
{
	struct emu_glass *g = &e->glass;

	memset(g->ram, 0, sizeof(g->ram));
	memset(g->unknown, 0, sizeof(g->unknown));
	g->dirty_from = 0;
	g->dirty_to = e->model->width;
	g->latched = false;
}

void emu_show(struct emu *e)
{
	struct emu_glass *g = &e->glass;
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
		e->changes++;
		e->last_change_ns = e->now;
	}
}

bool emu_dot(const struct emu *e, unsigned int x, unsigned int y)
{
	return x < EMU_MAX_WIDTH && y < 64 && e->glass.shown[x] & (TOP_ROW >> y);
}

size_t emu_pbm(const struct emu *e, u8 *out)
{
	int width = e->model->width, height = e->model->height;
	size_t len = snprintf((char *)out, EMU_PBM_MAX, "P4\n%d %d\n", width, height);
	size_t pitch = (width + 7) / 8;
	int x, y;

	memset(out + len, 0, pitch * height);
	for (x = 0; x < width; x++) {
		u64 column = e->glass.shown[x];

		for (y = 0; column; y++, column <<= 1)
			if (column & TOP_ROW)
				out[len + y * pitch + x / 8] |= 0x80 >> (x % 8);
	}
	return len + pitch * height;
}

static unsigned int count_dots(const struct emu *e, const u64 *columns)
{
	unsigned int dots = 0;
	int x;

	for (x = 0; x < e->model->width; x++) {
		u64 column;

		for (column = columns[x]; column; column &= column - 1)
			dots++;
	}
	return dots;
}

unsigned int emu_unknown_dots(const struct emu *e)
{
	return count_dots(e, e->glass.unknown);
}

bool emu_lit(const struct emu *e)
{
	int x;

	if (!e->power || !e->luminance)
		return false;
	for (x = 0; x < e->model->width; x++)
		if (e->glass.shown[x] | e->glass.unknown[x])
			return true;
	/* The 7806A hides its cursor in graphics mode. */
	return e->cursor_on && !e->lcd.graphic;
}

void emu_watch(struct emu *e)
{
	memset(e->glass.once, 0, sizeof(e->glass.once));
	memset(e->glass.again, 0, sizeof(e->glass.again));
}

unsigned int emu_touched(const struct emu *e)
{
	return count_dots(e, e->glass.once);
}

unsigned int emu_flicker(const struct emu *e)
{
	return count_dots(e, e->glass.again);
}
