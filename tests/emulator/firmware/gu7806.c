// SPDX-License-Identifier: GPL-2.0-only
/* The command set of the GU280X16G-7806A: a character LCD with graphic commands on top. */
#include "internal.h"

#define BYTE_US		40
#define GRAPHIC_BYTE_US	250
#define AREA_US		500
#define SHIFT_EXTRA_US	150
#define CURSOR_EXTRA_US	20

#define RS_LOW_PREFIX	0x0f
#define FIRST_EXTENDED	0xf0
#define LINE_LENGTH	40
#define SECOND_LINE	0x40
#define CELL_WIDTH	7
#define CELL_HEIGHT	8

static void home(struct emu *e)
{
	e->lcd.address = 0;
	e->lcd.in_cg = false;
	e->lcd.shift = 0;
}

static void clear(struct emu *e)
{
	memset(e->lcd.ddram, ' ', sizeof(e->lcd.ddram));
	e->lcd.decrement = false;
	home(e);
	emu_blank(e);
}

void emu_7806_boot(struct emu *e)
{
	emu_defaults(e);
	clear(e);
	e->font = 'B';
	e->lcd.spacing = 1;
	e->lcd.port_config = 0xff;
	e->cursor_on = e->link == EMU_UART;
}

static void entry_mode(struct emu *e)
{
	e->lcd.decrement = !(e->parser.opcode & 0x02);
	e->lcd.shifts = e->parser.opcode & 0x01;
}

static void display_control(struct emu *e)
{
	emu_set_light(e, e->parser.opcode & 0x04, e->luminance);
	e->cursor_on = e->parser.opcode & 0x01;
}

/* The end of one line leads to the start of the other. */
static void step_address(struct emu_7806 *l, bool back)
{
	unsigned int line = l->address & SECOND_LINE, column = l->address & ~SECOND_LINE;

	if (l->in_cg)
		l->address = (l->address + (back ? -1 : 1)) & (sizeof(l->cgram) - 1);
	else if (back)
		l->address = column ? l->address - 1U : (line ^ SECOND_LINE) + LINE_LENGTH - 1;
	else
		l->address = column < LINE_LENGTH - 1 ? l->address + 1U : line ^ SECOND_LINE;
}

static void shift_cursor(struct emu *e)
{
	step_address(&e->lcd, !(e->parser.opcode & 0x04));
}

static void shift_by(struct emu *e, int cells)
{
	e->lcd.shift = (e->lcd.shift + LINE_LENGTH + cells) % LINE_LENGTH;
	emu_obscure(e, emu_whole_glass(e));
}

static void shift_display(struct emu *e)
{
	shift_by(e, e->parser.opcode & 0x04 ? 1 : -1);
}

/* The luminance byte is optional, since programs for LCDs do not send one. */
static void function_set(struct emu *e)
{
	e->lcd.four_bit = e->link == EMU_PARALLEL && !(e->parser.opcode & 0x10);
	e->lcd.wants_luminance = true;
	e->lcd.no_status_until = e->now + BYTE_US * EMU_US;
}

static void set_address(struct emu *e)
{
	e->lcd.in_cg = e->parser.opcode < 0x80;
	e->lcd.address = e->parser.opcode & (e->lcd.in_cg ? 0x3f : 0x7f);
}

static void position(struct emu *e)
{
	const u8 *arg = e->parser.arg;

	emu_move_cursor(e, arg[0] << 8 | arg[1], arg[2], false);
}

static void area_command(struct emu *e)
{
	static const char paints[] = "FCIOo";	/* in the order of enum emu_paint */
	const u8 *arg = e->parser.arg;
	struct emu_area a = { arg[0] << 8 | arg[1], arg[2], arg[3] << 8 | arg[4], arg[5] };
	u8 letter = arg[6];
	const char *paint = letter ? strchr(paints, letter) : NULL;

	if (paint) {
		e->cost_us += AREA_US - BYTE_US;
		emu_paint(e, a, paint - paints);
	} else if (letter == 'H' || letter == 'h') {
		e->raster = (struct emu_raster) { .down_first = letter == 'h' };
		emu_start_raster(e, a, GRAPHIC_BYTE_US);
	} else if (letter == 'V' || letter == 'v') {
		e->raster = (struct emu_raster) {
			.vertical = true,
			.down_first = (letter == 'v') != e->set.swap_v,
		};
		emu_start_raster(e, a, GRAPHIC_BYTE_US);
	} else {
		emu_fault(e, EMU_FAULT_OPERAND, "no such area letter");
	}
}

static void set_font(struct emu *e)
{
	u8 letter = e->parser.arg[0];

	if (letter == '1' || letter == '2')
		e->lcd.spacing = letter - '0';
	else if (letter && strchr("AaBbCc", letter))
		e->font = letter;
	else if (letter != 'L' && letter != 'I')
		emu_fault(e, EMU_FAULT_OPERAND, "no such font letter");
}

static u8 *ram_cell(struct emu_7806 *l)
{
	return l->in_cg ? &l->cgram[l->address] : &l->ddram[l->address];
}

/* A read with RS high */
u8 emu_7806_read(struct emu *e)
{
	u8 byte = *ram_cell(&e->lcd);

	if (e->lcd.read_request)
		return emu_7806_port_read(e);
	step_address(&e->lcd, e->lcd.decrement);
	return byte;
}

static void serial_read(struct emu *e)
{
	if (e->link == EMU_PARALLEL)
		emu_fault(e, EMU_FAULT_COMMAND, "serial read command on the parallel bus");
	else
		emu_send_when_done(e, e->parser.opcode == 0xfe ? emu_7806_read(e) : e->lcd.address);
}

static const struct emu_command commands[] = {
	{ 0xf1, 0xf1, 7, BYTE_US, BYTE_US, area_command },
	{ 0x01, 0x01, 0, 0,       150,     clear },
	{ 0x02, 0x03, 0, 0,       500,     home },
	{ 0x04, 0x07, 0, 0,       BYTE_US, entry_mode },
	{ 0x08, 0x0f, 0, 0,       50,      display_control },
	{ 0x10, 0x17, 0, 0,       BYTE_US, shift_cursor },
	{ 0x18, 0x1f, 0, 0,       150,     shift_display, "display-shift" },
	{ 0x20, 0x3f, 0, 0,       BYTE_US, function_set },
	{ 0x40, 0xef, 0, 0,       BYTE_US, set_address },
	{ 0xf0, 0xf0, 3, BYTE_US, BYTE_US, position },
	{ 0xf2, 0xf2, 1, BYTE_US, BYTE_US, set_font, "font" },
	{ 0xf4, 0xf4, 1, BYTE_US, BYTE_US, emu_7806_port_command },
	{ 0xf5, 0xf5, 0, 0,       BYTE_US, emu_7806_port_command },
	{ 0xf6, 0xf6, 1, BYTE_US, BYTE_US, emu_7806_port_command },
	{ 0xf7, 0xf7, 0, 0,       BYTE_US, emu_7806_port_command },
	{ 0xf8, 0xf8, 1, BYTE_US, BYTE_US, emu_7806_port_command },
	{ 0xfe, 0xff, 0, 0,       BYTE_US, serial_read },
	{ }
};

static void command(struct emu *e, u8 byte)
{
	if (emu_parsing(e))
		emu_event(e, "cut-short", &e->parser.opcode, 1);
	emu_abandon(e);
	e->lcd.wants_luminance = false;
	e->lcd.read_request = 0;
	if (byte <= 0xf2)
		e->lcd.graphic = byte >= FIRST_EXTENDED;
	emu_parse(e, commands, byte);
}

static void lcd_character(struct emu *e, u8 byte)
{
	struct emu_7806 *l = &e->lcd;

	e->cost_us += BYTE_US;
	*ram_cell(l) = byte;
	if (!l->in_cg) {
		e->x = ((l->address & ~SECOND_LINE) + l->shift) % LINE_LENGTH * CELL_WIDTH;
		e->y = l->address & SECOND_LINE ? 2 * CELL_HEIGHT - 1 : CELL_HEIGHT - 1;
		emu_character(e, byte, CELL_WIDTH, CELL_HEIGHT);
		if (l->shifts) {
			e->cost_us += SHIFT_EXTRA_US;
			shift_by(e, l->decrement ? 1 : -1);
		}
	}
	step_address(l, l->decrement);
}

static void data(struct emu *e, u8 byte)
{
	bool large = e->font == 'C' || e->font == 'c';

	if (emu_parsing(e)) {
		emu_parse(e, commands, byte);
	} else if (e->lcd.wants_luminance) {
		e->cost_us += BYTE_US;
		e->lcd.wants_luminance = false;
		if (byte > 3)
			emu_fault(e, EMU_FAULT_OPERAND, "luminance above 03H");
		emu_set_light(e, e->power, 4 - (byte & 3));
	} else if (e->lcd.graphic) {
		e->cost_us += GRAPHIC_BYTE_US;
		emu_character(e, byte, (large ? 10 : 5) + e->lcd.spacing, large ? 16 : 8);
	} else {
		lcd_character(e, byte);
	}
}

void emu_7806_take(struct emu *e, u8 byte, bool rs)
{
	struct emu_7806 *l = &e->lcd;

	if (e->cursor_on && !l->graphic)
		e->cost_us += CURSOR_EXTRA_US;

	if (e->link != EMU_PARALLEL) {
		rs = !l->escaped;
		/* Operands pass as they are; anywhere else 0FH stands for RS low. */
		l->escaped = rs && byte == RS_LOW_PREFIX && !e->parser.command;
	}
	if (l->escaped) {
		e->cost_us += BYTE_US;
		if (e->parser.data_left)
			emu_fault(e, EMU_FAULT_ESCAPE, "0FH as picture data on a serial link");
	} else if (rs) {
		data(e, byte);
	} else {
		command(e, byte);
	}
}
