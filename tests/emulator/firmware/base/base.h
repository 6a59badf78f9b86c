/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The types and units in which the firmware's headers are written.
 *
 * Uses no other folder.
 */
#ifndef EMU_BASE_H
#define EMU_BASE_H

/* Only the underscored integer types: a host program may have its own u64. */
#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <asm-generic/int-ll64.h>
#include <stdbool.h>
#include <stddef.h>
#endif

/* Times are nanoseconds. */
#define EMU_US		1000ULL
#define EMU_NEVER	(~0ULL)

struct emu_point {
	int x, y;
};

/* Includes its corners. */
struct emu_area {
	int left, top, right, bottom;
};

#endif
