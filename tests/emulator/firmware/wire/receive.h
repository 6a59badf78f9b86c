/* SPDX-License-Identifier: GPL-2.0-only */
/* The way into the module that all links share. */
#ifndef EMU_RECEIVE_H
#define EMU_RECEIVE_H

#include "../libc/libc.h"
#include "wire.h"

#define EMU_UNREADABLE	(-1)

static inline u8 emu_reverse(u8 b)
{
	b = b >> 4 | b << 4;
	b = (b & 0xcc) >> 2 | (b & 0x33) << 2;
	return (b & 0xaa) >> 1 | (b & 0x55) << 1;
}

/*
 * The host sent @sent, and the module's port made @seen of it, or EMU_UNREADABLE.
 * The core must have come to @end. False if the byte is lost.
 */
bool emu_receive(struct emu_wire *w, u8 sent, int seen, bool rs, u64 start, u64 end);

#endif
