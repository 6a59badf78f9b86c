// SPDX-License-Identifier: GPL-2.0-only
/* Command shapes that several command sets share. */

#include "vfd_protocol.h"

/* An opcode and the inclusive corners of @op, one byte each. */
void vfd_put_area(struct vfd_encoder *enc, u8 opcode, const struct vfd_op *op, u32 busy_us,
		  u32 last_busy_us)
{
	vfd_put(enc, opcode, busy_us);
	vfd_put(enc, op->x, busy_us);
	vfd_put(enc, op->y, busy_us);
	vfd_put(enc, op->x + op->width - 1, busy_us);
	vfd_put(enc, op->y + op->height - 1, last_busy_us);
}

/* Vertical bytes from left to right. */
void vfd_put_strip(struct vfd_encoder *enc, const struct vfd_bitmap *picture, unsigned int x,
		   unsigned int y, unsigned int width, u32 busy_us)
{
	unsigned int i;

	for (i = 0; i < width; i++)
		vfd_put(enc, vfd_vertical_byte(picture, x + i, y), busy_us);
}
