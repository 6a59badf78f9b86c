// SPDX-License-Identifier: GPL-2.0-only
/* The display memory, a ring of bytes, and the part of it that the glass shows. */
#include "gu7000-parts.h"

/* An offset that is no whole number of columns moves the bands up, into the column before. */
static u64 in_view(const struct emu_core *c, const u64 *plane, int x)
{
	int offset = gu7000_of(c)->memory.offset, columns = gu7000_columns(c);
	int from = (x + offset / gu7000_bands(c)) % columns;
	int up = offset % gu7000_bands(c) * BAND;

	if (!up)
		return plane[from];
	return plane[from] << up | plane[(from + 1) % columns] >> (c->model->height - up);
}

/* What blinks is neither lit nor dark, so it counts as unknown. */
static void show_column(struct emu_core *c, int x)
{
	const struct gu7000_memory *m = &gu7000_of(c)->memory;
	const struct gu7000_modes *modes = gu7000_modes(c);
	const struct emu_point *cursor = &c->canvas.cursor;
	u64 dots, unknown;

	if (x >= c->model->width)
		return;
	dots = in_view(c, m->dots, x);
	unknown = in_view(c, m->unknown, x);

	if (c->canvas.cursor_on &&
	    (x + (int)m->offset / gu7000_bands(c)) % gu7000_columns(c) == cursor->x)
		unknown |= emu_rows(cursor->y, cursor->y + BAND - 1);
	if (modes->blink || modes->saver == GU7000_ALTERNATE)
		unknown = ~0ULL;
	if (modes->saver == GU7000_ALL_OFF || modes->saver == GU7000_ALL_ON) {
		dots = modes->saver == GU7000_ALL_ON ? ~0ULL : 0;
		unknown = 0;
	}
	emu_set_column(&c->glass, x, dots, unknown);
}

void emu_gu7000_repaint(struct emu_core *c)
{
	int x;

	for (x = 0; x < c->model->width; x++)
		show_column(c, x);
}

static void column_changed(struct emu_core *c, int x)
{
	int offset = gu7000_of(c)->memory.offset, columns = gu7000_columns(c);
	int at = x + columns - offset / gu7000_bands(c);

	show_column(c, at % columns);
	if (offset % gu7000_bands(c))
		show_column(c, (at + columns - 1) % columns);
}

void emu_gu7000_draw(struct emu_core *c, const struct emu_area *bounds, int x, u64 rows,
		     u64 dots, u64 unknown)
{
	static const enum emu_pen pens[] = { EMU_PEN_OVER, EMU_PEN_OR, EMU_PEN_AND, EMU_PEN_XOR };
	struct gu7000_memory *m = &gu7000_of(c)->memory;
	enum emu_pen pen = pens[gu7000_modes(c)->mixture];

	if (x < bounds->left || x > bounds->right)
		return;
	rows &= emu_rows(bounds->top, bounds->bottom);
	if (gu7000_modes(c)->reverse)
		dots = ~dots;
	/* Unknown dots wipe out what they overwrite, and leave alone what they mix with. */
	emu_mix(&m->dots[x], &m->unknown[x], pen == EMU_PEN_OVER ? rows : rows & ~unknown,
		dots & ~unknown, pen);
	m->unknown[x] |= rows & unknown;
	column_changed(c, x);
}

void emu_gu7000_obscure(struct emu_core *c, const struct emu_area *bounds, struct emu_area area)
{
	int x;

	for (x = area.left; x <= area.right; x++)
		emu_gu7000_draw(c, bounds, x, emu_rows(area.top, area.bottom), 0, ~0ULL);
}

static void shift_plane(u64 *plane, const struct emu_area *a, int left, int up)
{
	u64 rows = emu_rows(a->top, a->bottom);
	int x;

	for (x = a->left; x <= a->right; x++) {
		u64 moved = x + left <= a->right ? (plane[x + left] & rows) << up : 0;

		plane[x] = (plane[x] & ~rows) | (moved & rows);
	}
}

void emu_gu7000_shift(struct emu_core *c, struct emu_area area, int left, int up)
{
	struct gu7000_memory *m = &gu7000_of(c)->memory;

	shift_plane(m->dots, &area, left, up);
	shift_plane(m->unknown, &area, left, up);
	emu_gu7000_repaint(c);
}

void emu_gu7000_erase(struct emu_core *c, struct emu_area area)
{
	emu_gu7000_shift(c, area, MAX_COLUMNS, 0);
}
