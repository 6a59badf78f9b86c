// SPDX-License-Identifier: GPL-2.0-only
/* The command set of the GW64x16C-K610A. */

#include "gw64.h"
#include "../../protocol/protocol.h"

/* Direction, count and 255 picture bytes. */
#define GW64_LONGEST_TAIL	257

/*
 * Any filler may end a drawing command. Sent this slowly, those behind it fit
 * in half of the receive buffer while the module draws.
 */
#define GW64_FILLER_US		250

/* Dots are areas too: the datasheet contradicts itself on which of 11H and 12H lights one. */
static const u8 gw64_opcodes[VFD_OP_KINDS] = {
	[VFD_OP_FILL] = 0x13,
	[VFD_OP_SET_DOT] = 0x13,
	[VFD_OP_CLEAR] = 0x14,
	[VFD_OP_CLEAR_DOT] = 0x14,
	[VFD_OP_INVERT] = 0x15,
	[VFD_OP_OUTLINE] = 0x16,
	[VFD_OP_VERTICAL] = GW64_VERTICAL_BYTES,
	[VFD_OP_HORIZONTAL] = GW64_HORIZONTAL_BYTES,
};

static void gw64_escape(struct vfd_encoder *enc, u8 command, u32 busy_us)
{
	vfd_put(enc, GW64_ESCAPE, GW64_BYTE_US);
	vfd_put(enc, command, busy_us);
}

static bool gw64_filler(struct vfd_encoder *enc, unsigned int index)
{
	bool more = index < GW64_LONGEST_TAIL;

	/* The first ones go as a burst that fills the buffer, so they need the full time. */
	vfd_put(enc, GW64_FONT_5X7, index && more ? GW64_FILLER_US : GW64_DRAW_US);

	return more;
}

static void gw64_reset(struct vfd_encoder *enc)
{
	gw64_escape(enc, GW64_ESC_RESET, GW64_RESET_US);
}

/* Shows what is hidden, and hides what follows: it serves as the set-up too. */
static void gw64_latch(struct vfd_encoder *enc)
{
	gw64_escape(enc, GW64_ESC_LATCH, GW64_BYTE_US);
}

static void gw64_light(struct vfd_encoder *enc, unsigned int luminance, bool power)
{
	gw64_escape(enc, GW64_ESC_LUMINANCE, GW64_BYTE_US);
	vfd_put(enc, luminance, GW64_BYTE_US);
	gw64_escape(enc, power ? GW64_ESC_SUPPLY_ON : GW64_ESC_SUPPLY_OFF, GW64_BYTE_US);
}

static void gw64_draw(struct vfd_encoder *enc, const struct vfd_op *op,
		      const struct vfd_bitmap *picture)
{
	u8 direction = op->kind == VFD_OP_VERTICAL ? GW64_MOVE_RIGHT : GW64_MOVE_DOWN;
	unsigned int i;

	if (!vfd_op_is_write(op)) {
		vfd_put_area(enc, gw64_opcodes[op->kind], op, GW64_BYTE_US, GW64_DRAW_US);
		return;
	}

	for (i = 0; i < vfd_strips(op); i++) {
		struct vfd_op strip = vfd_whole_strip(enc->model, op, i);

		vfd_put_cursor(enc, GW64_CURSOR, &strip, GW64_BYTE_US);
		vfd_put(enc, gw64_opcodes[op->kind], GW64_BYTE_US);
		vfd_put(enc, direction, GW64_BYTE_US);
		vfd_put(enc, vfd_strip_length(&strip), GW64_BYTE_US);
		vfd_put_strip(enc, picture, &strip, GW64_BYTE_US, GW64_DRAW_US);
	}
}

const struct vfd_protocol vfd_protocol_gw64 = {
	.filler = gw64_filler,
	.reset = gw64_reset,
	.setup = gw64_latch,
	.light = gw64_light,
	.draw = gw64_draw,
	.lacks = BIT(VFD_OP_CLEAR_OUTLINE),
	.show = gw64_latch,
};
