// SPDX-License-Identifier: GPL-2.0-only
/* What the module keeps in EEPROM: macros, the lock and the comms byte. */
#include "k610-parts.h"

#define MACRO_SPACE		480

#define COMMS_AUTO_SEND		0x80
#define COMMS_PACKET		0x40
#define COMMS_BUFFER		0x20
#define COMMS_MORE_RATES	0x08
#define COMMS_EVEN		0x04
#define COMMS_RATE		0x03

/* Says whether the lock lets the command in hand write the EEPROM, and records that. */
bool emu_k610_store(struct emu_core *c)
{
	if (k610_of(c)->eeprom.locked) {
		emu_event(&c->log, "eeprom-locked", &c->parser.opcode, 1);
		return false;
	}
	emu_log_eeprom_write(&c->log, c->parser.opcode);
	return true;
}

void emu_k610_lock(struct emu_core *c)
{
	emu_log_eeprom_write(&c->log, c->parser.opcode);
	k610_of(c)->eeprom.locked = c->parser.opcode == 0x4c;
}

unsigned int emu_k610_macro_bytes(const struct k610_eeprom *rom)
{
	unsigned int i, bytes = 0;

	for (i = 0; i < EMU_MACROS; i++)
		bytes += rom->macro_len[i];
	return bytes;
}

static void macro_byte(struct emu_core *c, u8 byte)
{
	struct k610_eeprom *rom = &k610_of(c)->eeprom;
	unsigned int number = c->parser.opcode;

	rom->macro[number][rom->macro_len[number]++] = byte;
}

void emu_k610_set_macro(struct emu_core *c)
{
	unsigned int number = c->parser.opcode, len = c->parser.arg[0];
	struct k610_eeprom *rom = &k610_of(c)->eeprom;

	/* The data of a refused macro is swallowed, not run. */
	emu_expect(c, len, K610_T_MACRO_BYTE, emu_store);
	if (emu_k610_macro_bytes(rom) - rom->macro_len[number] + len > MACRO_SPACE) {
		emu_fault(&c->log, EMU_FAULT_OPERAND, "more than 480 bytes of macros");
	} else if (emu_k610_store(c)) {
		rom->macro_len[number] = 0;
		emu_expect(c, len, K610_T_MACRO_BYTE, macro_byte);
	}
}

void emu_k610_erase_macros(struct emu_core *c)
{
	struct k610_eeprom *rom = &k610_of(c)->eeprom;

	if (emu_k610_store(c))
		memset(rom->macro_len, 0, sizeof(rom->macro_len));
}

void emu_k610_set_comms(struct emu_core *c)
{
	struct k610_eeprom *rom = &k610_of(c)->eeprom;

	if (emu_k610_store(c)) {
		rom->comms = c->parser.arg[0];
		rom->comms_stored = true;
	}
}

static void apply_comms(struct emu_core *c, u8 comms)
{
	/* The order of the K610A8's four further rates is assumed. */
	static const u32 rates[2][4] = {
		{ 4800, 9600, 19200, 38400 },
		{ 57600, 76800, 1200, 2400 },
	};

	if (!k610_has(c, K610_FULL_COMMS))
		comms &= COMMS_AUTO_SEND | COMMS_EVEN | COMMS_RATE;
	c->set.baud = rates[!!(comms & COMMS_MORE_RATES)][comms & COMMS_RATE];
	c->set.parity = comms & COMMS_EVEN ? EMU_PARITY_EVEN : EMU_PARITY_NONE;
	k610_of(c)->port.auto_send = !!(comms & COMMS_AUTO_SEND);
	c->set.packet = !!(comms & COMMS_PACKET);
	c->set.buffer = !!(comms & COMMS_BUFFER);
}

/* After power-up or /RES, but not after the reset command. */
void emu_k610_load_eeprom(struct emu_core *c)
{
	struct k610 *k = k610_of(c);

	if (k->eeprom.comms_stored)
		apply_comms(c, k->eeprom.comms);
	k->eeprom.comms_stored = false;
	c->port_out = k->port.direction;
	c->cost_us += (u64)emu_k610_macro_bytes(&k->eeprom) * c->us[K610_T_MACRO_LOAD];
}
