// SPDX-License-Identifier: GPL-2.0-only
/* The drawing that the command sets have in common, and its bounds. */
#include "internal.h"

/* Keeps a cursor that runs on for ever from overflowing. */
#define FAR_OFF	0x10000

struct emu_area emu_whole_glass(const struct emu *e)
{
	return (struct emu_area) { 0, 0, e->model->width - 1, e->model->height - 1 };
}

struct emu_area emu_area_operands(const struct emu *e)
{
	const u8 *arg = e->parser.arg;

	return (struct emu_area) { arg[0], arg[1], arg[2], arg[3] };
}

static bool on_glass(const struct emu *e, int x, int y)
{
	return x >= 0 && x < e->model->width && y >= 0 && y < e->model->height;
}

static enum emu_pen pen(const struct emu *e)
{
	return e->write_mode & 3;
}

static void step(int *coordinate, int by)
{
	if (*coordinate + by > -FAR_OFF && *coordinate + by < FAR_OFF)
		*coordinate += by;
}

void emu_move_cursor(struct emu *e, int x, int y, bool any_y)
{
	if (!on_glass(e, x, any_y ? 0 : y))
		emu_fault(e, EMU_FAULT_OFF_GLASS, "cursor placed off the glass");
	e->x = x;
	e->y = y;
	e->cursor_lost = false;
}

void emu_use_cursor(struct emu *e)
{
	if (e->cursor_lost)
		emu_fault(e, EMU_FAULT_CURSOR, "cursor not placed anew after an area command");
	e->cursor_lost = false;
}

/* Cuts @a down to the glass, and says whether anything is left. */
static bool clip(struct emu *e, struct emu_area *a)
{
	if (a->left > a->right || a->top > a->bottom) {
		emu_fault(e, EMU_FAULT_OPERAND, "area with its corners swapped");
		return false;
	}
	if (!on_glass(e, a->right, a->bottom))
		emu_fault(e, EMU_FAULT_OFF_GLASS, "area reaches off the glass");
	if (a->right >= e->model->width)
		a->right = e->model->width - 1;
	if (a->bottom >= e->model->height)
		a->bottom = e->model->height - 1;
	return on_glass(e, a->left, a->top);
}

void emu_paint(struct emu *e, struct emu_area a, enum emu_paint how)
{
	u64 dots = how == EMU_ERASE || how == EMU_ERASE_OUTLINE ? 0 : ~0ULL;
	u64 side, middle;
	int x;

	if (!clip(e, &a))
		return;
	side = emu_rows(a.top, a.bottom);
	middle = side;
	if (how == EMU_OUTLINE || how == EMU_ERASE_OUTLINE)
		middle &= ~emu_rows(a.top + 1, a.bottom - 1);
	for (x = a.left; x <= a.right; x++)
		emu_blend(e, x, x == a.left || x == a.right ? side : middle, dots,
			  how == EMU_INVERT ? EMU_PEN_XOR : EMU_PEN_OVER);
}

void emu_pixel(struct emu *e, bool on)
{
	emu_use_cursor(e);
	if (!on_glass(e, e->x, e->y))
		emu_fault(e, EMU_FAULT_OFF_GLASS, "pixel off the glass");
	emu_blend(e, e->x, emu_rows(e->y, e->y), on ? ~0ULL : 0, EMU_PEN_OVER);
}

/* Which dots a sloping line takes is not documented: the nearest ones. */
void emu_line(struct emu *e, int x0, int y0, int x1, int y1)
{
	int dx = x1 > x0 ? x1 - x0 : x0 - x1;
	int dy = y1 > y0 ? y1 - y0 : y0 - y1;
	int steps = dx > dy ? dx : dy;
	int i;

	if (!on_glass(e, x0, y0) || !on_glass(e, x1, y1)) {
		emu_fault(e, EMU_FAULT_OFF_GLASS, "line ends off the glass");
		return;
	}
	for (i = 0; i <= steps; i++) {
		int along_x = steps ? (2 * i * dx + steps) / (2 * steps) : 0;
		int along_y = steps ? (2 * i * dy + steps) / (2 * steps) : 0;
		int y = y1 > y0 ? y0 + along_y : y0 - along_y;

		emu_blend(e, x1 > x0 ? x0 + along_x : x0 - along_x, emu_rows(y, y), ~0ULL,
			  EMU_PEN_OVER);
	}
}

/* Bit 7 goes to (@x, @y), and the rest below it or to its right, for @bits dots. */
static void draw_byte(struct emu *e, int x, int y, u8 byte, bool vertical, int bits)
{
	u64 mask = emu_rows(y, vertical ? y + bits - 1 : y);
	u64 column = (u64)byte << 56;
	int i;

	if (!mask)
		return;
	if (vertical) {
		emu_blend(e, x, mask, y < 0 ? column << -y : column >> y, pen(e));
		return;
	}
	for (i = 0; i < bits; i++)
		emu_blend(e, x + i, mask, byte & 0x80 >> i ? mask : 0, pen(e));
}

void emu_cursor_byte(struct emu *e, u8 byte, bool vertical, bool down, bool backwards)
{
	int width = vertical ? 1 : 8, height = vertical ? 8 : 1;
	int sign = backwards ? -1 : 1;

	emu_use_cursor(e);
	if (!on_glass(e, e->x, e->y) || !on_glass(e, e->x + width - 1, e->y + height - 1))
		emu_fault(e, EMU_FAULT_OFF_GLASS, "picture byte reaches off the glass");
	draw_byte(e, e->x, e->y, byte, vertical, 8);
	if (down)
		step(&e->y, sign * height);
	else
		step(&e->x, sign * width);
}

static void raster_byte(struct emu *e, u8 byte)
{
	struct emu_raster *r = &e->raster;
	int column = r->backwards && !r->down_first ? r->across - 1 - r->column : r->column;
	int row = r->backwards && r->down_first ? r->down - 1 - r->row : r->row;
	int x = r->area.left + (r->vertical ? column : column * 8);
	int y = r->area.top + (r->vertical ? row * 8 : row);
	int room = r->vertical ? r->area.bottom - y + 1 : r->area.right - x + 1;

	draw_byte(e, x, y, byte, r->vertical, room < 8 ? room : 8);

	if (r->down_first && ++r->row == r->down) {
		r->row = 0;
		r->column++;
	} else if (!r->down_first && ++r->column == r->across) {
		r->column = 0;
		r->row++;
	}
}

/* Expects the bytes that fill @a, in the order that the caller has put in e->raster. */
void emu_start_raster(struct emu *e, struct emu_area a, u32 us)
{
	struct emu_raster *r = &e->raster;

	if (!clip(e, &a))
		return;
	r->area = a;
	r->across = (a.right - a.left) / (r->vertical ? 1 : 8) + 1;
	r->down = (a.bottom - a.top) / (r->vertical ? 8 : 1) + 1;
	r->column = 0;
	r->row = 0;
	emu_expect(e, r->across * r->down, us, raster_byte);
}

/* The bottom left of a cell is at the cursor. */
static void obscure_cell(struct emu *e, int width, int height)
{
	emu_obscure(e, (struct emu_area) { e->x, e->y - height + 1, e->x + width - 1, e->y });
}

static void next_cell(struct emu *e, int width)
{
	bool wraps = e->model->part == EMU_GU84 || e->model->part == EMU_GW64;

	step(&e->x, width);
	if (wraps && e->x >= e->model->width)
		e->x = 0;
}

void emu_character(struct emu *e, u8 character, int width, int height)
{
	emu_text_event(e, character);
	obscure_cell(e, width, height);
	next_cell(e, width);
}

void emu_icon(struct emu *e, unsigned int number, int size)
{
	int strips = size / 8;
	int i;

	if (e->icons_stored & BIT(number)) {
		for (i = 0; i < size * strips; i++) {
			int column = e->set.column_order ? i / strips : i % size;
			int strip = e->set.column_order ? i % strips : i / size;

			draw_byte(e, e->x + column, e->y - size + 1 + 8 * strip,
				  e->icon[number][i], true, 8);
		}
	} else {
		obscure_cell(e, size, size);
	}
	next_cell(e, size);
}

/* Data of the icon that the first operand names. Each byte is burnt as it comes. */
void emu_icon_byte(struct emu *e, u8 byte)
{
	struct emu_parser *p = &e->parser;
	unsigned int number = p->arg[0] % 16;

	if (!p->stored)
		emu_eeprom_write(e);
	e->icon[number][p->stored++] = byte;
	e->icons_stored |= BIT(number);
}
