/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command set of the K610A4 and K610A8 modules and their K612 twins, with its
 * hex mode, packets, EEPROM, keypad and parallel bus.
 *
 * May use core/, draw/, glass/, log/, words/, base/ and libc/.
 */
#ifndef EMU_K610_H
#define EMU_K610_H

#include "../../core/core.h"

/* For &emu_model.features */
enum {
	K610_EFFECTS = 1 << 0,		/* the commands from 1BH 80H on */
	K610_PACKETS = 1 << 1,		/* packet mode */
	K610_FULL_COMMS = 1 << 2,	/* 1BH 49H also sets buffer, packets and four more rates */
	K610_FIXED_BACKSPACE = 1 << 3,	/* a proportional font disables backspace */
};

/* The busy times, for &emu_model.us */
enum {
	K610_T_BYTE = 1,
	K610_T_PICTURE_BYTE,
	K610_T_AREA,
	K610_T_CLEAR_LINE,
	K610_T_CHARACTER,
	K610_T_CURSOR_EXTRA,	/* added to each byte while the cursor is on */
	K610_T_RESET,
	K610_T_STORE,		/* the lock, the comms byte or key scanning */
	K610_T_PORT_DIRECTION,
	K610_T_ERASE_MACROS,
	K610_T_MACRO_BYTE,	/* when it is stored */
	K610_T_MACRO_LOAD,	/* for each stored byte, at a hardware reset */
};

extern const struct emu_command_set emu_k610_commands;

#endif
