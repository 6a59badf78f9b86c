/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner: which operations turn the shown picture into the wanted one. */

#ifndef VFD_PLAN_H
#define VFD_PLAN_H

#include "vfd_bitmap.h"

#define VFD_MAX_OPS	256

/**
 * struct vfd_costs - what the planner knows of a module and its link
 * @width: of the glass
 * @height: of the glass
 */
struct vfd_costs {
	unsigned int width;
	unsigned int height;
};

/**
 * struct vfd_plan - operations to carry out in order
 * @count: how many
 * @ops: the operations
 */
struct vfd_plan {
	unsigned int count;
	struct vfd_op ops[VFD_MAX_OPS];
};

bool vfd_op_cut(struct vfd_op *op, unsigned int index, unsigned int bytes);
void vfd_plan_rows(struct vfd_plan *plan, const struct vfd_costs *costs, unsigned int y,
		   unsigned int height);
void vfd_plan_update(struct vfd_plan *plan, const struct vfd_costs *costs,
		     const struct vfd_bitmap *shown, const struct vfd_bitmap *wanted);

#endif
