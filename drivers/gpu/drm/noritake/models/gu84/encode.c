// SPDX-License-Identifier: GPL-2.0-only
/* The command set of the GU84x16D-K610A1. */

#include "gu84.h"
#include "../../protocol/protocol.h"

static const u8 gu84_opcodes[VFD_OP_KINDS] = {
	[VFD_OP_SET_DOT] = 0x11,
	[VFD_OP_CLEAR_DOT] = 0x12,
	[VFD_OP_FILL] = 0x13,
	[VFD_OP_CLEAR] = 0x14,
	[VFD_OP_INVERT] = 0x15,
	[VFD_OP_OUTLINE] = 0x16,
	[VFD_OP_CLEAR_OUTLINE] = 0x17,
};

static bool gu84_filler(struct vfd_encoder *enc, unsigned int index)
{
	/* An early filler may be the last corner of an area. */
	vfd_put(enc, GU84_FONT_5X7, index < VFD_AREA_COMMAND_BYTES ? GU84_AREA_US : GU84_SCREEN_US);

	return index < vfd_screen_bytes(enc->model);
}

static void gu84_reset(struct vfd_encoder *enc)
{
	vfd_put(enc, GU84_RESET, GU84_RESET_US);
}

static void gu84_setup(struct vfd_encoder *enc)
{
	vfd_put(enc, GU84_WRITE_MODE, GU84_BYTE_US);
	vfd_put(enc, GU84_MODE_OVERWRITE, GU84_BYTE_US);
}

/* There is no command for the supply, so off is luminance 0. */
static void gu84_light(struct vfd_encoder *enc, unsigned int luminance, bool power)
{
	vfd_put(enc, GU84_LUMINANCE, GU84_LUMINANCE_US);
	vfd_put(enc, power ? luminance : 0, GU84_LUMINANCE_US);
}

static void gu84_screen(struct vfd_encoder *enc, const struct vfd_bitmap *picture)
{
	const struct vfd_model *model = enc->model;
	struct vfd_op run = {
		.kind = VFD_OP_VERTICAL,
		.width = enc->dialect.column_order ? 1 : model->width,
		.height = VFD_STRIP,
	};

	vfd_put(enc, GU84_SCREEN, GU84_SCREEN_US);
	for (run.x = 0; run.x < model->width; run.x += run.width)
		for (run.y = 0; run.y < model->height; run.y += VFD_STRIP)
			vfd_put_strip(enc, picture, &run, GU84_SCREEN_US, GU84_SCREEN_US);
}

static void gu84_draw(struct vfd_encoder *enc, const struct vfd_op *op,
		      const struct vfd_bitmap *picture)
{
	if (vfd_op_is_write(op)) {
		gu84_screen(enc, picture);
	} else if (op->kind >= VFD_OP_SET_DOT) {
		vfd_put_cursor(enc, GU84_CURSOR, op, GU84_BYTE_US);
		vfd_put(enc, gu84_opcodes[op->kind], GU84_DOT_US);
	} else {
		vfd_put_area(enc, gu84_opcodes[op->kind], op, GU84_BYTE_US, GU84_AREA_US);
	}
}

const struct vfd_protocol vfd_protocol_gu84 = {
	.filler = gu84_filler,
	.reset = gu84_reset,
	.setup = gu84_setup,
	.light = gu84_light,
	.draw = gu84_draw,
};
