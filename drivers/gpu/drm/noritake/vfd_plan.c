// SPDX-License-Identifier: GPL-2.0-only
/* The planner: which operations turn the shown picture into the wanted one. */

#include "vfd_plan.h"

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
