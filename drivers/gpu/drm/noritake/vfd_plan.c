// SPDX-License-Identifier: GPL-2.0-only
/* The planner: which operations turn the shown picture into the wanted one. */

#include <linux/kernel.h>

#include "vfd_plan.h"

/* Cuts @op down to its piece @index, of at most @bytes. Returns whether more pieces follow. */
bool vfd_op_cut(struct vfd_op *op, unsigned int index, unsigned int bytes)
{
	unsigned int across = DIV_ROUND_UP(op->width, bytes);
	unsigned int count = across * DIV_ROUND_UP(op->height, VFD_STRIP);
	unsigned int left = index % across * bytes, top = index / across * VFD_STRIP;

	op->x += left;
	op->y += top;
	op->width = min(op->width - left, bytes);
	op->height = min_t(unsigned int, op->height - top, VFD_STRIP);

	return index + 1 < count;
}

/* Writes whole rows, which is right whatever the glass shows. */
void vfd_plan_rows(struct vfd_plan *plan, const struct vfd_costs *costs, unsigned int y,
		   unsigned int height)
{
	plan->ops[0] = (struct vfd_op){ VFD_OP_VERTICAL, 0, y, costs->width, height };
	plan->count = 1;
}

void vfd_plan_update(struct vfd_plan *plan, const struct vfd_costs *costs,
		     const struct vfd_bitmap *shown, const struct vfd_bitmap *wanted)
{
	if (!vfd_bitmap_equal(shown, wanted))
		vfd_plan_rows(plan, costs, 0, costs->height);
	else
		plan->count = 0;
}
