// SPDX-License-Identifier: GPL-2.0-only
/* Prices each kind of operation by encoding one, so that no busy time stands twice. */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "costs.h"

/* Microseconds that the encoder's bytes take in the middle of a long run. */
u32 vfd_stream_cost(const struct vfd_encoder *enc, const struct vfd_timing *timing)
{
	u32 wire_us = DIV_ROUND_CLOSEST(timing->byte_ns, 1000);
	u32 lead_us = DIV_ROUND_CLOSEST(timing->lead_ns, 1000);
	u32 wire = 0, busy = 0, waits = 0;
	unsigned int i;

	for (i = 0; i < enc->stream.count; i++) {
		u32 busy_us = enc->stream.bytes[i].busy_us + timing->scan_ns / 1000;

		wire += wire_us;
		busy += busy_us;
		waits += busy_us - min(busy_us, lead_us);
	}

	/* A buffer lets the wire and the module work at the same time. */
	return timing->depth > 1 ? max(wire, busy) : wire + waits;
}

static u32 vfd_price(struct vfd_encoder *enc, const struct vfd_timing *timing, struct vfd_op op,
		     const struct vfd_bitmap *picture)
{
	u32 cost;

	enc->protocol->draw(enc, &op, picture);
	cost = vfd_stream_cost(enc, timing);
	vfd_stream_clear(&enc->stream);

	return cost;
}

static void vfd_price_writes(struct vfd_costs *costs, struct vfd_encoder *enc,
			     const struct vfd_timing *timing, struct vfd_bitmap *picture)
{
	struct vfd_op down = { VFD_OP_HORIZONTAL, 0, 0, VFD_STRIP, 1 };
	struct vfd_op op = { VFD_OP_VERTICAL, 0, 0, costs->width, VFD_STRIP };
	u32 turning, header;

	/* With a buffer the cost bends upwards. These make a line that is never below it. */
	costs->byte = vfd_price(enc, timing, op, picture);
	op.width--;
	costs->byte -= vfd_price(enc, timing, op, picture);
	op.width = 1;
	header = vfd_price(enc, timing, op, picture) - costs->byte;
	costs->op[VFD_OP_VERTICAL] = header;
	costs->op[VFD_OP_HORIZONTAL] = header;

	op.height *= 2;
	costs->tall = vfd_price(enc, timing, op, picture) < 2 * (header + costs->byte);

	turning = vfd_price(enc, timing, down, picture);
	costs->turn = turning - vfd_price(enc, timing, down, picture);

	/* At worst each run is drawn with two areas, and the write starts anew behind it. */
	costs->awkward_byte = enc->dialect.rs_line ? 0 : enc->protocol->awkward_byte;
	if (costs->awkward_byte)
		costs->awkward = 2 * costs->op[VFD_OP_FILL] + header;
}

/**
 * vfd_costs_measure() - fill in the planner's costs
 * @costs: receives them
 * @enc: an empty encoder, which is left so
 * @timing: the link
 *
 * Return: 0 or -ENOMEM.
 */
int vfd_costs_measure(struct vfd_costs *costs, struct vfd_encoder *enc,
		      const struct vfd_timing *timing)
{
	const struct vfd_model *model = enc->model;
	struct vfd_op op = { VFD_OP_VERTICAL, 0, 0, model->width, model->height };
	struct vfd_bitmap *dark = vfd_bitmap_create(model->width);

	if (!dark)
		return -ENOMEM;

	*costs = (struct vfd_costs){ .width = model->width, .height = model->height };
	enc->horizontal = false;
	costs->full = vfd_price(enc, timing, op, dark);

	op.width = 1;
	op.height = 1;
	for (op.kind = 0; op.kind < VFD_OP_KINDS; op.kind++) {
		costs->op[op.kind] = VFD_COST_NEVER;
		if (!vfd_op_is_write(&op) && !(enc->protocol->lacks & BIT(op.kind)))
			costs->op[op.kind] = vfd_price(enc, timing, op, dark);
	}

	if (!vfd_model_has(model, VFD_HAS_SCREEN_WRITE))
		vfd_price_writes(costs, enc, timing, dark);
	enc->horizontal = false;
	kfree(dark);

	return 0;
}
