// SPDX-License-Identifier: GPL-2.0-only
/* The list of operations that may be worth their cost, the most promising first. */

#include "planner.h"

/* When the list is full, the poorest guess gives way. */
void vfd_propose(struct vfd_planner *planner, const struct vfd_op *op, u32 cost, s32 guess)
{
	struct vfd_candidate *list = planner->candidates;
	unsigned int at;

	if (planner->count < VFD_MAX_CANDIDATES)
		planner->count++;
	else if (guess <= list[planner->count - 1].gain)
		return;

	for (at = planner->count - 1; at && list[at - 1].gain < guess; at--)
		list[at] = list[at - 1];
	list[at] = (struct vfd_candidate){ *op, cost, guess };
	planner->work += 30 + 12 * (planner->count - at);
}
