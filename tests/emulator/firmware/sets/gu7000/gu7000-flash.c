// SPDX-License-Identifier: GPL-2.0-only
/* The mode that rewrites the flash. It has commands of its own, and takes no others. */
#include "gu7000-parts.h"

#define BANK_BYTES	32768

/* This counts as a write already, since the next bytes could ruin the module. */
void emu_gu7000_open_flash(struct emu_core *c)
{
	gu7000_of(c)->flash = (struct gu7000_flash) { .open = true };
	emu_log_eeprom_write(&c->log, 0x1c);
}

static void bank_byte(struct emu_core *c, u8 byte)
{
	gu7000_of(c)->flash.sum += byte;
}

static void write_pictures(struct emu_core *c)
{
	emu_log_eeprom_write(&c->log, 0x42);
	emu_expect(c, BANK_BYTES, 0, bank_byte);
}

static void factory_write(struct emu_core *c)
{
	emu_log_eeprom_write(&c->log, c->parser.opcode);
	if (c->parser.opcode == 0x52)
		emu_expect(c, BANK_BYTES, 0, bank_byte);
}

/* The one number that comes high byte first */
static void compare_sum(struct emu_core *c)
{
	const u8 *raw = gu7000_of(c)->parser.raw;
	struct emu_area all = gu7000_all_memory(c);

	if (((u32)raw[0] << 24 | raw[1] << 16 | raw[2] << 8 | raw[3]) == gu7000_of(c)->flash.sum)
		return;
	/* An error message shows. */
	emu_gu7000_obscure(c, &all, all);
	c->pause_us += c->us[GU7000_T_BAD_SUM];
}

static void close_flash(struct emu_core *c)
{
	gu7000_of(c)->flash.open = false;
	emu_gu7000_initialise(c);
}

const struct gu7000_command emu_gu7000_flash_commands[] = {
	{ "\x42\xbd", write_pictures, { OP_0_15 } },
	{ "\x43", factory_write, { OP_BYTE, OP_BYTE } },
	{ "\x45\xba", close_flash },
	{ "\x52", factory_write, { OP_BYTE, OP_BYTE } },
	{ "\x53\xac", compare_sum, { OP_SUM, OP_BYTE }, "flash-sum" },
	{ }
};
