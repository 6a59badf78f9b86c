/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The display RAM, the glass that follows it, its light, and what a watcher
 * sees there. A column is one __u64, with row 0 in bit 63.
 *
 * May use base/ and libc/.
 */
#ifndef EMU_GLASS_H
#define EMU_GLASS_H

#include "../base/base.h"

#define EMU_MAX_WIDTH	280
#define EMU_MAX_HEIGHT	64
#define EMU_PBM_MAX	(16 + (EMU_MAX_WIDTH + 7) / 8 * EMU_MAX_HEIGHT)

enum emu_pen { EMU_PEN_OVER, EMU_PEN_AND, EMU_PEN_OR, EMU_PEN_XOR };

/**
 * struct emu_glass - the dots and their light; others only read it
 * @width: in dots
 * @height: in dots
 * @power: the high-voltage supply is on
 * @luminance: 0 is dark
 * @latched: the glass does not follow the RAM
 * @changes: grows whenever dots, power or luminance change
 * @last_change_ns: when a dot last changed
 */
struct emu_glass {
	int width, height;
	bool power;
	unsigned int luminance;
	bool latched;
	__u32 changes;
	__u64 last_change_ns;
	/* private: */
	bool latch_open;
	int dirty_from, dirty_to;	/* columns where ram may differ from shown */
	__u64 all_rows;
	__u64 ram[EMU_MAX_WIDTH], shown[EMU_MAX_WIDTH], unknown[EMU_MAX_WIDTH];
	__u64 once[EMU_MAX_WIDTH], again[EMU_MAX_WIDTH];
};

/* The mask of these rows in a column */
static inline __u64 emu_rows(int top, int bottom)
{
	if (top < 0)
		top = 0;
	if (bottom > 63)
		bottom = 63;
	return top > bottom ? 0 : (~0ULL >> top) & (~0ULL << (63 - bottom));
}

static inline struct emu_area emu_whole_glass(const struct emu_glass *g)
{
	return (struct emu_area) { 0, 0, g->width - 1, g->height - 1 };
}

/* Writes the rows in @mask of any column, and forgets the doubts that this settles. */
static inline void emu_mix(__u64 *column, __u64 *unknown, __u64 mask, __u64 dots, enum emu_pen pen)
{
	dots &= mask;

	switch (pen) {
	case EMU_PEN_OVER:
		*column = (*column & ~mask) | dots;
		*unknown &= ~mask;
		break;
	case EMU_PEN_AND:
		*column &= dots | ~mask;
		*unknown &= dots | ~mask;
		break;
	case EMU_PEN_OR:
		*column |= dots;
		*unknown &= ~dots;
		break;
	case EMU_PEN_XOR:
		*column ^= dots;
		break;
	}
}

/* @g must be zeroed. */
void emu_glass_init(struct emu_glass *g, int width, int height);

/* Writes the rows in @mask of one column of the RAM. What lies off the glass is dropped. */
void emu_blend(struct emu_glass *g, int x, __u64 mask, __u64 dots, enum emu_pen pen);
/* Replaces a column, for a command set that has a memory of its own. */
void emu_set_column(struct emu_glass *g, int x, __u64 dots, __u64 unknown);
/* A real module has drawn something here, but we cannot know what. */
void emu_obscure(struct emu_glass *g, struct emu_area area);
/* Empties the RAM and ends the latch. */
void emu_blank(struct emu_glass *g);
/* Either way, the next emu_show() goes through. */
void emu_latch(struct emu_glass *g, bool latched);
/* Lets the glass follow the RAM. */
void emu_show(struct emu_glass *g, __u64 now);
void emu_set_light(struct emu_glass *g, bool power, unsigned int luminance);

/* What a watcher sees; emu.h describes each. */
bool emu_glass_dot(const struct emu_glass *g, unsigned int x, unsigned int y);
size_t emu_glass_pbm(const struct emu_glass *g, __u8 *out);
bool emu_glass_lit(const struct emu_glass *g, bool cursor_shows);
unsigned int emu_glass_unknown_dots(const struct emu_glass *g);
void emu_glass_watch(struct emu_glass *g);
unsigned int emu_glass_touched(const struct emu_glass *g);
unsigned int emu_glass_flicker(const struct emu_glass *g);

#endif
