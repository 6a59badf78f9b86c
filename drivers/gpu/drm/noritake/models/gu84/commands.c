// SPDX-License-Identifier: GPL-2.0-only
/* Every command of the GU84x16D-K610A1, for the raw channel. */

#include <linux/errno.h>

#include "../../protocol/framer.h"
#include "gu84.h"

#define GU84_SMALL_ICONS	8
#define GU84_ICONS		14

static const struct vfd_command gu84_commands[] = {
	{ 0x00, 0x07, 0, 300 },				/* small icon */
	{ 0x08, 0x0d, 0, 400 },				/* large icon */
	{ GU84_CURSOR, GU84_CURSOR, 2, GU84_BYTE_US },
	{ 0x11, 0x12, 0, GU84_DOT_US },
	{ 0x13, 0x17, 4, GU84_AREA_US },
	{ GU84_WRITE_MODE, GU84_WRITE_MODE, 1, GU84_BYTE_US },
	{ GU84_STORE_ICON, GU84_STORE_ICON, 1, GU84_EEPROM_US, VFD_COMMAND_EEPROM, GU84_EEPROM_US },
	{ GU84_SCREEN, GU84_SCREEN, 0, GU84_SCREEN_US, 0, GU84_SCREEN_US },
	/* Its opcode takes as long as its operand, so that counts as data. */
	{ GU84_LUMINANCE, GU84_LUMINANCE, 0, GU84_LUMINANCE_US, 0, GU84_LUMINANCE_US },
	{ GU84_FONT_5X7, 0x1e, 0, 25 },
	{ GU84_RESET, GU84_RESET, 0, GU84_RESET_US },
	{ 0x20, 0x7f, 0, 300 },				/* character, in the larger font */
	{ }
};

static int gu84_inspect(struct vfd_framer *framer, bool escaped, u8 opcode, const u8 *operands)
{
	switch (opcode) {
	case GU84_STORE_ICON:
		if (*operands >= GU84_ICONS)
			return -EINVAL;
		return *operands < GU84_SMALL_ICONS ? VFD_STRIP : 4 * VFD_STRIP;
	case GU84_SCREEN:
		return vfd_screen_bytes(framer->model);
	case GU84_LUMINANCE:
		return 1;
	default:
		return 0;
	}
}

static void gu84_release(struct vfd_encoder *enc)
{
	vfd_put_cursor(enc, GU84_CURSOR, &(struct vfd_op){ .y = VFD_STRIP - 1 }, GU84_BYTE_US);
}

const struct vfd_command_set vfd_commands_gu84 = {
	.protocol = &vfd_protocol_gu84,
	.plain = gu84_commands,
	.byte_us = GU84_BYTE_US,
	.inspect = gu84_inspect,
	.release = gu84_release,
};
