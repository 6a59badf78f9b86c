/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The planner: the cheapest operations that turn the shown picture into the wanted
 * one. It learns the costs by encoding, so it knows no command set and no bus.
 *
 * It is pure, so it compiles on the host too, and it may use protocol/ alone.
 */

#ifndef VFD_PLAN_H
#define VFD_PLAN_H

#include "../protocol/protocol.h"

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

struct vfd_planner *vfd_planner_create(struct vfd_encoder *enc);
void vfd_planner_destroy(struct vfd_planner *planner);

const struct vfd_plan *vfd_plan_rows(struct vfd_planner *planner, unsigned int y,
				     unsigned int height);
const struct vfd_plan *vfd_plan_update(struct vfd_planner *planner, const struct vfd_bitmap *shown,
				       const struct vfd_bitmap *wanted, bool horizontal);
bool vfd_op_cut(struct vfd_op *op, unsigned int index, unsigned int bytes);

#endif
