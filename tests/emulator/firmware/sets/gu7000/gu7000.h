/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command set of the GU-7000 series, with a memory that is wider than the
 * glass, its i80 bus, and the list of its parts.
 *
 * May use core/, draw/, glass/, log/, words/, base/ and libc/.
 */
#ifndef EMU_GU7000_H
#define EMU_GU7000_H

#include "../../core/core.h"

/* For &emu_model.features */
enum {
	GU7000_FLASH = 1 << 0,		/* 79xx: large fonts and pictures in flash */
	GU7000_REWRITE = 1 << 1,	/* 79xx: the mode that writes the flash */
	GU7000_DOT_UNITS = 1 << 2,	/* a final B: the commands after 1FH 28H 64H */
	GU7000_RS232 = 1 << 3,		/* 7xx0: SBUSY is low while busy */
};

/* The busy times, for &emu_model.us */
enum {
	GU7000_T_BYTE = 1,
	GU7000_T_TICK,		/* the unit of scrolls and blinks */
	GU7000_T_WAIT,		/* the unit of a wait */
	GU7000_T_BAD_SUM,
};

extern const struct emu_command_set emu_gu7000_commands;
/* Ends with a row that has no name. */
extern const struct emu_model emu_gu7000_models[];

#endif
