// SPDX-License-Identifier: GPL-2.0-only
/* What the K610A4 and K610A8 keep in EEPROM: macros, the lock and the comms byte. */
#include "internal.h"

#define MACROS			8
#define MACRO_SPACE		480
#define A4_MACRO_BYTE_US	50
#define A8_MACRO_BYTE_US	9000
/* Macros that call each other could otherwise keep the emulator busy for years. */
#define MACRO_BUDGET		4096

#define COMMS_AUTO_SEND		0x80
#define COMMS_PACKET		0x40
#define COMMS_BUFFER		0x20
#define COMMS_MORE_RATES	0x08
#define COMMS_EVEN		0x04
#define COMMS_RATE		0x03

static bool is_a8(const struct emu *e)
{
	return e->model->part == EMU_K610A8;
}

/* Takes the time of an EEPROM write, and says whether the lock lets it happen. */
bool emu_k610_store(struct emu *e, u32 a4_us, u32 a8_us)
{
	e->cost_us += is_a8(e) ? a8_us : a4_us;
	if (e->set.locked) {
		emu_event(e, "eeprom-locked", &e->parser.opcode, 1);
		return false;
	}
	emu_eeprom_write(e);
	return true;
}

void emu_k610_lock(struct emu *e)
{
	e->set.locked = 0;
	emu_k610_store(e, 10000, 40000);
	e->set.locked = e->parser.opcode == 0x4c;
}

static unsigned int macro_bytes(const struct emu *e)
{
	unsigned int i, bytes = 0;

	for (i = 0; i < MACROS; i++)
		bytes += e->k610.macro_len[i];
	return bytes;
}

static void macro_byte(struct emu *e, u8 byte)
{
	struct emu_k610 *k = &e->k610;
	unsigned int number = e->parser.opcode;

	k->macro[number][k->macro_len[number]++] = byte;
}

void emu_k610_set_macro(struct emu *e)
{
	unsigned int number = e->parser.opcode, len = e->parser.arg[0];
	u32 us = is_a8(e) ? A8_MACRO_BYTE_US : A4_MACRO_BYTE_US;

	/* The data of a refused macro is swallowed, not run. */
	emu_expect(e, len, us, emu_store);
	if (macro_bytes(e) - e->k610.macro_len[number] + len > MACRO_SPACE) {
		emu_fault(e, EMU_FAULT_OPERAND, "more than 480 bytes of macros");
	} else if (emu_k610_store(e, 0, 0)) {
		e->k610.macro_len[number] = 0;
		emu_expect(e, len, us, macro_byte);
	}
}

void emu_k610_erase_macros(struct emu *e)
{
	if (emu_k610_store(e, 80000, 250000))
		memset(e->k610.macro_len, 0, sizeof(e->k610.macro_len));
}

void emu_k610_run_macro(struct emu *e, unsigned int number)
{
	struct emu_k610 *k = &e->k610;
	unsigned int i;

	if (!k->macros_running)
		k->macro_budget = MACRO_BUDGET;
	if (k->macros_running & BIT(number) || !k->macro_budget) {
		emu_fault(e, EMU_FAULT_COMMAND, "macros call each other without end");
		return;
	}
	k->macros_running |= BIT(number);
	for (i = 0; i < k->macro_len[number] && k->macro_budget; i++) {
		k->macro_budget--;
		emu_k610_parse(e, k->macro[number][i]);
	}
	k->macros_running &= ~BIT(number);
}

void emu_k610_set_comms(struct emu *e)
{
	if (emu_k610_store(e, 10000, 40000)) {
		e->k610.comms = e->parser.arg[0];
		e->k610.comms_stored = true;
	}
}

static void apply_comms(struct emu *e, u8 comms)
{
	/* The order of the K610A8's four further rates is assumed. */
	static const u32 rates[2][4] = {
		{ 4800, 9600, 19200, 38400 },
		{ 57600, 76800, 1200, 2400 },
	};

	if (!is_a8(e))
		comms &= COMMS_AUTO_SEND | COMMS_EVEN | COMMS_RATE;
	e->set.baud = rates[!!(comms & COMMS_MORE_RATES)][comms & COMMS_RATE];
	e->set.parity = comms & COMMS_EVEN ? EMU_PARITY_EVEN : EMU_PARITY_NONE;
	e->set.auto_send = !!(comms & COMMS_AUTO_SEND);
	e->set.packet = !!(comms & COMMS_PACKET);
	e->set.buffer = !!(comms & COMMS_BUFFER);
}

/* After power-up or /RES, but not after the reset command. */
void emu_k610_load_eeprom(struct emu *e)
{
	if (e->k610.comms_stored)
		apply_comms(e, e->k610.comms);
	e->k610.comms_stored = false;
	e->port_out = e->set.port_dir;
	if (is_a8(e))
		e->cost_us += macro_bytes(e) * A8_MACRO_BYTE_US;
	emu_k610_run_macro(e, 0);
}
