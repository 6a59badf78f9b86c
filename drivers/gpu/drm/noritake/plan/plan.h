/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The planner: the cheapest operations that turn the shown picture into the wanted
 * one. It learns the costs by encoding, so it knows no command set and no bus.
 *
 * It is pure, so it compiles on the host too, and it may use protocol/ alone.
 */

#ifndef VFD_PLAN_H
#define VFD_PLAN_H

#include "costs.h"

struct vfd_planner;

/**
 * struct vfd_plan - operations to carry out in order; lasts until the planner's next call
 * @size: room in @ops
 * @count: how many
 * @cost: of them all, in microseconds
 * @ops: the operations
 */
struct vfd_plan {
	unsigned int size;
	unsigned int count;
	u32 cost;
	struct vfd_op *ops;
};

struct vfd_planner *vfd_planner_create(const struct vfd_encoder *enc);
void vfd_planner_destroy(struct vfd_planner *planner);
const struct vfd_costs *vfd_planner_costs(const struct vfd_planner *planner);

const struct vfd_plan *vfd_plan_screen(struct vfd_planner *planner);
const struct vfd_plan *vfd_plan_draft(struct vfd_planner *planner, const struct vfd_bitmap *shown,
				      const struct vfd_bitmap *wanted, bool horizontal);
const struct vfd_op *vfd_plan_first_area(struct vfd_planner *planner, bool search);
void vfd_plan_hurry(struct vfd_planner *planner);
void vfd_plan_omit(struct vfd_planner *planner, const struct vfd_op *write, u32 cost);
void vfd_plan_refine(struct vfd_planner *planner);
u32 vfd_plan_work(const struct vfd_planner *planner);

/* The draft and its refinement in one, for a caller that has nothing to send meanwhile. */
static inline const struct vfd_plan *vfd_plan_update(struct vfd_planner *planner,
						     const struct vfd_bitmap *shown,
						     const struct vfd_bitmap *wanted,
						     bool horizontal)
{
	const struct vfd_plan *plan = vfd_plan_draft(planner, shown, wanted, horizontal);

	vfd_plan_refine(planner);

	return plan;
}

#endif
