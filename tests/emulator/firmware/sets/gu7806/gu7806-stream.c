// SPDX-License-Identifier: GPL-2.0-only
/* Sorts received bytes into commands and data: by RS, or by the controls of the serial links. */
#include "gu7806-parts.h"

#define RS_LOW_PREFIX	0x0f

static bool is_operand(const struct emu_core *c, u8 byte)
{
	const struct gu7806 *g = gu7806_of(c);

	/* Where the luminance is optional, 0FH in its place starts the next command. */
	if (g->lcd.wants_luminance)
		return byte != RS_LOW_PREFIX || g->readings.needs_luminance;
	return c->parser.command;
}

/* Says whether the receiver keeps @byte for itself, which is a fault inside a command. */
static bool takes_out(struct emu_core *c, u8 byte)
{
	const struct gu7806_readings *r = &gu7806_of(c)->readings;
	const struct gu7806_controls *controls = &r->between;
	bool prefix = byte == RS_LOW_PREFIX;
	const char *cause = NULL;

	if (!prefix && byte != READ_DATA && byte != READ_ADDRESS)
		return false;
	if (c->parser.data_left) {
		controls = &r->data;
		cause = prefix ? "0FH as picture data on a serial link" :
				 "FEH or FFH as picture data on a serial link";
	} else if (is_operand(c, byte)) {
		controls = &r->operands;
		cause = prefix ? "0FH as an operand on a serial link" :
				 "FEH or FFH as an operand on a serial link";
	}

	if (!(prefix ? controls->prefix : controls->reads))
		return false;
	if (cause)
		emu_fault(&c->log, EMU_FAULT_ESCAPE, cause);
	return true;
}

static void serial_byte(struct emu_core *c, u8 byte)
{
	struct gu7806_lcd *l = &gu7806_of(c)->lcd;

	if (l->escaped) {
		l->escaped = false;
		emu_gu7806_command(c, byte);
	} else if (takes_out(c, byte)) {
		emu_spend(c, GU7806_T_BYTE);
		if (byte == RS_LOW_PREFIX)
			l->escaped = true;
		else
			emu_gu7806_answer(c, byte);
	} else {
		emu_gu7806_data(c, byte);
	}
}

void emu_gu7806_take(struct emu_core *c, u8 byte, bool rs)
{
	const struct gu7806 *g = gu7806_of(c);

	if (c->canvas.cursor_on && !g->lcd.graphic)
		emu_spend(c, GU7806_T_CURSOR_EXTRA);

	if (c->link != EMU_PARALLEL)
		serial_byte(c, byte);
	else if (rs || (emu_parsing(c) && !g->readings.command_ends))
		emu_gu7806_data(c, byte);
	else
		emu_gu7806_command(c, byte);
}
