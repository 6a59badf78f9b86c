/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command set of the GW64x16C-K610A.
 *
 * May use core/, draw/, glass/, log/, words/, base/ and libc/.
 */
#ifndef EMU_GW64_H
#define EMU_GW64_H

#include "../../core/core.h"

/* The busy times, for &emu_model.us */
enum {
	GW64_T_BYTE = 1,
	GW64_T_DRAW,		/* the last byte of any command that draws */
	GW64_T_RESET,
	GW64_T_EEPROM_BYTE,
};

extern const struct emu_command_set emu_gw64_commands;

#endif
