// SPDX-License-Identifier: GPL-2.0-only
/* Makes a planner, with all the memory that it will ever need for its model and link. */

#include <linux/kernel.h>
#include <linux/slab.h>

#include "planner.h"

/*
 * More operations than the quotient cost more than a full screen. The rest is for
 * sweeps that lose as a whole, but whose writes the search may still pick from.
 */
static unsigned int most_ops(const struct vfd_costs *costs)
{
	u32 cheapest = VFD_COST_NEVER;
	struct vfd_op op;

	for (op.kind = 0; op.kind < VFD_OP_KINDS; op.kind++)
		cheapest = min(cheapest,
			       costs->op[op.kind] + (vfd_op_is_write(&op) ? costs->byte : 0));

	return costs->full / cheapest + costs->width;
}

static bool allocate_plans(struct vfd_planner *planner)
{
	struct vfd_plan *plans[] = {
		&planner->best, &planner->areas, &planner->cross, &planner->base
	};
	unsigned int i, size = most_ops(&planner->costs);
	struct vfd_op *ops = kvcalloc(ARRAY_SIZE(plans) * size, sizeof(*ops), GFP_KERNEL);

	for (i = 0; ops && i < ARRAY_SIZE(plans); i++)
		*plans[i] = (struct vfd_plan){ .size = size, .ops = ops + i * size };

	return ops;
}

/* Returns a planner with its sets of dots, or NULL. */
static struct vfd_planner *allocate_planner(struct vfd_encoder *enc)
{
	unsigned int width = enc->model->width, loose = width + 2 * VFD_STRIP;
	struct vfd_planner *planner;

	planner = kvzalloc(struct_size(planner, loose, loose + 4 * width), GFP_KERNEL);
	if (!planner)
		return NULL;

	planner->enc = enc;
	planner->changed = planner->loose + loose;
	planner->wrong = planner->changed + width;
	planner->todo = planner->wrong + width;
	planner->seeds = planner->todo + width;

	return planner;
}

/**
 * vfd_planner_create() - make a planner
 * @enc: outlives the planner; is empty now and at each vfd_plan_update(), and is left so
 *
 * Return: the planner, or NULL if there is no memory.
 */
struct vfd_planner *vfd_planner_create(struct vfd_encoder *enc)
{
	struct vfd_planner *planner = allocate_planner(enc);

	if (planner && !vfd_costs_measure(&planner->costs, enc) && allocate_plans(planner))
		return planner;

	vfd_planner_destroy(planner);

	return NULL;
}

void vfd_planner_destroy(struct vfd_planner *planner)
{
	if (!planner)
		return;

	/* The first plan holds the memory of all. */
	kvfree(planner->best.ops);
	kvfree(planner);
}
