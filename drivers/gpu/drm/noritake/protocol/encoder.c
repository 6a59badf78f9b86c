// SPDX-License-Identifier: GPL-2.0-only
/* The encoder, and the shapes of commands that several command sets share. */

#include <linux/kernel.h>

#include "encoder.h"

void vfd_encoder_init(struct vfd_encoder *enc, const struct vfd_model *model,
		      const struct vfd_dialect *dialect)
{
	memset(enc, 0, sizeof(*enc));
	enc->model = model;
	enc->protocol = model->firmware->protocol;
	enc->dialect = *dialect;
}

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

/* An opcode and the top left corner of @op. */
void vfd_put_cursor(struct vfd_encoder *enc, u8 opcode, const struct vfd_op *op, u32 busy_us)
{
	vfd_put(enc, opcode, busy_us);
	vfd_put(enc, op->x, busy_us);
	vfd_put(enc, op->y, busy_us);
}

void vfd_put_strip(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
		   const struct vfd_op *strip, u32 busy_us, u32 last_busy_us)
{
	unsigned int i, length = vfd_strip_length(strip);

	for (i = 0; i < length; i++)
		vfd_put(enc, vfd_strip_byte(picture, strip, i),
			i + 1 < length ? busy_us : last_busy_us);
}

/* Strip @index of the write @op, a whole byte thick, and moved back if it would leave the glass. */
struct vfd_op vfd_whole_strip(const struct vfd_model *model, const struct vfd_op *op,
			      unsigned int index)
{
	struct vfd_op strip = *op;

	if (op->kind == VFD_OP_VERTICAL) {
		strip.y = min(op->y + index * VFD_STRIP, model->height - VFD_STRIP);
		strip.height = VFD_STRIP;
	} else {
		strip.x = min(op->x + index * VFD_STRIP, model->width - VFD_STRIP);
		strip.width = VFD_STRIP;
	}

	return strip;
}
