// SPDX-License-Identifier: GPL-2.0-only
/* The K610 command set as others see it: times, reset, control words and state lines. */
#include "k610-parts.h"

#define OWN(member)	offsetof(struct k610, member)
#define LINK(member)	offsetof(struct emu_settings, member)

static void init(struct emu_core *c)
{
	struct k610 *k = k610_of(c);

	k->firmware = 3;
	k->readings.reset_hex = 1;
	k->port.key_hold = 1;
	k->port.key_latch = 1;
	k->port.direction = 0xff;
}

static void boot(struct emu_core *c)
{
	struct k610 *k = k610_of(c);

	emu_k610_defaults(c);
	k->checksum = 0;
	k->port.key_latched = 0;
	emu_k610_load_eeprom(c);
	if (k->readings.macro0 != K610_MACRO0_POWER || emu_powering_up(c))
		emu_k610_run_macro(c, 0);
}

static void halt(struct emu_core *c)
{
	struct k610 *k = k610_of(c);

	k->hex_bytes = 0;
	k->packet.len = 0;
}

static bool in_command(const struct emu_core *c)
{
	const struct k610 *k = k610_of(c);

	return k->hex_bytes || k->packet.len;
}

static const struct emu_setting own_settings[] = {
	{ "firmware", OWN(firmware), 10, 2, 3 },
	{ "locked", OWN(eeprom.locked), 10, 0, 1 },
	{ "auto-send", OWN(port.auto_send), 10, 0, 1 },
	{ "key-scan", OWN(port.key_scan), 10, 0, 1 },
	{ "key-hold", OWN(port.key_hold), 10, 0, 1 },
	{ "key-latch", OWN(port.key_latch), 10, 0, 1 },
	{ "key-idle", OWN(port.key_idle), 16, 0, 0xff },
	{ "area-order", OWN(readings.by_columns), .values = { "rows", "columns" } },
	{ "dummy", OWN(readings.dummy), 10, 0, 1 },
	{ "zero-length", OWN(readings.zero_is_256), .values = { "0", "256" } },
	{ "bad-hex", OWN(readings.bad_hex), .values = { "abort", "digits", "literal" } },
	{ "reset-hex", OWN(readings.reset_hex), 10, 0, 1 },
	{ "macro0", OWN(readings.macro0), .values = { "hardware", "power", "any" } },
	{ "stray-bytes", OWN(readings.run_strays), .values = { "ignore", "run" },
	  .needs = K610_PACKETS },
	{ }
};

static const struct emu_setting link_settings[] = {
	{ "bit-order", LINK(lsb_first), .values = { "msb", "lsb" } },
	{ "packet", LINK(packet), 10, 0, 1, .needs = K610_PACKETS },
	{ }
};

static bool word(struct emu_core *c, const char **at)
{
	return emu_scan_setting(at, own_settings, k610_of(c), c->model->features) ||
	       emu_scan_setting(at, link_settings, &c->set, c->model->features) ||
	       emu_clip_word(c, at) || emu_k610_port_word(c, at);
}

static void print_state(const struct emu_core *c, struct emu_lines *out)
{
	const struct k610 *k = k610_of(c);
	const struct k610_window *window = k->effects.window;

	emu_print_number(out, "hex", k->hex);
	emu_print_hex(out, "checksum", k->checksum, 2);
	emu_print_number(out, "packet", c->set.packet);
	emu_print_number(out, "auto_send", k->port.auto_send);
	emu_print_number(out, "locked", k->eeprom.locked);
	emu_print_number(out, "key_scan", k->port.key_scan);
	emu_print_hex(out, "key", k->port.key_down, 2);
	emu_print_number(out, "last_press_ns", k->port.last_press_ns);
	emu_print_number(out, "irq_pulses", c->signals.irq_pulses);
	emu_print_hex(out, "port_dir", k->port.direction, 2);
	emu_print_number(out, "windows", window[0].active + window[1].active);
	emu_print_number(out, "scrolling", k->effects.scrolling);
	emu_print_number(out, "macro_bytes", emu_k610_macro_bytes(&k->eeprom));
}

static size_t macro(const struct emu_core *c, unsigned int number, const u8 **bytes)
{
	const struct k610_eeprom *rom = &k610_of(c)->eeprom;

	*bytes = rom->macro[number];
	return rom->macro_len[number];
}

static int peek(const struct emu_core *c, const char *name)
{
	const struct k610 *k = k610_of(c);

	if (!strcmp(name, "hex"))
		return k->hex;
	if (!strcmp(name, "checksum"))
		return k->checksum;
	if (!strcmp(name, "scrolling"))
		return k->effects.scrolling;
	return -1;
}

const struct emu_command_set emu_k610_commands = {
	/* The K610A4's */
	.us = {
		[K610_T_BYTE] = 50,
		[K610_T_PICTURE_BYTE] = 250,
		[K610_T_AREA] = 1000,
		[K610_T_CLEAR_LINE] = 2500,
		[K610_T_CHARACTER] = 500,
		[K610_T_CURSOR_EXTRA] = 50,
		[K610_T_RESET] = 500,
		[K610_T_STORE] = 10000,
		[K610_T_PORT_DIRECTION] = 20000,
		[K610_T_ERASE_MACROS] = 80000,
		[K610_T_MACRO_BYTE] = 50,
	},
	.boot = boot,
	.take = emu_k610_take,
	.init = init,
	.halt = halt,
	.packet_byte = emu_k610_packet_byte,
	.in_command = in_command,
	.strobe = emu_k610_strobe,
	.word = word,
	.print_state = print_state,
	.macro = macro,
	.peek = peek,
};
