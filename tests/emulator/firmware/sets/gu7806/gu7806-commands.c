// SPDX-License-Identifier: GPL-2.0-only
/* Runs the bytes: the character LCD's commands and RAM, and the graphic commands. */
#include "gu7806-parts.h"

#define FIRST_GRAPHIC	0xf0
#define LAST_GRAPHIC	0xf2
#define CELL_WIDTH	7
#define CELL_HEIGHT	8
#define NO_STATUS_NS	(40 * EMU_US)

static struct gu7806_lcd *lcd_of(struct emu_core *c)
{
	return &gu7806_of(c)->lcd;
}

static const struct gu7806_readings *readings_of(const struct emu_core *c)
{
	return &gu7806_of(c)->readings;
}

static void home(struct emu_core *c)
{
	lcd_of(c)->address = 0;
	lcd_of(c)->in_cg = false;
	lcd_of(c)->shift = 0;
}

void emu_gu7806_clear(struct emu_core *c)
{
	memset(lcd_of(c)->ddram, ' ', sizeof(lcd_of(c)->ddram));
	lcd_of(c)->decrement = false;
	home(c);
	if (readings_of(c)->erases != GU7806_NONE_ERASES)
		emu_blank(&c->glass);
}

static void entry_mode(struct emu_core *c)
{
	lcd_of(c)->decrement = !(c->parser.opcode & 0x02);
	lcd_of(c)->shifts = c->parser.opcode & 0x01;
}

static void display_control(struct emu_core *c)
{
	emu_set_light(&c->glass, c->parser.opcode & 0x04, c->glass.luminance);
	c->canvas.cursor_on = c->parser.opcode & 0x01;
}

/* The end of one line leads to the start of the other. */
static void step_address(struct gu7806_lcd *l, bool back)
{
	unsigned int line = l->address & SECOND_LINE, column = l->address & ~SECOND_LINE;

	if (l->in_cg)
		l->address = (l->address + (back ? -1 : 1)) & (sizeof(l->cgram) - 1);
	else if (back)
		l->address = column ? l->address - 1U : (line ^ SECOND_LINE) + LINE_LENGTH - 1;
	else
		l->address = column < LINE_LENGTH - 1 ? l->address + 1U : line ^ SECOND_LINE;
}

static void shift_cursor(struct emu_core *c)
{
	step_address(lcd_of(c), !(c->parser.opcode & 0x04));
}

static void shift_by(struct emu_core *c, int cells)
{
	lcd_of(c)->shift = (lcd_of(c)->shift + LINE_LENGTH + cells) % LINE_LENGTH;
	emu_obscure(&c->glass, emu_whole_glass(&c->glass));
}

static void shift_display(struct emu_core *c)
{
	shift_by(c, c->parser.opcode & 0x04 ? 1 : -1);
}

/* The luminance byte is optional, since programs for LCDs do not send one. */
static void function_set(struct emu_core *c)
{
	gu7806_of(c)->bus.four_bit = c->link == EMU_PARALLEL && !(c->parser.opcode & 0x10);
	lcd_of(c)->wants_luminance = true;
	gu7806_of(c)->bus.no_status_until = c->now + NO_STATUS_NS;
}

static void set_address(struct emu_core *c)
{
	lcd_of(c)->in_cg = c->parser.opcode < 0x80;
	lcd_of(c)->address = c->parser.opcode & (lcd_of(c)->in_cg ? 0x3f : 0x7f);
}

static bool short_x(const struct emu_core *c)
{
	return c->model->features & GU7806_SHORT_X;
}

/* Moves *@arg past the operands x and y. */
static struct emu_point next_point(const struct emu_core *c, const u8 **arg)
{
	struct emu_point point = { *(*arg)++ };

	if (!short_x(c))
		point.x = point.x << 8 | *(*arg)++;
	point.y = *(*arg)++;
	return point;
}

static void position(struct emu_core *c)
{
	const u8 *arg = c->parser.arg;
	struct emu_point to = next_point(c, &arg);

	emu_move_cursor(&c->canvas, to.x, to.y, false);
}

static void start_picture(struct emu_core *c, struct emu_area area, u8 letter)
{
	const struct gu7806_readings *r = readings_of(c);
	bool vertical = letter == 'V' || letter == 'v';
	bool small = letter == 'h' || letter == 'v';
	struct emu_order order = {
		.vertical = vertical,
		.down_first = small != (vertical ? r->swap_v : r->swap_h),
	};

	c->cost_us = c->cost_us + r->letter_us - c->us[GU7806_T_BYTE];
	emu_expect_picture(c, area, order, GU7806_T_GRAPHIC_BYTE);
}

static void area_command(struct emu_core *c)
{
	static const char paints[] = "FCIOo";	/* in the order of enum emu_paint */
	const u8 *arg = c->parser.arg;
	struct emu_point from = next_point(c, &arg);
	struct emu_point to = next_point(c, &arg);
	struct emu_area a = { from.x, from.y, to.x, to.y };
	u8 letter = *arg;
	const char *paint = letter ? strchr(paints, letter) : NULL;

	if (paint) {
		emu_spend_last(c, GU7806_T_AREA, GU7806_T_BYTE);
		emu_paint(&c->canvas, a, paint - paints);
	} else if (letter && strchr("HhVv", letter)) {
		start_picture(c, a, letter);
	} else {
		emu_fault(&c->log, EMU_FAULT_OPERAND, "no such area letter");
	}
}

static void set_font(struct emu_core *c)
{
	u8 letter = c->parser.arg[0];

	if (letter == '1' || letter == '2')
		lcd_of(c)->spacing = letter - '0';
	else if (letter && strchr("AaBbCc", letter))
		c->canvas.font = letter;
	else if (letter != 'L' && letter != 'I')
		emu_fault(&c->log, EMU_FAULT_OPERAND, "no such font letter");
}

static u8 *ram_cell(struct gu7806_lcd *l)
{
	return l->in_cg ? &l->cgram[l->address] : &l->ddram[l->address];
}

/* A read with RS high */
u8 emu_gu7806_read(struct emu_core *c)
{
	u8 byte = *ram_cell(lcd_of(c));

	if (gu7806_of(c)->port.read_request)
		return emu_gu7806_port_read(c);
	step_address(lcd_of(c), lcd_of(c)->decrement);
	return byte;
}

void emu_gu7806_answer(struct emu_core *c, u8 request)
{
	emu_send_when_done(c, request == READ_DATA ? emu_gu7806_read(c) : lcd_of(c)->address);
}

static void serial_read(struct emu_core *c)
{
	if (c->link == EMU_PARALLEL)
		emu_fault(&c->log, EMU_FAULT_COMMAND, "serial read command on the parallel bus");
	else
		emu_gu7806_answer(c, c->parser.opcode);
}

static const struct emu_command commands[] = {
	{ 0xf1, 0xf1, 7, GU7806_T_BYTE, GU7806_T_BYTE,    area_command },
	{ 0x01, 0x01, 0, 0,             GU7806_T_CLEAR,   emu_gu7806_clear },
	{ 0x02, 0x03, 0, 0,             GU7806_T_HOME,    home },
	{ 0x04, 0x07, 0, 0,             GU7806_T_BYTE,    entry_mode },
	{ 0x08, 0x0f, 0, 0,             GU7806_T_DISPLAY, display_control },
	{ 0x10, 0x17, 0, 0,             GU7806_T_BYTE,    shift_cursor },
	{ 0x18, 0x1f, 0, 0,             GU7806_T_SHIFT,   shift_display, "display-shift" },
	{ 0x20, 0x3f, 0, 0,             GU7806_T_BYTE,    function_set },
	{ 0x40, 0xef, 0, 0,             GU7806_T_BYTE,    set_address },
	{ 0xf0, 0xf0, 3, GU7806_T_BYTE, GU7806_T_BYTE,    position },
	{ 0xf2, 0xf2, 1, GU7806_T_BYTE, GU7806_T_BYTE,    set_font, "font" },
	{ 0xf4, 0xf4, 1, GU7806_T_BYTE, GU7806_T_BYTE,    emu_gu7806_port_command },
	{ 0xf5, 0xf5, 0, 0,             GU7806_T_BYTE,    emu_gu7806_port_command },
	{ 0xf6, 0xf6, 1, GU7806_T_BYTE, GU7806_T_BYTE,    emu_gu7806_port_command },
	{ 0xf7, 0xf7, 0, 0,             GU7806_T_BYTE,    emu_gu7806_port_command },
	{ 0xf8, 0xf8, 1, GU7806_T_BYTE, GU7806_T_BYTE,    emu_gu7806_port_command },
	{ 0xfe, 0xff, 0, 0,             GU7806_T_BYTE,    serial_read },
	{ }
};

static const struct emu_command short_x_commands[] = {
	{ 0xf0, 0xf0, 2, GU7806_T_BYTE, GU7806_T_BYTE,    position },
	{ 0xf1, 0xf1, 5, GU7806_T_BYTE, GU7806_T_BYTE,    area_command },
	{ }
};

static void set_mode(struct emu_core *c, bool graphic)
{
	struct gu7806_lcd *l = lcd_of(c);

	if (graphic && !readings_of(c)->keeps_address)
		l->address = 0;
	if (!graphic && l->graphic && readings_of(c)->erases == GU7806_ALL_ERASE)
		emu_blank(&c->glass);
	l->graphic = graphic;
}

void emu_gu7806_command(struct emu_core *c, u8 byte)
{
	bool takes_x = byte == 0xf0 || byte == 0xf1;

	if (emu_parsing(c))
		emu_event(&c->log, "cut-short", &c->parser.opcode, 1);
	emu_abandon(c);
	lcd_of(c)->wants_luminance = false;
	gu7806_of(c)->port.read_request = 0;
	if (byte <= LAST_GRAPHIC)
		set_mode(c, byte >= FIRST_GRAPHIC);
	emu_parse(c, takes_x && short_x(c) ? short_x_commands : commands, byte);
}

static void lcd_character(struct emu_core *c, u8 byte)
{
	struct emu_point *at = &c->canvas.cursor;
	struct gu7806_lcd *l = lcd_of(c);

	emu_spend(c, GU7806_T_BYTE);
	*ram_cell(l) = byte;
	if (!l->in_cg) {
		int cell = ((l->address & ~SECOND_LINE) + l->shift) % LINE_LENGTH;
		int across = c->model->width / CELL_WIDTH;
		/* As on an LCD of four rows, a line goes on two rows further down. */
		int row = cell / across * 2 + (l->address & SECOND_LINE ? 1 : 0);

		at->x = cell % across * CELL_WIDTH;
		at->y = (row + 1) * CELL_HEIGHT - 1;
		emu_character(&c->canvas, byte, CELL_WIDTH, CELL_HEIGHT);
		if (l->shifts) {
			emu_spend(c, GU7806_T_SHIFT);
			shift_by(c, l->decrement ? 1 : -1);
		}
	}
	step_address(l, l->decrement);
}

void emu_gu7806_data(struct emu_core *c, u8 byte)
{
	bool large = c->canvas.font == 'C' || c->canvas.font == 'c';

	if (emu_parsing(c)) {
		emu_parse(c, commands, byte);
	} else if (lcd_of(c)->wants_luminance) {
		emu_spend(c, GU7806_T_BYTE);
		lcd_of(c)->wants_luminance = false;
		if (byte > 3)
			emu_fault(&c->log, EMU_FAULT_OPERAND, "luminance above 03H");
		emu_set_light(&c->glass, c->glass.power, 4 - (byte & 3));
	} else if (lcd_of(c)->graphic) {
		emu_spend(c, GU7806_T_GRAPHIC_BYTE);
		emu_character(&c->canvas, byte, (large ? 10 : 5) + lcd_of(c)->spacing,
			      large ? 16 : 8);
	} else {
		lcd_character(c, byte);
	}
}
