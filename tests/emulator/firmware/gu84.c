// SPDX-License-Identifier: GPL-2.0-only
/* The command set of the GU84x16D-K610A1. */
#include "internal.h"

#define FIRST_LARGE_ICON	0x08
#define LAST_ICON		0x0d
#define EEPROM_BYTE_US		4000
#define PICTURE_BYTE_US		50
#define LARGE_CHARACTER_EXTRA_US 150

static void show_icon(struct emu *e)
{
	emu_icon(e, e->parser.opcode, e->parser.opcode < FIRST_LARGE_ICON ? 8 : 16);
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

static void write_mode(struct emu *e)
{
	if (e->parser.arg[0] > EMU_PEN_XOR)
		emu_fault(e, EMU_FAULT_OPERAND, "write mode above 03H");
	e->write_mode = e->parser.arg[0] & 3;
}

static void define_icon(struct emu *e)
{
	u8 number = e->parser.arg[0];

	if (number > LAST_ICON)
		emu_fault(e, EMU_FAULT_OPERAND, "icon number above 0DH");
	else
		emu_expect(e, number < FIRST_LARGE_ICON ? 8 : 32, EEPROM_BYTE_US, emu_icon_byte);
}

static void picture(struct emu *e)
{
	e->raster = (struct emu_raster) { .vertical = true, .down_first = e->set.column_order };
	emu_start_raster(e, emu_whole_glass(e), PICTURE_BYTE_US);
}

static void set_luminance(struct emu *e)
{
	if (e->parser.arg[0] > 0x1f)
		emu_fault(e, EMU_FAULT_OPERAND, "luminance above 1FH");
	emu_set_light(e, true, e->parser.arg[0] & 0x1f);
}

static void font(struct emu *e)
{
	e->font = e->parser.opcode == 0x1d ? EMU_FONT_5X7 : EMU_FONT_10X14;
}

static void character(struct emu *e)
{
	if (e->font == EMU_FONT_5X7) {
		emu_character(e, e->parser.opcode, 6, 8);
		return;
	}
	if (e->parser.opcode > 0x5f)
		emu_fault(e, EMU_FAULT_COMMAND, "the 10x14 font ends at 5FH");
	e->cost_us += LARGE_CHARACTER_EXTRA_US;
	emu_character(e, e->parser.opcode, 12, 16);
}

static const struct emu_command commands[] = {
	{ 0x00, 0x07, 0,  0, 300, show_icon, "icon" },
	{ 0x08, 0x0d, 0,  0, 400, show_icon, "icon" },
	{ 0x10, 0x10, 2, 10,  10, position },
	{ 0x11, 0x12, 0,  0,  15, pixel },
	{ 0x13, 0x17, 4, 10, 300, area },
	{ 0x18, 0x18, 1, 10,  10, write_mode },
	{ 0x19, 0x19, 1, 10,  10, define_icon },
	{ 0x1a, 0x1a, 0,  0,  50, picture },
	{ 0x1c, 0x1c, 1, 50,  50, set_luminance },
	{ 0x1d, 0x1e, 0,  0,  25, font },
	{ 0x1f, 0x1f, 0,  0, 150, emu_soft_reset },
	{ 0x20, 0x7f, 0,  0, 150, character },
	{ }
};

void emu_gu84_take(struct emu *e, u8 byte, bool rs)
{
	emu_parse(e, commands, byte);
}
