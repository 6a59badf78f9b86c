// SPDX-License-Identifier: GPL-2.0-only
/* Every command of the GU84x16D-K610A1, for the raw channel. */

#include <linux/errno.h>

#include "gu84.h"

static const struct vfd_command gu84_commands[] = {
	{ GU84_FIRST_SMALL_ICON, GU84_FIRST_LARGE_ICON - 1, 0, GU84_SMALL_ICON_US },
	{ GU84_FIRST_LARGE_ICON, GU84_LAST_ICON, 0, GU84_LARGE_ICON_US },
	{ GU84_CURSOR, GU84_CURSOR, 2, GU84_BYTE_US },
	{ GU84_SET_DOT, GU84_CLEAR_DOT, 0, GU84_DOT_US },
	{ GU84_FILL, GU84_CLEAR_OUTLINE, 4, GU84_AREA_US },
	{ GU84_WRITE_MODE, GU84_WRITE_MODE, 1, GU84_BYTE_US },
	{ GU84_STORE_ICON, GU84_STORE_ICON, 1, GU84_EEPROM_US, VFD_COMMAND_EEPROM, GU84_EEPROM_US },
	{ GU84_SCREEN, GU84_SCREEN, 0, GU84_SCREEN_US, 0, GU84_SCREEN_US },
	/* Its opcode takes as long as its operand, so that counts as data. */
	{ GU84_LUMINANCE, GU84_LUMINANCE, 0, GU84_LUMINANCE_US, 0, GU84_LUMINANCE_US },
	{ GU84_FONT_5X7, GU84_FONT_10X14, 0, GU84_FONT_US },
	{ GU84_RESET, GU84_RESET, 0, GU84_RESET_US },
	{ ' ', 0x7f, 0, GU84_CHARACTER_US },
	{ }
};

static int gu84_inspect(struct vfd_framer *framer, bool escaped, u8 opcode, const u8 *operands)
{
	switch (opcode) {
	case GU84_STORE_ICON:
		if (*operands > GU84_LAST_ICON)
			return -EINVAL;
		return *operands < GU84_FIRST_LARGE_ICON ? VFD_STRIP : GU84_LARGE_ICON_BYTES;
	case GU84_SCREEN:
		return vfd_screen_bytes(framer->model);
	case GU84_LUMINANCE:
		return 1;
	default:
		return 0;
	}
}

const struct vfd_command_set vfd_commands_gu84 = {
	.plain = gu84_commands,
	.byte_us = GU84_BYTE_US,
	.inspect = gu84_inspect,
};
