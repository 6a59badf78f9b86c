// SPDX-License-Identifier: GPL-2.0-only
/* The windows and the screen mode, which bound each operation, and the cursor within them. */
#include "gu7000-parts.h"

static struct emu_area bounds_for(const struct emu_core *c, bool hidden)
{
	struct emu_area area = gu7000_all_memory(c);

	if (gu7000_modes(c)->current)
		return gu7000_window(c)->area;
	if (gu7000_modes(c)->all_screen)
		return area;
	if (hidden)
		area.left = c->model->width;
	else
		area.right = c->model->width - 1;
	return area;
}

/* Text leaves the cursor just past the glass, so its x does not tell which side it is on. */
struct emu_area emu_gu7000_bounds(const struct emu_core *c)
{
	return bounds_for(c, gu7000_modes(c)->in_hidden);
}

struct emu_area emu_gu7000_locate(const struct emu_core *c, int x, int y, struct emu_point *at)
{
	struct emu_area bounds = bounds_for(c, x >= c->model->width);

	*at = (struct emu_point) { x, y };
	if (gu7000_modes(c)->current && !gu7000_readings(c)->absolute) {
		at->x += bounds.left;
		at->y += bounds.top;
	}
	return bounds;
}

void emu_gu7000_home(struct emu_core *c)
{
	struct emu_area bounds = emu_gu7000_bounds(c);

	c->canvas.cursor = (struct emu_point) { bounds.left, bounds.top };
}

void emu_gu7000_position(struct emu_core *c)
{
	struct emu_point at;
	struct emu_area b = emu_gu7000_locate(c, gu7000_arg(c, 0), gu7000_arg(c, 1) * BAND, &at);

	if (at.x < b.left || at.x > b.right || at.y < b.top || at.y > b.bottom) {
		emu_off_glass(&c->canvas, "cursor placed outside the memory or the window");
		return;
	}
	c->canvas.cursor = at;
	if (!gu7000_modes(c)->current)
		gu7000_modes(c)->in_hidden = at.x >= c->model->width;
}

static void select_window(struct emu_core *c, unsigned int number)
{
	struct gu7000_modes *modes = gu7000_modes(c);

	if (number && !modes->window[number].defined)
		return;
	gu7000_window(c)->cursor = c->canvas.cursor;
	modes->current = number;
	c->canvas.cursor = gu7000_window(c)->cursor;
}

void emu_gu7000_select(struct emu_core *c)
{
	select_window(c, gu7000_arg(c, 0));
}

void emu_gu7000_shortcut(struct emu_core *c)
{
	select_window(c, c->parser.opcode & 0x0f);
}

static void place_window(struct emu_core *c)
{
	struct gu7000_window *w = &gu7000_modes(c)->window[gu7000_of(c)->target.window];
	int left = gu7000_arg(c, 0), top = gu7000_arg(c, 1) * BAND;
	struct emu_area a = {
		left, top, left + gu7000_arg(c, 2) - 1, top + gu7000_arg(c, 3) * BAND - 1
	};

	if (a.right >= gu7000_columns(c) || a.bottom >= c->model->height) {
		emu_fault(&c->log, EMU_FAULT_OPERAND, "window reaches outside the memory");
		return;
	}
	*w = (struct gu7000_window) { .defined = true, .area = a, .cursor = { left, top } };
	if (w == gu7000_window(c))
		emu_gu7000_home(c);
}

void emu_gu7000_define(struct emu_core *c)
{
	static const struct gu7000_command corners = {
		"", place_window, { OP_COLUMN, OP_BAND, OP_COLUMNS, OP_BANDS }, "window-area"
	};
	int number = gu7000_arg(c, 0);

	if (gu7000_arg(c, 1)) {
		gu7000_of(c)->target.window = number;
		emu_gu7000_go_on(c, &corners);
		return;
	}
	if (gu7000_modes(c)->current == number)
		select_window(c, 0);
	gu7000_modes(c)->window[number].defined = false;
}

void emu_gu7000_screen_mode(struct emu_core *c)
{
	struct gu7000_modes *modes = gu7000_modes(c);
	int x = modes->current ? modes->window[0].cursor.x : c->canvas.cursor.x;

	if (modes->all_screen)
		modes->in_hidden = x >= c->model->width;
	modes->all_screen = gu7000_arg(c, 0);
}
