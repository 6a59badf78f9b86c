// SPDX-License-Identifier: GPL-2.0-only
/* Pictures: from the host, from the flash and from the memory itself. */
#include "gu7000-parts.h"

static struct gu7000_target *aim(struct emu_core *c, struct emu_area bounds, struct emu_point at,
				 int width, int height)
{
	struct gu7000_target *t = &gu7000_of(c)->target;

	t->bounds = bounds;
	t->area = (struct emu_area) { at.x, at.y, at.x + width - 1, at.y + height - 1 };
	t->done = 0;
	if (t->area.right > bounds.right || t->area.bottom > bounds.bottom)
		emu_off_glass(&c->canvas, "picture is cut off at the edge of its area");
	return t;
}

static struct gu7000_target *aim_at_cursor(struct emu_core *c, int width, int bands)
{
	struct emu_area bounds = emu_gu7000_bounds(c);
	struct emu_point at = c->canvas.cursor;

	if (gu7000_readings(c)->top_band_only)
		at.y = bounds.top;
	if (gu7000_readings(c)->cursor_moves)
		c->canvas.cursor.x = at.x + width > bounds.right ? bounds.right + 1 : at.x + width;
	return aim(c, bounds, at, width, bands * BAND);
}

/* The first two operands are the place. */
static struct gu7000_target *aim_at_dot(struct emu_core *c, int width, int height)
{
	struct emu_point at;
	struct emu_area bounds = emu_gu7000_locate(c, gu7000_arg(c, 0), gu7000_arg(c, 1), &at);

	return aim(c, bounds, at, width, height);
}

static u32 column_bytes(const struct gu7000_target *t)
{
	return (t->area.bottom - t->area.top) / BAND + 1;
}

static void picture_byte(struct emu_core *c, u8 byte)
{
	struct gu7000_target *t = &gu7000_of(c)->target;
	int x = t->area.left + t->done / column_bytes(t);
	int y = t->area.top + t->done % column_bytes(t) * BAND;
	u64 rows = emu_rows(y, y + BAND - 1) & emu_rows(y, t->area.bottom);

	t->done++;
	if (rows)
		emu_gu7000_draw(c, &t->bounds, x, rows, (u64)byte << 56 >> y, 0);
}

static void expect_data(struct emu_core *c, const struct gu7000_target *t)
{
	emu_expect(c, (t->area.right - t->area.left + 1) * column_bytes(t), 0, picture_byte);
}

void emu_gu7000_picture(struct emu_core *c)
{
	expect_data(c, aim_at_cursor(c, gu7000_arg(c, 0), gu7000_arg(c, 1)));
}

void emu_gu7000_dot_picture(struct emu_core *c)
{
	expect_data(c, aim_at_dot(c, gu7000_arg(c, 2), gu7000_arg(c, 3)));
}

/* What the flash holds is not kept. */
void emu_gu7000_flash_picture(struct emu_core *c)
{
	struct gu7000_target *t = aim_at_cursor(c, gu7000_arg(c, 3), gu7000_arg(c, 4));

	emu_gu7000_obscure(c, &t->bounds, t->area);
}

/* The source may overlap the target, so each column is read before it is overwritten. */
static void copy(struct emu_core *c, const struct gu7000_target *t, int from_x, int from_y)
{
	const struct gu7000_memory *m = &gu7000_of(c)->memory;
	u64 rows = emu_rows(t->area.top, t->area.bottom);
	int last = t->area.right - t->area.left, top = t->area.top;
	int i;

	for (i = 0; rows && i <= last; i++) {
		int column = from_x < t->area.left ? last - i : i;
		int x = (from_x + column) % gu7000_columns(c);

		emu_gu7000_draw(c, &t->bounds, t->area.left + column, rows,
				m->dots[x] << from_y >> top, m->unknown[x] << from_y >> top);
	}
}

void emu_gu7000_dot_copy(struct emu_core *c)
{
	struct gu7000_target *t = aim_at_dot(c, gu7000_arg(c, 7), gu7000_arg(c, 8));
	int from_x = gu7000_arg(c, 5), from_y = gu7000_arg(c, 6);

	if (gu7000_arg(c, 2) == FROM_FLASH)
		emu_gu7000_obscure(c, &t->bounds, t->area);
	else if (from_x >= gu7000_columns(c) || from_y >= c->model->height)
		emu_fault(&c->log, EMU_FAULT_OPERAND, "copy from outside the memory");
	else
		copy(c, t, from_x, from_y);
}
