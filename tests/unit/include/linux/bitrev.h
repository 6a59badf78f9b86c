/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_BITREV_H
#define SHIM_BITREV_H

#include <linux/types.h>

static inline u8 bitrev8(u8 byte)
{
	u8 reversed = 0;
	int i;

	for (i = 0; i < 8; i++)
		reversed = reversed << 1 | (byte >> i & 1);

	return reversed;
}

#endif
