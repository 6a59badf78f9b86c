/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command set of the GU84x16D-K610A1.
 *
 * Each opcode and busy time has its name here. operations.c makes the driver's
 * own bytes, and commands.c lists all commands for the raw channel. The folder
 * is pure, and may use protocol/ alone.
 */

#ifndef VFD_GU84_H
#define VFD_GU84_H

#include "../../protocol/protocol.h"

#define GU84_FIRST_SMALL_ICON	0x00
#define GU84_FIRST_LARGE_ICON	0x08
#define GU84_LAST_ICON		0x0d
#define GU84_CURSOR		0x10
#define GU84_SET_DOT		0x11
#define GU84_CLEAR_DOT		0x12
#define GU84_FILL		0x13
#define GU84_CLEAR		0x14
#define GU84_INVERT		0x15
#define GU84_OUTLINE		0x16
#define GU84_CLEAR_OUTLINE	0x17
#define GU84_WRITE_MODE		0x18
#define GU84_STORE_ICON		0x19
#define GU84_SCREEN		0x1a
#define GU84_LUMINANCE		0x1c
#define GU84_FONT_5X7		0x1d
#define GU84_FONT_10X14		0x1e
#define GU84_RESET		0x1f

#define GU84_MODE_OVERWRITE	0x00
#define GU84_LARGE_ICON_BYTES	32

#define GU84_BYTE_US		10
#define GU84_DOT_US		15
#define GU84_FONT_US		25
#define GU84_SCREEN_US		50
#define GU84_LUMINANCE_US	50
#define GU84_RESET_US		150
#define GU84_AREA_US		300
#define GU84_SMALL_ICON_US	300
#define GU84_LARGE_ICON_US	400
#define GU84_EEPROM_US		4000

/* In the larger font. */
#define GU84_CHARACTER_US	300

extern const struct vfd_firmware vfd_gu84;
extern const struct vfd_command_set vfd_commands_gu84;

#endif
