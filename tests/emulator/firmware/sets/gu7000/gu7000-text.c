// SPDX-License-Identifier: GPL-2.0-only
/* Characters, whose cells become unknown dots, and how the cursor moves from cell to cell. */
#include "gu7000-parts.h"

#define BACKSPACE	0x08
#define TAB		0x09
#define LINE_FEED	0x0a
#define FONT_8X16	2
#define JAPANESE	0
#define REVERSE_OFF	0x10
#define REVERSE_ON	0x11

/* Proportional glyphs count as their widest. */
static int glyph_width(const struct emu_core *c)
{
	if (c->canvas.font == FONT_8X16)
		return 8;
	return gu7000_modes(c)->narrow ? 6 : 7;
}

static int glyph_height(const struct emu_core *c)
{
	return c->canvas.font == FONT_8X16 ? 2 * BAND : BAND;
}

static int cell_width(const struct emu_core *c)
{
	return glyph_width(c) * (1 + gu7000_modes(c)->extra_x);
}

static int cell_height(const struct emu_core *c)
{
	return glyph_height(c) * (1 + gu7000_modes(c)->extra_y);
}

static void line_feed(struct emu_core *c)
{
	struct emu_area b = emu_gu7000_bounds(c);
	int height = cell_height(c);

	if (gu7000_window(c)->flow == GU7000_SCROLL_LEFT)
		return;
	if (c->canvas.cursor.y + 2 * height - 1 <= b.bottom)
		c->canvas.cursor.y += height;
	else if (gu7000_window(c)->flow == GU7000_SCROLL_UP)
		emu_gu7000_shift(c, b, 0, height);
	else
		emu_gu7000_home(c);
}

static void scroll_line(struct emu_core *c, struct emu_area line, int dots)
{
	u32 speed = gu7000_modes(c)->flow_speed, tick = c->us[GU7000_T_TICK];
	struct emu_point *at = &c->canvas.cursor;

	line.top = at->y;
	if (at->y + cell_height(c) <= line.bottom)
		line.bottom = at->y + cell_height(c) - 1;
	emu_gu7000_shift(c, line, dots, 0);
	at->x = at->x - dots < line.left ? line.left : at->x - dots;
	if (speed)
		c->pause_us += (u64)dots * (speed == 1 ? tick / 2 : (speed - 1) * tick);
}

/* Says whether the cursor had to leave its place for @width dots to fit. */
static bool make_room(struct emu_core *c, int width)
{
	struct emu_area b = emu_gu7000_bounds(c);
	int lacking = c->canvas.cursor.x + width - 1 - b.right;

	if (lacking <= 0)
		return false;
	if (gu7000_window(c)->flow == GU7000_SCROLL_LEFT) {
		scroll_line(c, b, lacking);
	} else {
		c->canvas.cursor.x = b.left;
		line_feed(c);
	}
	return true;
}

static void backspace(struct emu_core *c)
{
	struct emu_area b = emu_gu7000_bounds(c);
	struct emu_point *at = &c->canvas.cursor;
	int width = cell_width(c), height = cell_height(c);

	if (at->x - width >= b.left) {
		at->x -= width;
	} else if (gu7000_window(c)->flow != GU7000_SCROLL_LEFT && at->y - height >= b.top) {
		at->x = b.right + 1 - width < b.left ? b.left : b.right + 1 - width;
		at->y -= height;
	}
}

void emu_gu7000_cursor_key(struct emu_core *c)
{
	switch (c->parser.opcode) {
	case BACKSPACE:
		backspace(c);
		break;
	case TAB:
		if (!make_room(c, cell_width(c)))
			c->canvas.cursor.x += cell_width(c);
		break;
	case LINE_FEED:
		line_feed(c);
		break;
	default:
		c->canvas.cursor.x = emu_gu7000_bounds(c).left;
	}
}

static void fill_cell(struct emu_core *c, u8 byte, int width)
{
	struct emu_area bounds = emu_gu7000_bounds(c);
	struct emu_point *at = &c->canvas.cursor;

	make_room(c, width);
	emu_text_event(&c->log, byte);
	emu_gu7000_obscure(c, &bounds, (struct emu_area) {
		at->x, at->y, at->x + width - 1, at->y + cell_height(c) - 1
	});
	at->x += width;
}

static bool starts_pair(const struct emu_core *c, u8 byte)
{
	if (!gu7000_modes(c)->two_byte || c->canvas.font != FONT_8X16)
		return false;
	if (gu7000_modes(c)->language == JAPANESE)
		return (byte >= 0x81 && byte <= 0x9f) || (byte >= 0xe0 && byte <= 0xef);
	return byte >= 0xa1 && byte <= 0xfe;
}

static void second_byte(struct emu_core *c, u8 byte)
{
	emu_text_event(&c->log, byte);
}

void emu_gu7000_character(struct emu_core *c, u8 byte)
{
	bool pair = starts_pair(c, byte);

	fill_cell(c, byte, cell_width(c) * (pair ? 2 : 1));
	if (pair)
		emu_expect(c, 1, 0, second_byte);
}

static void dot_character(struct emu_core *c, u8 byte)
{
	struct gu7000_target *t = &gu7000_of(c)->target;
	int *x = &gu7000_modes(c)->text_end;

	if (byte == REVERSE_OFF || byte == REVERSE_ON)
		return;
	emu_text_event(&c->log, byte);
	emu_gu7000_obscure(c, &t->bounds, (struct emu_area) {
		*x, t->area.top, *x + glyph_width(c) - 1, t->area.top + glyph_height(c) - 1
	});
	if (*x <= t->bounds.right)
		*x += glyph_width(c);
}

void emu_gu7000_dot_text(struct emu_core *c)
{
	struct gu7000_target *t = &gu7000_of(c)->target;
	bool goes_on = gu7000_arg(c, 0) == WHERE_TEXT_ENDED;
	int *x = &gu7000_modes(c)->text_end;
	struct emu_point at;

	t->bounds = emu_gu7000_locate(c, goes_on ? *x : gu7000_arg(c, 0), gu7000_arg(c, 1), &at);
	t->area.top = at.y;
	if (!goes_on)
		*x = at.x;
	emu_expect(c, gu7000_arg(c, 3), 0, dot_character);
}

static void expect_glyph(struct emu_core *c);

static const struct gu7000_command glyph = { "", expect_glyph, { OP_GLYPH_WIDTH } };

static void glyph_byte(struct emu_core *c, u8 byte)
{
	emu_store(c, byte);
	if (c->parser.data_left)
		return;
	emu_event(&c->log, "glyph", c->parser.store, c->parser.stored);
	if (--gu7000_of(c)->target.glyphs_left)
		emu_gu7000_go_on(c, &glyph);
}

static void expect_glyph(struct emu_core *c)
{
	emu_expect(c, gu7000_arg(c, 0), 0, glyph_byte);
}

void emu_gu7000_download(struct emu_core *c)
{
	int first = gu7000_arg(c, 1), last = gu7000_arg(c, 2);

	if (last < first) {
		emu_fault(&c->log, EMU_FAULT_OPERAND, "download with its codes swapped");
		return;
	}
	gu7000_of(c)->target.glyphs_left = last - first + 1;
	emu_gu7000_go_on(c, &glyph);
}
