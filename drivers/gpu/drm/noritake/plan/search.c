// SPDX-License-Identifier: GPL-2.0-only
/*
 * Improves on a plain sweep. Areas, and writes of the other orientation, are
 * priced by what they save that sweep nearby, and the best is taken until none
 * pays or the budget is spent.
 */

#include <linux/kernel.h>

#include "planner.h"

/* Columns on each side of a candidate whose writes it may change. */
#define REACH_VERTICAL		4U
#define REACH_HORIZONTAL	12U

static u64 mends(const struct vfd_planner *planner, const struct vfd_op *op, unsigned int x)
{
	return vfd_op_is_write(op) ? vfd_rows(op->y, op->height) : vfd_area_mends(planner, op, x);
}

static s32 true_gain(struct vfd_planner *planner, struct vfd_method base,
		     const struct vfd_candidate *candidate)
{
	const struct vfd_op *op = &candidate->op;
	unsigned int reach = 0, left, right, x;
	u32 before;

	if (!vfd_op_is_write(op) && !vfd_area_is_safe(planner, op))
		return 0;

	if (base.kind != VFD_OP_SET_DOT)
		reach = base.kind == VFD_OP_VERTICAL ? REACH_VERTICAL : REACH_HORIZONTAL;
	/* Where a header costs more than a row of bytes, every write reaches across. */
	if (planner->costs.op[VFD_OP_VERTICAL] / VFD_STRIP > planner->costs.byte && reach)
		reach = planner->costs.width;
	left = max(op->x - min_t(unsigned int, op->x, reach), planner->left);
	right = min(op->x + op->width - 1 + reach, planner->right);

	vfd_load(planner, planner->todo, left, right);
	before = vfd_sweep(planner, base, left, right, NULL);

	vfd_load(planner, planner->todo, left, right);
	for (x = op->x; x < op->x + op->width; x++)
		planner->loose[x] &= ~mends(planner, op, x);
	planner->work += 60 + 50 * op->width;

	return before - vfd_sweep(planner, base, left, right, NULL) - candidate->cost;
}

static void take(struct vfd_planner *planner, const struct vfd_candidate *candidate)
{
	const struct vfd_op *op = &candidate->op;
	bool write = vfd_op_is_write(op);
	unsigned int x;

	for (x = op->x; x < op->x + op->width; x++) {
		u64 mended = mends(planner, op, x);

		planner->todo[x] &= ~mended;
		/* Writes go last, so to later areas their dots are still wrong. */
		if (!write)
			planner->wrong[x] &= ~mended;
	}
	vfd_plan_add(write ? &planner->cross : &planner->areas, op, candidate->cost);
}

static void propose_writes(struct vfd_planner *planner, struct vfd_method cross)
{
	const struct vfd_costs *costs = &planner->costs;
	struct vfd_plan *writes = &planner->base;
	unsigned int i;

	vfd_load(planner, planner->todo, planner->left, planner->right);
	vfd_sweep(planner, cross, planner->left, planner->right, writes);

	for (i = 0; i < writes->count; i++) {
		const struct vfd_op *op = &writes->ops[i];
		u32 cost, at_most;

		if (!vfd_op_is_write(op))
			continue;

		/* The other orientation could do this box with so many strips. */
		cost = vfd_write_cost(planner, op);
		at_most = (DIV_ROUND_UP(vfd_strip_length(op), VFD_STRIP) + 1) *
			  (costs->op[op->kind] + vfd_strip_thickness(op) * costs->byte);
		if (at_most > cost)
			vfd_propose(planner, op, cost, at_most - cost);
	}
}

/* Gains mostly shrink as others are taken, so only the leader needs pricing again. */
static bool take_the_best(struct vfd_planner *planner, struct vfd_method base)
{
	struct vfd_candidate *list = planner->candidates;
	bool taken = false;

	while (planner->count && planner->work < planner->budget) {
		struct vfd_candidate leader = list[0];

		planner->count--;
		memmove(list, list + 1, planner->count * sizeof(*list));
		planner->work += 2 * planner->count;

		leader.gain = true_gain(planner, base, &leader);
		if (leader.gain <= 0)
			continue;

		if (planner->count && leader.gain < list[0].gain) {
			vfd_propose(planner, &leader.op, leader.cost, leader.gain);
		} else {
			take(planner, &leader);
			taken = true;
		}
	}

	return taken;
}

/* Fills &vfd_planner.areas and &vfd_planner.cross, and leaves the rest in &vfd_planner.todo. */
void vfd_choose(struct vfd_planner *planner, struct vfd_method base, struct vfd_method cross)
{
	size_t size = planner->costs.width * sizeof(*planner->changed);

	memcpy(planner->wrong, planner->changed, size);
	memcpy(planner->todo, planner->changed, size);
	planner->areas.count = planner->obvious;
	planner->areas.cost = planner->obvious * planner->costs.op[VFD_OP_INVERT];
	vfd_plan_clear(&planner->cross);

	while (planner->work < planner->budget) {
		planner->count = 0;
		vfd_find_areas(planner);
		if (base.kind != VFD_OP_SET_DOT)
			propose_writes(planner, cross);
		if (!take_the_best(planner, base))
			break;
	}
}
