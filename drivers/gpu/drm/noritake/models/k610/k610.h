/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command set of the K610A4 and K610A8 firmware.
 *
 * Each opcode and busy time has its name here. operations.c makes the driver's
 * own bytes, and commands.c lists all commands for the raw channel. The folder
 * is pure, and may use protocol/ alone.
 */

#ifndef VFD_K610_H
#define VFD_K610_H

#include "../../protocol/protocol.h"

#define K610_DUMMY		0x00
#define K610_FIRST_MACRO	0x01
#define K610_LAST_MACRO		0x07
#define K610_BACKSPACE		0x08
#define K610_HOME		0x0b
#define K610_RETURN		0x0d
#define K610_CLEAR_LINE		0x0e
#define K610_SELF_TEST		0x0f
#define K610_CURSOR		0x10
#define K610_FILL		0x11
#define K610_CLEAR		0x12
#define K610_INVERT		0x13
#define K610_OUTLINE		0x14
#define K610_CLEAR_OUTLINE	0x15
#define K610_SET_DOT		0x16
#define K610_CLEAR_DOT		0x17
#define K610_WRITE		0x18
#define K610_RESET		0x19
#define K610_WRITE_MODE		0x1a
#define K610_ESCAPE		0x1b
#define K610_FONT_MINI		0x1c
#define K610_FONT_10X14		0x1e
#define K610_AREA_WRITE		0x1f
#define K610_HEX_PREFIX		0x60

#define K610_ESC_STORE_MACRO	0x00
#define K610_ESC_BINARY		0x42
#define K610_ESC_CHECKSUM	0x43
#define K610_ESC_PORT_DIRECTION	0x44
#define K610_ESC_SUPPLY_OFF	0x46
#define K610_ESC_HEX		0x48
#define K610_ESC_COMMS		0x49
#define K610_ESC_SCAN_KEYS	0x4b
#define K610_ESC_LOCK		0x4c
#define K610_ESC_ERASE_MACROS	0x4d
#define K610_ESC_PORT_WRITE	0x4f
#define K610_ESC_SUPPLY_ON	0x50
#define K610_ESC_PORT_READ	0x52
#define K610_ESC_UNLOCK		0x55
#define K610_ESC_WINDOW_1	0x80
#define K610_ESC_WINDOW_2	0x81
#define K610_ESC_WINDOW_CORNERS	0x82
#define K610_ESC_WINDOW_MODE	0x83
#define K610_ESC_WINDOW_SHOW	0x84
#define K610_ESC_WINDOW_KILL	0x85
#define K610_ESC_FLASH		0x86
#define K610_ESC_WIPE_SPEED	0x89
#define K610_ESC_PATTERN_SELECT	0x8d
#define K610_ESC_PATTERN	0x8e
#define K610_ESC_PATTERN_OPTION	0x8f
#define K610_ESC_SCROLL		0x90
#define K610_ESC_SCROLL_SPEED	0x91
#define K610_ESC_FONT		0x98
#define K610_ESC_LINE		0x9a
#define K610_ESC_FADE		0x9c
#define K610_ESC_DELAY		0x9f
#define K610_ESC_LUMINANCE	0xf8

#define K610_MODE_VERTICAL	0x80
#define K610_MODE_HORIZONTAL	0x40

#define K610_MAX_LUMINANCE	7
#define K610_SCROLL_BYTES	256

#define K610_BYTE_US		50
#define K610_SCAN_US		100
#define K610_PICTURE_US		250
#define K610_CHARACTER_US	500
#define K610_RESET_US		500
#define K610_AREA_US		1000
#define K610_CLEAR_LINE_US	2500
#define K610_DELAY_UNIT_US	10000

/* Noise may have turned the cursor on, which slows every byte until the next write mode. */
#define K610_CURSOR_US		50

/* In times of one stored setting. To erase, the K610A4 takes eight of its own, the K610A8 fewer. */
#define K610_DIRECTION_SETTINGS	2
#define K610_ERASE_SETTINGS	8

/* The K610A8 checks each macro byte for this long at a reset. Storing one is given as much. */
#define K610_MACRO_BYTE_US	9000
#define K610_MACRO_BYTES	480
#define K610_MACRO_RUN_US	(K610_MACRO_BYTES * 600)

/* A command of two bytes, for when the cursor is not known to be off. */
static inline void k610_put_pair(struct vfd_encoder *enc, u8 first, u8 second)
{
	vfd_put(enc, first, K610_BYTE_US + K610_CURSOR_US);
	vfd_put(enc, second, K610_BYTE_US + K610_CURSOR_US);
}

extern const struct vfd_firmware vfd_k610a4;
extern const struct vfd_firmware vfd_k612a4;
extern const struct vfd_firmware vfd_k610a8;
extern const struct vfd_command_set vfd_commands_k610;

#endif
