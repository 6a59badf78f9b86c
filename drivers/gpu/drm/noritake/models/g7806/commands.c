// SPDX-License-Identifier: GPL-2.0-only
/* Every command of the GU280X16G-7806A, for the raw channel. 0FH marks one on every bus. */

#include <linux/errno.h>

#include "g7806.h"
#include "../../protocol/framer.h"

#define G7806_WIDE_BUS		BIT(4)
#define G7806_BRIDGE_BYTES	128

#define PORT			VFD_COMMAND_PORT
#define REPLY			VFD_COMMAND_REPLY

/* A character takes longest in graphics mode. The luminance behind 30H goes as one too. */
static const struct vfd_command g7806_data[] = {
	{ G7806_RS_LOW, G7806_RS_LOW, 0, G7806_BYTE_US, VFD_COMMAND_PREFIX },
	{ 0x00, 0xff, 0, G7806_PICTURE_US },
	{ }
};

static const struct vfd_command g7806_commands[] = {
	{ G7806_CLEAR, G7806_CLEAR, 0, G7806_CLEAR_US },
	{ G7806_HOME, 0x03, 0, G7806_HOME_US },
	{ 0x04, 0x07, 0, G7806_BYTE_US },		/* entry mode */
	{ G7806_DISPLAY_OFF, 0x0f, 0, G7806_DISPLAY_US },
	{ 0x10, 0x17, 0, G7806_BYTE_US },		/* cursor shift */
	{ 0x18, 0x1f, 0, 150 },				/* display shift */
	{ G7806_SELECT_4_BITS, 0x3f, 0, G7806_BYTE_US },
	{ 0x40, 0xef, 0, G7806_BYTE_US },		/* address */
	{ 0xf0, 0xf0, 3, G7806_BYTE_US },		/* graphic cursor */
	{ G7806_AREA, G7806_AREA, 7, G7806_AREA_US, 0, G7806_PICTURE_US },
	{ 0xf2, 0xf2, 1, G7806_BYTE_US },		/* font */
	{ G7806_PORT_CONFIGURE, G7806_PORT_CONFIGURE, 1, G7806_BYTE_US, PORT },
	{ 0xf5, 0xf5, 0, G7806_BYTE_US, PORT | REPLY },	/* port status */
	{ G7806_PORT_WRITE, G7806_PORT_WRITE, 1, G7806_BYTE_US, PORT },
	{ G7806_PORT_READ, G7806_PORT_READ, 0, G7806_BYTE_US, PORT | REPLY },
	{ G7806_PORT_SEND, G7806_PORT_SEND, 1, G7806_BYTE_US, PORT },
	{ 0xfe, 0xfe, 0, G7806_BYTE_US, REPLY | VFD_COMMAND_READ },	/* data */
	{ G7806_READ_CURSOR, G7806_READ_CURSOR, 0, G7806_BYTE_US,
	  REPLY | VFD_COMMAND_READ | VFD_COMMAND_READ_RS_LOW },
	{ }
};

static int g7806_inspect_area(struct vfd_framer *framer, const u8 *corners, u8 letter)
{
	if (letter && strchr("FCIOo", letter))
		return 0;
	if (!letter || !strchr("HhVv", letter))
		return -EINVAL;

	return vfd_framer_area_bytes(framer, corners[0] << 8 | corners[1], corners[2],
				     corners[3] << 8 | corners[4], corners[5],
				     letter == 'V' || letter == 'v');
}

static int g7806_inspect(struct vfd_framer *framer, bool escaped, u8 opcode, const u8 *operands)
{
	bool parallel = framer->bus == VFD_BUS_PARALLEL;
	bool wide = opcode & G7806_WIDE_BUS;

	if (!escaped)
		return 0;

	/* On a serial link the port is that link. */
	if (framer->command.flags & PORT && !parallel)
		return -EBUSY;
	if (framer->command.first == G7806_SELECT_4_BITS)
		return parallel && wide == framer->config->dialect.nibbles ? -EBUSY : 0;
	if (opcode == G7806_PORT_SEND)
		return *operands <= G7806_BRIDGE_BYTES ? *operands : -EMSGSIZE;

	return opcode == G7806_AREA ? g7806_inspect_area(framer, operands, operands[6]) : 0;
}

static void g7806_encode(const struct vfd_framer *framer, struct vfd_encoder *enc)
{
	struct vfd_byte *first = &enc->stream.bytes[enc->stream.count];
	bool rs_low = framer->opcode_at && enc->dialect.rs_line;

	vfd_framer_put(framer, enc, rs_low);
	if (rs_low)
		first->flags = VFD_BYTE_RS_LOW;
}

/* Any command of the character LCD ends graphics mode. */
static void g7806_release(struct vfd_encoder *enc)
{
	vfd_7806_command(enc, G7806_HOME, G7806_HOME_US);
}

const struct vfd_command_set vfd_commands_7806 = {
	.protocol = &vfd_protocol_7806,
	.plain = g7806_data,
	.escaped = g7806_commands,
	.byte_us = G7806_BYTE_US,
	.extra_us = G7806_CURSOR_US,
	.inspect = g7806_inspect,
	.encode = g7806_encode,
	.release = g7806_release,
};
