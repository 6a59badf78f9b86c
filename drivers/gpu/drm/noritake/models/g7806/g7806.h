/* SPDX-License-Identifier: GPL-2.0-only */
/* Opcodes and busy times of the GU280X16G-7806A. */

#ifndef VFD_7806_H
#define VFD_7806_H

#include "../../protocol/protocol.h"

#define G7806_CLEAR		0x01
#define G7806_HOME		0x02
#define G7806_ENTRY_INCREMENT	0x06
#define G7806_DISPLAY_OFF	0x08
#define G7806_DISPLAY_ON	0x0c
#define G7806_RS_LOW		0x0f
#define G7806_SELECT_4_BITS	0x20
#define G7806_SELECT_8_BITS	0x30
#define G7806_AREA		0xf1
#define G7806_PORT_CONFIGURE	0xf4
#define G7806_PORT_WRITE	0xf6
#define G7806_PORT_READ		0xf7
#define G7806_PORT_SEND		0xf8
#define G7806_READ_CURSOR	0xff

#define G7806_PORT_AS_LINES	0x80

#define G7806_BYTE_US		40
#define G7806_DISPLAY_US	50
#define G7806_CLEAR_US		150
#define G7806_PICTURE_US	250
#define G7806_AREA_US		500
#define G7806_HOME_US		500

/* The cursor is on after some resets, and slows every byte until display control. */
#define G7806_CURSOR_US		20

void vfd_7806_command(struct vfd_encoder *enc, u8 command, u32 busy_us);

#endif
