// SPDX-License-Identifier: GPL-2.0-only
/* Runs the bytes: the command table, and the commands that only set a mode. */
#include "gu7000-parts.h"

#define FIRST_CHARACTER	0x20

static void set_luminance(struct emu_core *c)
{
	emu_set_light(&c->glass, c->glass.power, gu7000_arg(c, 0));
}

static void set_cursor(struct emu_core *c)
{
	c->canvas.cursor_on = gu7000_arg(c, 0);
}

static void set_reverse(struct emu_core *c)
{
	gu7000_modes(c)->reverse = gu7000_arg(c, 0);
}

static void set_mixture(struct emu_core *c)
{
	gu7000_modes(c)->mixture = gu7000_arg(c, 0);
}

static void set_flow(struct emu_core *c)
{
	gu7000_window(c)->flow = GU7000_OVERWRITE + c->parser.opcode - 1;
}

static void set_flow_speed(struct emu_core *c)
{
	gu7000_modes(c)->flow_speed = gu7000_arg(c, 0);
}

static void set_font(struct emu_core *c)
{
	c->canvas.font = gu7000_arg(c, 0);
}

static void set_two_byte(struct emu_core *c)
{
	gu7000_modes(c)->two_byte = gu7000_arg(c, 0);
}

static void set_language(struct emu_core *c)
{
	gu7000_modes(c)->language = gu7000_arg(c, 0);
}

static void set_spacing(struct emu_core *c)
{
	gu7000_modes(c)->narrow = !(gu7000_arg(c, 0) & 1);
}

static void magnify(struct emu_core *c)
{
	gu7000_modes(c)->extra_x = gu7000_arg(c, 0) - 1;
	gu7000_modes(c)->extra_y = gu7000_arg(c, 1) - 1;
}

/* Those without a function only choose among glyphs. */
static const struct gu7000_command commands[] = {
	{ "\x1f\x24", emu_gu7000_position, { OP_WORD, OP_WORD } },
	{ "\x1f\x28\x66\x11", emu_gu7000_picture, { OP_COLUMNS, OP_BANDS, OP_1 }, .header = true },
	{ "\x08", emu_gu7000_cursor_key },
	{ "\x09", emu_gu7000_cursor_key },
	{ "\x0a", emu_gu7000_cursor_key },
	{ "\x0b", emu_gu7000_home },
	{ "\x0c", emu_gu7000_clear },
	{ "\x0d", emu_gu7000_cursor_key },
	{ "\x10", emu_gu7000_shortcut, { }, "window-select" },
	{ "\x11", emu_gu7000_shortcut, { }, "window-select" },
	{ "\x12", emu_gu7000_shortcut, { }, "window-select" },
	{ "\x13", emu_gu7000_shortcut, { }, "window-select" },
	{ "\x14", emu_gu7000_shortcut, { }, "window-select" },
	{ "\x1b\x25", NULL, { OP_0_1 }, "download-enable" },
	{ "\x1b\x26", emu_gu7000_download, { OP_1, OP_CODE, OP_CODE }, "download" },
	{ "\x1b\x3f", NULL, { OP_1, OP_CODE }, "download-delete" },
	{ "\x1b\x40", emu_gu7000_initialise },
	{ "\x1b\x52", NULL, { OP_0_13 }, "country" },
	{ "\x1b\x74", NULL, { OP_CODE_TABLE }, "code-table" },
	{ "\x1c\x7c\x4d\xd0MODEIN", emu_gu7000_open_flash, .needs = GU7000_REWRITE },
	{ "\x1f\x01", set_flow, { }, "text-flow" },
	{ "\x1f\x02", set_flow, { }, "text-flow" },
	{ "\x1f\x03", set_flow, { }, "text-flow" },
	{ "\x1f\x43", set_cursor, { OP_0_1 } },
	{ "\x1f\x58", set_luminance, { OP_1_8 } },
	{ "\x1f\x72", set_reverse, { OP_0_1 } },
	{ "\x1f\x73", set_flow_speed, { OP_0_31 }, "text-speed" },
	{ "\x1f\x77", set_mixture, { OP_0_3 } },
	{ "\x1f\x28\x61\x01", emu_gu7000_wait, { OP_BYTE }, "wait" },
	{ "\x1f\x28\x61\x10", emu_gu7000_scroll, { OP_SHIFT, OP_WORD, OP_BYTE }, "scroll" },
	{ "\x1f\x28\x61\x11", emu_gu7000_blink, { OP_0_2, OP_1_255, OP_1_255, OP_BYTE }, "blink" },
	{ "\x1f\x28\x61\x40", emu_gu7000_saver, { OP_0_4 } },
	{ "\x1f\x28\x64\x20", emu_gu7000_dot_copy,
	  { OP_COLUMN, OP_ROW, OP_SOURCE, OP_ADDRESS, OP_WORD, OP_WORD, OP_WORD, OP_COLUMNS,
	    OP_ROWS, OP_1 }, "dot-copy", GU7000_DOT_UNITS, .header = true },
	{ "\x1f\x28\x64\x21", emu_gu7000_dot_picture,
	  { OP_COLUMN, OP_ROW, OP_COLUMNS, OP_ROWS, OP_1 }, NULL, GU7000_DOT_UNITS,
	  .header = true },
	{ "\x1f\x28\x64\x30", emu_gu7000_dot_text, { OP_TEXT_COLUMN, OP_ROW, OP_0, OP_BYTE },
	  "dot-text", GU7000_DOT_UNITS, .header = true },
	{ "\x1f\x28\x66\x10", emu_gu7000_flash_picture,
	  { OP_1, OP_ADDRESS, OP_WORD, OP_COLUMNS, OP_BANDS, OP_1 }, "flash-picture",
	  GU7000_FLASH, .header = true },
	{ "\x1f\x28\x67\x01", set_font, { OP_1_2 }, "font", GU7000_FLASH },
	{ "\x1f\x28\x67\x02", set_two_byte, { OP_0_1 }, "two-byte", GU7000_FLASH },
	{ "\x1f\x28\x67\x03", set_spacing, { OP_0_3 }, "spacing" },
	{ "\x1f\x28\x67\x0f", set_language, { OP_0_3 }, "language", GU7000_FLASH },
	{ "\x1f\x28\x67\x40", magnify, { OP_1_4, OP_1_2 }, "magnify" },
	{ "\x1f\x28\x77\x01", emu_gu7000_select, { OP_0_4 }, "window-select" },
	{ "\x1f\x28\x77\x02", emu_gu7000_define, { OP_1_4, OP_0_1 }, "window-define" },
	{ "\x1f\x28\x77\x10", emu_gu7000_screen_mode, { OP_0_1 } },
	{ }
};

/* False if @byte has cut a command short */
static bool run(struct emu_core *c, u8 byte)
{
	bool flash = gu7000_of(c)->flash.open, between = !emu_gu7000_parsing(c);

	if (c->parser.data_left) {
		emu_parse(c, NULL, byte);
	} else if (between && byte >= FIRST_CHARACTER && !flash) {
		emu_gu7000_character(c, byte);
	} else if (byte || !between) {
		c->log.in_text = false;
		return emu_gu7000_parse(c, flash ? emu_gu7000_flash_commands : commands, byte);
	}
	return true;
}

void emu_gu7000_take(struct emu_core *c, u8 byte, bool rs)
{
	bool overlaid = gu7000_modes(c)->saver || c->canvas.cursor_on;

	c->cost_us += gu7000_readings(c)->byte_us;
	gu7000_modes(c)->saver = 0;
	if (!run(c, byte) && gu7000_readings(c)->bad_byte_runs)
		run(c, byte);
	if (overlaid || c->canvas.cursor_on)
		emu_gu7000_repaint(c);
}
