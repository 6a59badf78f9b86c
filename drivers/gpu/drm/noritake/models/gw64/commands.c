// SPDX-License-Identifier: GPL-2.0-only
/* Every command of the GW64x16C-K610A, for the raw channel. */

#include <linux/errno.h>

#include "gw64.h"

static const struct vfd_command gw64_commands[] = {
	{ GW64_FIRST_ICON, GW64_LAST_ICON, 0, GW64_DRAW_US },
	{ GW64_CURSOR, GW64_CURSOR, 2, GW64_BYTE_US },
	{ GW64_SET_DOT, GW64_CLEAR_DOT, 0, GW64_DRAW_US },
	{ GW64_FILL, GW64_LINE, 4, GW64_DRAW_US },
	{ GW64_VERTICAL_BYTES, GW64_HORIZONTAL_BYTES, 2, GW64_DRAW_US },
	{ GW64_STORE_ICON, GW64_STORE_ICON, 1, GW64_EEPROM_US, VFD_COMMAND_EEPROM, GW64_EEPROM_US },
	{ GW64_ESCAPE, GW64_ESCAPE, 0, GW64_BYTE_US, VFD_COMMAND_PREFIX },
	{ GW64_FONT_MINI, GW64_FONT_10X14, 0, GW64_BYTE_US },
	{ ' ', 0x7f, 0, GW64_DRAW_US },
	{ }
};

static const struct vfd_command gw64_escaped[] = {
	{ GW64_ESC_UNLATCH, GW64_ESC_UNLATCH, 0, GW64_BYTE_US },
	{ GW64_ESC_SUPPLY_OFF, GW64_ESC_SUPPLY_OFF, 0, GW64_BYTE_US },
	{ GW64_ESC_LUMINANCE, GW64_ESC_LUMINANCE, 1, GW64_BYTE_US },
	{ GW64_ESC_LATCH, GW64_ESC_LATCH, 0, GW64_BYTE_US },
	{ GW64_ESC_SUPPLY_ON, GW64_ESC_SUPPLY_ON, 0, GW64_BYTE_US },
	{ GW64_ESC_RESET, GW64_ESC_RESET, 0, GW64_RESET_US },
	{ }
};

static int gw64_inspect(struct vfd_framer *framer, bool escaped, u8 opcode, const u8 *operands)
{
	switch (opcode) {
	case GW64_VERTICAL_BYTES:
	case GW64_HORIZONTAL_BYTES:
		return operands[1];
	case GW64_STORE_ICON:
		return *operands <= GW64_LAST_ICON ? VFD_STRIP : -EINVAL;
	default:
		return 0;
	}
}

const struct vfd_command_set vfd_commands_gw64 = {
	.plain = gw64_commands,
	.escaped = gw64_escaped,
	.byte_us = GW64_BYTE_US,
	.inspect = gw64_inspect,
};
