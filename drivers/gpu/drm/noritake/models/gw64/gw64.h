/* SPDX-License-Identifier: GPL-2.0-only */
/* Opcodes and busy times of the GW64x16C-K610A. */

#ifndef VFD_GW64_H
#define VFD_GW64_H

#define GW64_CURSOR		0x10
#define GW64_VERTICAL_BYTES	0x18
#define GW64_HORIZONTAL_BYTES	0x19
#define GW64_STORE_ICON		0x1a
#define GW64_ESCAPE		0x1b
#define GW64_FONT_5X7		0x1d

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

#endif
