/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command set of the GW64x16C-K610A.
 *
 * Each opcode and busy time has its name here. operations.c makes the driver's
 * own bytes, and commands.c lists all commands for the raw channel. The folder
 * is pure, and may use protocol/ alone.
 */

#ifndef VFD_GW64_H
#define VFD_GW64_H

#include "../../protocol/protocol.h"

#define GW64_FIRST_ICON		0x00
#define GW64_LAST_ICON		0x0f
#define GW64_CURSOR		0x10
#define GW64_SET_DOT		0x11
#define GW64_CLEAR_DOT		0x12
#define GW64_FILL		0x13
#define GW64_CLEAR		0x14
#define GW64_INVERT		0x15
#define GW64_OUTLINE		0x16
#define GW64_LINE		0x17
#define GW64_VERTICAL_BYTES	0x18
#define GW64_HORIZONTAL_BYTES	0x19
#define GW64_STORE_ICON		0x1a
#define GW64_ESCAPE		0x1b
#define GW64_FONT_MINI		0x1c
#define GW64_FONT_5X7		0x1d
#define GW64_FONT_10X14		0x1e

#define GW64_ESC_UNLATCH	0x41
#define GW64_ESC_SUPPLY_OFF	0x46
#define GW64_ESC_LUMINANCE	0x4c
#define GW64_ESC_LATCH		0x4d
#define GW64_ESC_SUPPLY_ON	0x4f
#define GW64_ESC_RESET		0x52

#define GW64_MOVE_RIGHT		0x00
#define GW64_MOVE_DOWN		0x01

#define GW64_BYTE_US		50
#define GW64_DRAW_US		4000
#define GW64_EEPROM_US		4000
#define GW64_RESET_US		5000

extern const struct vfd_firmware vfd_gw64;
extern const struct vfd_command_set vfd_commands_gw64;

#endif
