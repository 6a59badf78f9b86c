// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000 command set as others see it: links, reset, control words and state lines. */
#include "gu7000-parts.h"

#define READING(member)	offsetof(struct gu7000_readings, member)
#define LINK(member)	offsetof(struct emu_settings, member)

#define FIRST_ADDRESS	0x50
#define ADDRESS_JUMPERS	0x21
#define SBUSY_DELAY_NS	20000
#define PBUSY_DELAY_NS	100
#define RECOVERY_NS	1500
#define LONGEST_US	100000

static void set_clocked(struct emu_core *c, bool clocked)
{
	c->set.lsb_first = clocked;
	c->set.ss = !clocked;
}

static void init(struct emu_core *c)
{
	struct emu_settings *set = &c->set;
	bool parallel = c->link == EMU_PARALLEL;

	gu7000_of(c)->readings = (struct gu7000_readings) {
		.memory_width = c->model->memory_width,
		.byte_us = c->us[GU7000_T_BYTE],
		.init_clears = 1,
	};
	set_clocked(c, !c->model->has_ss);
	set->clock_idle = EMU_IDLE_HIGH;
	set->max_hz = 2000000;
	set->i2c_address = FIRST_ADDRESS;
	set->general_call = 1;
	set->stretches = 1;
	set->reply_idle = c->link == EMU_I2C ? 0xff : 0;
	set->mb_rs232 = !parallel && c->model->features & GU7000_RS232;
	set->mb_delay_ns = parallel ? PBUSY_DELAY_NS : SBUSY_DELAY_NS;
	set->recovery_ns = parallel ? RECOVERY_NS : 0;
}

static void boot(struct emu_core *c)
{
	emu_defaults(c);
	emu_gu7000_defaults(c);
}

static void halt(struct emu_core *c)
{
	struct gu7000 *g = gu7000_of(c);

	memset(&g->parser, 0, sizeof(g->parser));
	memset(&g->modes, 0, sizeof(g->modes));
	memset(&g->flash, 0, sizeof(g->flash));
	memset(&g->memory, 0, sizeof(g->memory));
}

/* Where it is in view, the cursor counts among the unknown dots. */
static bool hides_cursor(const struct emu_core *c)
{
	return true;
}

static const struct emu_setting readings[] = {
	{ "byte-us", READING(byte_us), 10, 0, LONGEST_US },
	{ "init-us", READING(init_us), 10, 0, LONGEST_US },
	{ "clear-us", READING(clear_us), 10, 0, LONGEST_US },
	{ "init-clears", READING(init_clears), 10, 0, 1 },
	{ "init-powers", READING(init_powers), 10, 0, 1 },
	{ "init-unscrolls", READING(init_unscrolls), 10, 0, 1 },
	{ "clear-unscrolls", READING(clear_unscrolls), 10, 0, 1 },
	{ "clears", READING(clears_memory), .values = { "area", "memory" } },
	{ "picture-cursor", READING(cursor_moves), .values = { "stays", "moves" } },
	{ "picture-band", READING(top_band_only), .values = { "any", "top" } },
	{ "window-cursor", READING(absolute), .values = { "relative", "absolute" } },
	{ "cancel", READING(cancel), .values = { "pictures", "all", "none" } },
	{ "bad-byte", READING(bad_byte_runs), .values = { "consumed", "runs" } },
	{ "hidden-flash", READING(hidden_flash), 10, 0, 1 },
	{ }
};

static const struct emu_setting link_readings[] = {
	{ "buffer-counts", LINK(buffer_counts_all), .values = { "waiting", "all" } },
	{ "sbusy", LINK(mb_shows_buffer), .values = { "work", "buffer" } },
	{ "parallel-buffer", LINK(parallel_buffer), 10, 0, 1 },
	{ "busy-rise-ns", LINK(mb_delay_ns), 10, 0, SBUSY_DELAY_NS },
	{ }
};

static void set_memory_width(struct emu_core *c, u32 columns)
{
	gu7000_of(c)->readings.memory_width = columns;
	gu7000_of(c)->memory.offset %= columns * gu7000_bands(c);
	emu_gu7000_repaint(c);
}

/* The words whose values are no plain range */
static bool picky_word(struct emu_core *c, const char **at)
{
	const char *p = *at;
	u32 value;

	if (emu_scan_keyed(&p, "clocked=", 10, 1, &value) && (value || c->model->has_ss))
		set_clocked(c, value);
	else if (p == *at && emu_scan_keyed(&p, "address=", 16, 0x7f, &value) &&
		 (value & ~ADDRESS_JUMPERS) == FIRST_ADDRESS)
		c->set.i2c_address = value;
	else if (p == *at && emu_scan_keyed(&p, "memory-width=", 10, MAX_COLUMNS, &value) &&
		 (int)value >= c->model->width)
		set_memory_width(c, value);
	else
		return false;
	*at = p;
	return true;
}

static bool word(struct emu_core *c, const char **at)
{
	return emu_scan_setting(at, readings, &gu7000_of(c)->readings, 0) ||
	       emu_scan_setting(at, link_readings, &c->set, 0) || picky_word(c, at);
}

static void print_state(const struct emu_core *c, struct emu_lines *out)
{
	const struct gu7000_modes *modes = gu7000_modes(c);
	int windows = 0, i;

	for (i = 1; i < WINDOWS; i++)
		windows += modes->window[i].defined;
	emu_print_number(out, "memory_width", gu7000_columns(c));
	emu_print_number(out, "offset", gu7000_of(c)->memory.offset);
	emu_print_number(out, "window", modes->current);
	emu_print_number(out, "windows", windows);
	emu_print_number(out, "all_screen", modes->all_screen);
	emu_print_number(out, "mixture", modes->mixture);
	emu_print_number(out, "reverse", modes->reverse);
	emu_print_number(out, "text_flow", gu7000_window(c)->flow + 1);
	emu_print_number(out, "blink", modes->blink);
	emu_print_number(out, "saver", modes->saver);
	emu_print_number(out, "flash_mode", gu7000_of(c)->flash.open);
}

static int peek(const struct emu_core *c, const char *name)
{
	if (!strcmp(name, "offset"))
		return gu7000_of(c)->memory.offset;
	if (!strcmp(name, "window"))
		return gu7000_modes(c)->current;
	if (!strcmp(name, "flash_mode"))
		return gu7000_of(c)->flash.open;
	return -1;
}

const struct emu_command_set emu_gu7000_commands = {
	.us = {
		/* The sheets give none. This was measured for picture bytes on a 7703A. */
		[GU7000_T_BYTE] = 152,
		[GU7000_T_TICK] = 14000,
		[GU7000_T_WAIT] = 500000,
		[GU7000_T_BAD_SUM] = 2000000,
	},
	.boot = boot,
	.take = emu_gu7000_take,
	.init = init,
	.halt = halt,
	.in_command = emu_gu7000_parsing,
	.hides_cursor = hides_cursor,
	.strobe = emu_gu7000_strobe,
	.rests_high = emu_gu7000_rests_high,
	.data_out = emu_gu7000_data_out,
	.word = word,
	.print_state = print_state,
	.peek = peek,
};
