// SPDX-License-Identifier: GPL-2.0-only
/* What a watcher sees on the glass. */
#include "../libc/libc.h"
#include "glass.h"

#define TOP_ROW	0x8000000000000000ULL

bool emu_glass_dot(const struct emu_glass *g, unsigned int x, unsigned int y)
{
	return x < EMU_MAX_WIDTH && y < EMU_MAX_HEIGHT && g->shown[x] & (TOP_ROW >> y);
}

size_t emu_glass_pbm(const struct emu_glass *g, u8 *out)
{
	int width = g->width, height = g->height;
	size_t len = snprintf((char *)out, EMU_PBM_MAX, "P4\n%d %d\n", width, height);
	size_t pitch = (width + 7) / 8;
	int x, y;

	memset(out + len, 0, pitch * height);
	for (x = 0; x < width; x++) {
		u64 column = g->shown[x];

		for (y = 0; column; y++, column <<= 1)
			if (column & TOP_ROW)
				out[len + y * pitch + x / 8] |= 0x80 >> (x % 8);
	}
	return len + pitch * height;
}

static unsigned int count_dots(const struct emu_glass *g, const u64 *columns)
{
	unsigned int dots = 0;
	int x;

	for (x = 0; x < g->width; x++) {
		u64 column;

		for (column = columns[x]; column; column &= column - 1)
			dots++;
	}
	return dots;
}

unsigned int emu_glass_unknown_dots(const struct emu_glass *g)
{
	return count_dots(g, g->unknown);
}

bool emu_glass_lit(const struct emu_glass *g, bool cursor_shows)
{
	int x;

	if (!g->power || !g->luminance)
		return false;
	for (x = 0; x < g->width; x++)
		if (g->shown[x] | g->unknown[x])
			return true;
	return cursor_shows;
}

void emu_glass_watch(struct emu_glass *g)
{
	memset(g->once, 0, sizeof(g->once));
	memset(g->again, 0, sizeof(g->again));
}

unsigned int emu_glass_touched(const struct emu_glass *g)
{
	return count_dots(g, g->once);
}

unsigned int emu_glass_flicker(const struct emu_glass *g)
{
	return count_dots(g, g->again);
}
