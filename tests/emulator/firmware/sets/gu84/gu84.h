/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command set of the GU84x16D-K610A1.
 *
 * May use core/, draw/, glass/, log/, words/, base/ and libc/.
 */
#ifndef EMU_GU84_H
#define EMU_GU84_H

#include "../../core/core.h"

/* The busy times, for &emu_model.us */
enum {
	GU84_T_BYTE = 1,
	GU84_T_PIXEL,
	GU84_T_AREA,
	GU84_T_PICTURE_BYTE,
	GU84_T_ICON,
	GU84_T_LARGE_ICON,
	GU84_T_CHARACTER,
	GU84_T_LARGE_EXTRA,	/* added to a character of the 10x14 font */
	GU84_T_FONT,
	GU84_T_LUMINANCE,
	GU84_T_RESET,
	GU84_T_EEPROM_BYTE,
};

extern const struct emu_command_set emu_gu84_commands;

#endif
