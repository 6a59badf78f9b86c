// SPDX-License-Identifier: GPL-2.0-only
/* The 7806A's command set as others see it: times, reset, control words and state lines. */
#include "gu7806-parts.h"

#define READING(member)	offsetof(struct gu7806, readings.member)

static void init(struct emu_core *c)
{
	gu7806_of(c)->readings = (struct gu7806_readings) {
		.between.prefix = 1,
		.data.prefix = 1,
		.command_ends = 1,
		.keeps_address = 1,
		.starts_on = 1,
		.swap_v = !!(c->model->features & GU7806_SWAPS_V),
		.letter_us = c->us[GU7806_T_BYTE],
	};
	/* Code that ran on a module names a bottom row one too far. */
	c->canvas.bounds.spare_rows = 1;
}

static void boot(struct emu_core *c)
{
	struct gu7806 *g = gu7806_of(c);

	emu_defaults(c);
	emu_set_light(&c->glass, g->readings.starts_on, c->glass.luminance);
	emu_gu7806_clear(c);
	c->canvas.font = 'B';
	c->canvas.cursor_on = c->link == EMU_UART;
	g->lcd.spacing = 1;
	g->port.config = 0xff;
}

static void halt(struct emu_core *c)
{
	struct gu7806 *g = gu7806_of(c);

	memset(&g->lcd, 0, sizeof(g->lcd));
	memset(&g->bus, 0, sizeof(g->bus));
	memset(&g->port, 0, sizeof(g->port));
}

static bool in_command(const struct emu_core *c)
{
	const struct gu7806 *g = gu7806_of(c);

	return g->lcd.escaped || g->lcd.wants_luminance || g->bus.second_nibble;
}

static bool hides_cursor(const struct emu_core *c)
{
	return gu7806_of(c)->lcd.graphic;
}

static const struct emu_setting settings[] = {
	{ "parallel", offsetof(struct gu7806, i80), .values = { "m68", "i80" } },
	{ "operand-0f", READING(operands.prefix), 10, 0, 1 },
	{ "operand-reads", READING(operands.reads), 10, 0, 1 },
	{ "data-0f", READING(data.prefix), 10, 0, 1 },
	{ "data-reads", READING(data.reads), 10, 0, 1 },
	{ "bare-reads", READING(between.reads), 10, 0, 1 },
	{ "needs-luminance", READING(needs_luminance), 10, 0, 1 },
	{ "command-ends", READING(command_ends), 10, 0, 1 },
	{ "keeps-address", READING(keeps_address), 10, 0, 1 },
	{ "lcd-erases", READING(erases), .values = { "clear", "all", "none" } },
	{ "starts-on", READING(starts_on), 10, 0, 1 },
	{ "swap-v", READING(swap_v), 10, 0, 1 },
	{ "swap-h", READING(swap_h), 10, 0, 1 },
	{ "letter-us", READING(letter_us), 10, 0, 1000000 },
	{ }
};

static bool word(struct emu_core *c, const char **at)
{
	return emu_scan_setting(at, settings, gu7806_of(c), c->model->features) ||
	       emu_clip_word(c, at) || emu_gu7806_port_word(c, at);
}

static void print_state(const struct emu_core *c, struct emu_lines *out)
{
	const struct gu7806 *g = gu7806_of(c);

	emu_print_number(out, "graphic", g->lcd.graphic);
	emu_print_hex(out, "address", g->lcd.address, 2);
	emu_print_number(out, "bus_bits", g->bus.four_bit ? 4 : 8);
	emu_print_hex(out, "port_config", g->port.config, 2);
	emu_print_hex(out, "port_dir", g->port.config & 0x7f, 2);
	emu_print_bytes(out, "line0", g->lcd.ddram, LINE_LENGTH);
	emu_print_bytes(out, "line1", g->lcd.ddram + SECOND_LINE, LINE_LENGTH);
	emu_print_bytes(out, "cgram", g->lcd.cgram, sizeof(g->lcd.cgram));
}

static int peek(const struct emu_core *c, const char *name)
{
	const struct gu7806_lcd *l = &gu7806_of(c)->lcd;

	if (!strcmp(name, "address"))
		return l->address;
	if (!strcmp(name, "wants_luminance"))
		return l->wants_luminance;
	return -1;
}

const struct emu_command_set emu_gu7806_commands = {
	.us = {
		[GU7806_T_BYTE] = 40,
		[GU7806_T_GRAPHIC_BYTE] = 250,
		[GU7806_T_AREA] = 500,
		[GU7806_T_CLEAR] = 150,
		[GU7806_T_HOME] = 500,
		[GU7806_T_DISPLAY] = 50,
		[GU7806_T_SHIFT] = 150,
		[GU7806_T_CURSOR_EXTRA] = 20,
		[GU7806_T_READ] = 40,
	},
	.has_rs = true,
	.boot = boot,
	.take = emu_gu7806_take,
	.init = init,
	.halt = halt,
	.in_command = in_command,
	.hides_cursor = hides_cursor,
	.strobe = emu_gu7806_strobe,
	.rests_high = emu_gu7806_rests_high,
	.data_out = emu_gu7806_data_out,
	.word = word,
	.print_state = print_state,
	.peek = peek,
};
