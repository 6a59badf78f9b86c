// SPDX-License-Identifier: GPL-2.0-only
/* Every command of the GU126x64D-K610A4 and the GU144x16D-K610A8, for the raw channel. */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "../../protocol/framer.h"
#include "k610.h"

#define K610_LAST_MACRO		0x07
#define K610_PATTERN_BYTES	32
#define K610_SCROLL_BYTES	256
#define K610_DELAY_UNIT_US	10000
#define K610_LONGEST_DELAY	0xf0

/* In times of one stored setting: the K610A4 takes eight of its own, and the K610A8 fewer. */
#define K610_ERASE_SETTINGS	8

#define K610_COMMS_AUTO_SEND	BIT(7)
#define K610_COMMS_PACKETS	BIT(6)
#define K610_COMMS_BUFFER	BIT(5)
#define K610_COMMS_MORE_RATES	BIT(3)
#define K610_COMMS_EVEN		BIT(2)
#define K610_COMMS_RATE		0x03
#define K610_SLOWEST_RATE	4800U

#define SETTING			VFD_COMMAND_EEPROM
#define EFFECT			VFD_COMMAND_EFFECT

static const struct vfd_command k610_commands[] = {
	{ 0x01, K610_LAST_MACRO, 0, K610_MACRO_RUN_US },
	{ 0x08, 0x0d, 0, K610_BYTE_US },		/* cursor keys */
	{ 0x0e, 0x0e, 0, 2500 },			/* clear to the end of the line */
	{ 0x0f, 0x0f, 0, K610_BYTE_US, VFD_COMMAND_CLEARS_SUM },	/* self-test */
	{ K610_CURSOR, K610_CURSOR, 2, K610_BYTE_US },
	{ 0x11, 0x15, 4, K610_AREA_US },
	{ 0x16, 0x17, 0, K610_BYTE_US },		/* dot */
	{ K610_WRITE, K610_WRITE, 1, K610_PICTURE_US, 0, K610_PICTURE_US },
	{ K610_RESET, K610_RESET, 0, K610_RESET_US },
	{ K610_WRITE_MODE, K610_WRITE_MODE, 1, K610_BYTE_US },
	{ K610_ESCAPE, K610_ESCAPE, 0, K610_BYTE_US, VFD_COMMAND_PREFIX },
	{ 0x1c, 0x1e, 0, K610_BYTE_US },		/* font */
	{ K610_AREA_WRITE, K610_AREA_WRITE, 4, K610_PICTURE_US, 0, K610_PICTURE_US },
	{ 0x20, 0xff, 0, 500 },				/* character */
	{ }
};

/* For a SETTING, the time is in units of the model's time to store one. */
static const struct vfd_command k610_escaped[] = {
	{ 0x00, K610_LAST_MACRO, 1, K610_MACRO_BYTE_US, VFD_COMMAND_EEPROM, K610_MACRO_BYTE_US },
	{ K610_ESC_BINARY, K610_ESC_BINARY, 0, K610_BYTE_US },
	{ K610_ESC_CHECKSUM, K610_ESC_CHECKSUM, 0, K610_BYTE_US,
	  VFD_COMMAND_REPLY | VFD_COMMAND_CHECKSUM | VFD_COMMAND_CLEARS_SUM },
	{ K610_ESC_PORT_DIRECTION, K610_ESC_PORT_DIRECTION, 1, 2, SETTING | VFD_COMMAND_PORT },
	{ K610_ESC_SUPPLY_OFF, K610_ESC_SUPPLY_OFF, 0, K610_BYTE_US },
	{ K610_ESC_HEX, K610_ESC_HEX, 0, K610_BYTE_US },
	{ K610_ESC_COMMS, K610_ESC_COMMS, 1, 1, SETTING },
	{ K610_ESC_SCAN_KEYS, K610_ESC_SCAN_KEYS, 0, 1, SETTING | VFD_COMMAND_PORT },
	{ K610_ESC_LOCK, K610_ESC_LOCK, 0, 1, SETTING },
	{ 0x4d, 0x4d, 0, K610_ERASE_SETTINGS, SETTING },	/* erase the macros */
	{ K610_ESC_PORT_WRITE, K610_ESC_PORT_WRITE, 1, K610_BYTE_US, VFD_COMMAND_PORT },
	{ K610_ESC_SUPPLY_ON, K610_ESC_SUPPLY_ON, 0, K610_BYTE_US },
	{ K610_ESC_PORT_READ, K610_ESC_PORT_READ, 0, K610_BYTE_US, VFD_COMMAND_REPLY },
	{ K610_ESC_UNLOCK, K610_ESC_UNLOCK, 0, 1, SETTING },
	{ K610_ESC_WINDOW_1, K610_ESC_WINDOW_2, 0, K610_BYTE_US, EFFECT },
	{ 0x82, 0x82, 4, K610_BYTE_US, EFFECT },	/* window corners */
	{ 0x83, 0x83, 1, K610_BYTE_US, EFFECT },	/* window mode */
	{ 0x84, K610_ESC_WINDOW_KILL, 0, K610_BYTE_US, EFFECT },
	{ 0x86, 0x89, 1, K610_BYTE_US, EFFECT },	/* flash, wipe and their speeds */
	{ 0x8d, 0x8d, 1, K610_BYTE_US, EFFECT },	/* pattern */
	{ K610_ESC_PATTERN, K610_ESC_PATTERN, 0, K610_BYTE_US, EFFECT },
	{ 0x8f, 0x8f, 1, K610_BYTE_US, EFFECT },	/* pattern options */
	{ K610_ESC_SCROLL, K610_ESC_SCROLL, 2, (K610_SCROLL_BYTES + 1) * K610_BYTE_US,
	  EFFECT | VFD_COMMAND_STRING },
	{ 0x91, 0x91, 1, K610_BYTE_US, EFFECT },	/* scroll speed */
	{ 0x98, 0x98, 1, K610_BYTE_US, EFFECT },	/* font */
	{ 0x9a, 0x9a, 2, K610_BYTE_US, EFFECT },	/* line */
	{ 0x9c, 0x9c, 1, K610_BYTE_US, EFFECT },	/* fade */
	{ K610_ESC_DELAY, K610_ESC_DELAY, 1, K610_BYTE_US, EFFECT },
	{ K610_ESC_LUMINANCE, 0xff, 0, K610_BYTE_US },
	{ }
};

/* Whether the module, once reset with @comms, would still be what the device tree says. */
static bool k610_keeps_the_link(const struct vfd_framer *framer, u8 comms)
{
	const struct vfd_config *config = framer->config;

	if (!(framer->model->features & VFD_HAS_PACKETS))
		comms &= ~(K610_COMMS_PACKETS | K610_COMMS_BUFFER | K610_COMMS_MORE_RATES);

	if (!!(comms & K610_COMMS_PACKETS) != config->packet_mode ||
	    (config->buffered && !(comms & (K610_COMMS_BUFFER | K610_COMMS_PACKETS))))
		return false;
	if (framer->bus != VFD_BUS_UART)
		return true;
	if (config->auto_send && !(comms & K610_COMMS_AUTO_SEND))
		return false;

	/* The datasheet's codes for the four further rates are not legible. */
	return !(comms & K610_COMMS_MORE_RATES) &&
	       K610_SLOWEST_RATE << (comms & K610_COMMS_RATE) == config->baud &&
	       !!(comms & K610_COMMS_EVEN) == config->parity;
}

static int k610_inspect_escaped(struct vfd_framer *framer, u8 opcode, const u8 *operands)
{
	struct vfd_command *command = &framer->command;

	if (opcode <= K610_LAST_MACRO)
		return *operands;
	if (command->flags & SETTING)
		command->busy_us *= framer->model->eeprom_us;
	if (command->flags & (VFD_COMMAND_PORT | VFD_COMMAND_REPLY) &&
	    framer->bus == VFD_BUS_PARALLEL)
		return -EBUSY;

	switch (opcode) {
	case K610_ESC_BINARY:
	case K610_ESC_HEX:
		framer->hex = opcode == K610_ESC_HEX;
		framer->bytes[framer->opcode_at] = K610_ESC_BINARY;
		return 0;
	case K610_ESC_COMMS:
		return k610_keeps_the_link(framer, *operands) ? 0 : -EBUSY;
	case K610_ESC_PATTERN:
		return K610_PATTERN_BYTES;
	case K610_ESC_SCROLL:
		return K610_SCROLL_BYTES;
	case K610_ESC_DELAY:
		/* The codes above wait for an effect to end, which may take any time. */
		command->busy_us += min_t(u8, *operands, K610_LONGEST_DELAY) * K610_DELAY_UNIT_US;
		return 0;
	default:
		return 0;
	}
}

static int k610_inspect(struct vfd_framer *framer, bool escaped, u8 opcode, const u8 *operands)
{
	if (escaped)
		return k610_inspect_escaped(framer, opcode, operands);

	switch (opcode) {
	case K610_WRITE:
		return *operands;
	case K610_RESET:
		framer->hex = true;
		framer->mode = 0;
		return 0;
	case K610_WRITE_MODE:
		framer->mode = *operands;
		return 0;
	case K610_AREA_WRITE:
		if (framer->config->dialect.strip_writes)
			return -EINVAL;
		return vfd_framer_area_bytes(framer, operands[0], operands[1], operands[2],
					     operands[3], framer->mode & K610_MODE_VERTICAL);
	default:
		return 0;
	}
}

static void k610_put_pair(struct vfd_encoder *enc, u8 first, u8 second)
{
	vfd_put(enc, first, K610_BYTE_US + K610_CURSOR_US);
	vfd_put(enc, second, K610_BYTE_US + K610_CURSOR_US);
}

/* A macro may have changed the two modes that decide where a command ends. */
static void k610_encode(const struct vfd_framer *framer, struct vfd_encoder *enc)
{
	u8 first = framer->bytes[0];

	if (first == K610_AREA_WRITE)
		k610_put_pair(enc, K610_WRITE_MODE, framer->mode);
	vfd_framer_put(framer, enc, 0);
	if (first == K610_RESET || first <= K610_LAST_MACRO)
		k610_put_pair(enc, K610_ESCAPE, K610_ESC_BINARY);
}

static void k610_release(struct vfd_encoder *enc)
{
	k610_put_pair(enc, K610_WRITE_MODE, 0);
	vfd_put(enc, K610_HOME, K610_BYTE_US);
}

const struct vfd_command_set vfd_commands_k610 = {
	.protocol = &vfd_protocol_k610,
	.plain = k610_commands,
	.escaped = k610_escaped,
	.byte_us = K610_BYTE_US,
	.extra_us = K610_CURSOR_US,
	.has_hex = true,
	.inspect = k610_inspect,
	.encode = k610_encode,
	.release = k610_release,
};
