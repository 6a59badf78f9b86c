/* SPDX-License-Identifier: GPL-2.0-only */
/* Opcodes and busy times of the GU84x16D-K610A1. */

#ifndef VFD_GU84_H
#define VFD_GU84_H

#define GU84_CURSOR		0x10
#define GU84_WRITE_MODE		0x18
#define GU84_STORE_ICON		0x19
#define GU84_SCREEN		0x1a
#define GU84_LUMINANCE		0x1c
#define GU84_FONT_5X7		0x1d
#define GU84_RESET		0x1f

#define GU84_MODE_OVERWRITE	0x00

#define GU84_BYTE_US		10
#define GU84_DOT_US		15
#define GU84_SCREEN_US		50
#define GU84_LUMINANCE_US	50
#define GU84_RESET_US		150
#define GU84_AREA_US		300
#define GU84_EEPROM_US		4000

#endif
