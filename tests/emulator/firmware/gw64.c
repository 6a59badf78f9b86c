// SPDX-License-Identifier: GPL-2.0-only
/* The command set of the GW64x16C-K610A. */
#include "internal.h"

#define BYTE_US		50
#define DRAW_US		4000
#define EEPROM_BYTE_US	4000

void emu_gw64_boot(struct emu *e)
{
	emu_defaults(e);
	if (e->link == EMU_UART)
		emu_send_when_done(e, 'R');
}

static void reset(struct emu *e)
{
	emu_soft_reset(e);
	emu_gw64_boot(e);
}

static void latch(struct emu *e)
{
	e->glass.latched = e->parser.opcode == 0x4d;
	e->glass.latch_open = true;
}

static void power(struct emu *e)
{
	emu_set_light(e, e->parser.opcode == 0x4f, e->luminance);
}

static void set_luminance(struct emu *e)
{
	if (e->parser.arg[0] > 7)
		emu_fault(e, EMU_FAULT_OPERAND, "luminance above 7");
	emu_set_light(e, e->power, e->parser.arg[0] & 7);
}

static const struct emu_command escapes[] = {
	{ 0x41, 0x41, 0, 0,       BYTE_US, latch },
	{ 0x46, 0x46, 0, 0,       BYTE_US, power },
	{ 0x4c, 0x4c, 1, BYTE_US, BYTE_US, set_luminance },
	{ 0x4d, 0x4d, 0, 0,       BYTE_US, latch },
	{ 0x4f, 0x4f, 0, 0,       BYTE_US, power },
	{ 0x52, 0x52, 0, 0,       5000,    reset },
	{ }
};

static void escape(struct emu *e)
{
	e->parser.escape = escapes;
}

static void show_icon(struct emu *e)
{
	emu_icon(e, e->parser.opcode, 8);
}

static void position(struct emu *e)
{
	emu_move_cursor(e, e->parser.arg[0], e->parser.arg[1], true);
}

static void pixel(struct emu *e)
{
	emu_pixel(e, e->parser.opcode == 0x11);
}

static void area(struct emu *e)
{
	emu_paint(e, emu_area_operands(e), EMU_FILL + e->parser.opcode - 0x13);
}

static void line(struct emu *e)
{
	const u8 *arg = e->parser.arg;

	emu_line(e, arg[0], arg[1], arg[2], arg[3]);
}

/* Nothing is drawn until the last byte is in. */
static void picture_byte(struct emu *e, u8 byte)
{
	struct emu_parser *p = &e->parser;
	unsigned int i;

	emu_store(e, byte);
	if (p->data_left)
		return;
	e->cost_us += DRAW_US - BYTE_US;
	for (i = 0; i < p->stored; i++)
		emu_cursor_byte(e, p->store[i], p->opcode == 0x18, p->arg[0] & 1, false);
}

static void start_picture(struct emu *e)
{
	if (e->parser.arg[0] > 1)
		emu_fault(e, EMU_FAULT_OPERAND, "picture direction above 1");
	emu_expect(e, e->parser.arg[1], BYTE_US, picture_byte);
}

static void define_icon(struct emu *e)
{
	if (e->parser.arg[0] > 0x0f)
		emu_fault(e, EMU_FAULT_OPERAND, "icon number above 0FH");
	else
		emu_expect(e, 8, EEPROM_BYTE_US, emu_icon_byte);
}

static void font(struct emu *e)
{
	e->font = EMU_FONT_MINI + e->parser.opcode - 0x1c;
}

static void character(struct emu *e)
{
	static const u8 cell[][2] = { { 6, 6 }, { 6, 8 }, { 12, 16 } };

	emu_character(e, e->parser.opcode, cell[e->font][0], cell[e->font][1]);
}

static const struct emu_command commands[] = {
	{ 0x00, 0x0f, 0, 0,       DRAW_US, show_icon, "icon" },
	{ 0x10, 0x10, 2, BYTE_US, BYTE_US, position },
	{ 0x11, 0x12, 0, 0,       DRAW_US, pixel },
	{ 0x13, 0x16, 4, BYTE_US, DRAW_US, area },
	{ 0x17, 0x17, 4, BYTE_US, DRAW_US, line },
	{ 0x18, 0x19, 2, BYTE_US, BYTE_US, start_picture },
	{ 0x1a, 0x1a, 1, BYTE_US, BYTE_US, define_icon },
	{ 0x1b, 0x1b, 0, 0,       BYTE_US, escape },
	{ 0x1c, 0x1e, 0, 0,       BYTE_US, font },
	{ 0x20, 0x7f, 0, 0,       DRAW_US, character },
	{ }
};

void emu_gw64_take(struct emu *e, u8 byte, bool rs)
{
	emu_parse(e, commands, byte);
}
