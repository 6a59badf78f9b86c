/* SPDX-License-Identifier: GPL-2.0-only */
/* Opcodes and busy times of the GU126x64D-K610A4 and the GU144x16D-K610A8. */

#ifndef VFD_K610_H
#define VFD_K610_H

#define K610_HOME		0x0b
#define K610_CURSOR		0x10
#define K610_WRITE		0x18
#define K610_RESET		0x19
#define K610_WRITE_MODE		0x1a
#define K610_ESCAPE		0x1b
#define K610_AREA_WRITE		0x1f

#define K610_ESC_BINARY		0x42
#define K610_ESC_CHECKSUM	0x43
#define K610_ESC_PORT_DIRECTION	0x44
#define K610_ESC_SUPPLY_OFF	0x46
#define K610_ESC_HEX		0x48
#define K610_ESC_COMMS		0x49
#define K610_ESC_SCAN_KEYS	0x4b
#define K610_ESC_LOCK		0x4c
#define K610_ESC_PORT_WRITE	0x4f
#define K610_ESC_SUPPLY_ON	0x50
#define K610_ESC_PORT_READ	0x52
#define K610_ESC_UNLOCK		0x55
#define K610_ESC_WINDOW_1	0x80
#define K610_ESC_WINDOW_2	0x81
#define K610_ESC_WINDOW_KILL	0x85
#define K610_ESC_PATTERN	0x8e
#define K610_ESC_SCROLL		0x90
#define K610_ESC_DELAY		0x9f
#define K610_ESC_LUMINANCE	0xf8

#define K610_MODE_VERTICAL	0x80
#define K610_MODE_HORIZONTAL	0x40

#define K610_BYTE_US		50
#define K610_PICTURE_US		250
#define K610_RESET_US		500
#define K610_AREA_US		1000

/* Noise may have turned the cursor on, which slows every byte until the next write mode. */
#define K610_CURSOR_US		50

/* The K610A8 checks each macro byte for this long at a reset. Storing one is given as much. */
#define K610_MACRO_BYTE_US	9000
#define K610_MACRO_BYTES	480
#define K610_MACRO_RUN_US	(K610_MACRO_BYTES * 600)

#endif
