/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command set of the 7806A modules: a character LCD with graphic commands
 * on top, its M68 or i80 bus, and its spare port.
 *
 * May use core/, draw/, glass/, log/, words/, base/ and libc/.
 */
#ifndef EMU_GU7806_H
#define EMU_GU7806_H

#include "../../core/core.h"

/* For &emu_model.features */
enum {
	GU7806_SHORT_X = 1 << 0,	/* x is one byte, not two */
	GU7806_SWAPS_V = 1 << 1,	/* 'v' runs along x, as code for the older 7806 has it */
};

/* The busy times, for &emu_model.us */
enum {
	GU7806_T_BYTE = 1,
	GU7806_T_GRAPHIC_BYTE,
	GU7806_T_AREA,
	GU7806_T_CLEAR,
	GU7806_T_HOME,
	GU7806_T_DISPLAY,	/* on or off */
	GU7806_T_SHIFT,		/* also added to a character that shifts the display */
	GU7806_T_CURSOR_EXTRA,	/* added to each byte while the cursor shows */
	GU7806_T_READ,
};

extern const struct emu_command_set emu_gu7806_commands;

#endif
