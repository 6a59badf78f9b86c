/* SPDX-License-Identifier: GPL-2.0-only */
/* The working memory that the steps of the planner share, and those steps. */

#ifndef VFD_PLANNER_H
#define VFD_PLANNER_H

#include "costs.h"
#include "plan.h"

#define VFD_MAX_CANDIDATES	192

/**
 * struct vfd_candidate - an operation that may be worth its cost
 * @op: the operation
 * @cost: its cost
 * @gain: what it saved when it was last priced, or a guess
 */
struct vfd_candidate {
	struct vfd_op op;
	u32 cost;
	s32 gain;
};

/**
 * struct vfd_planner - the planner's working memory; a set of dots has a word for each column
 * @costs: the module and its link
 * @enc: prices the detours
 * @wanted: the picture to reach
 * @horizontal: the module is set to horizontal bytes
 * @left: first column that changes
 * @right: last column that changes
 * @work: a rough count of the instructions spent
 * @budget: where the search stops
 * @changed: the dots that differ, less those of the obvious areas
 * @wrong: those that the chosen area operations leave wrong
 * @todo: those that no chosen operation mends
 * @seeds: where the search for areas has yet to start
 * @count: of @candidates
 * @candidates: what the search may choose next
 * @areas: the chosen area operations, in order
 * @obvious: how many of them were taken before the search
 * @cross: the chosen writes of the other orientation
 * @base: the writes that cover the rest
 * @best: the cheapest whole plan so far
 * @loose: dots that a sweep is to cover; it looks two strips beyond the last. The other
 *	sets lie behind it
 */
struct vfd_planner {
	struct vfd_costs costs;
	struct vfd_encoder *enc;
	const struct vfd_bitmap *wanted;
	bool horizontal;
	unsigned int left;
	unsigned int right;
	u32 work;
	u32 budget;
	u64 *changed;
	u64 *wrong;
	u64 *todo;
	u64 *seeds;
	unsigned int count;
	struct vfd_candidate candidates[VFD_MAX_CANDIDATES];
	struct vfd_plan areas;
	unsigned int obvious;
	struct vfd_plan cross;
	struct vfd_plan base;
	struct vfd_plan best;
	u64 loose[];
};

/**
 * struct vfd_method - one way to cover dots with writes
 * @kind: VFD_OP_VERTICAL, VFD_OP_HORIZONTAL, or VFD_OP_SET_DOT for single dots alone
 * @eager: a write takes in any dots beside it, not only those that it saves a byte on
 */
struct vfd_method {
	enum vfd_op_kind kind;
	bool eager;
};

static inline void vfd_plan_clear(struct vfd_plan *plan)
{
	plan->count = 0;
	plan->cost = 0;
}

static inline void vfd_plan_add(struct vfd_plan *plan, const struct vfd_op *op, u32 cost)
{
	if (plan->count < plan->size) {
		plan->ops[plan->count++] = *op;
		plan->cost += cost;
	} else {
		plan->cost = VFD_COST_NEVER;
	}
}

/* The dots of column @x that @op touches; @x must be one of its columns. */
static inline u64 vfd_op_dots(const struct vfd_op *op, unsigned int x)
{
	u64 rows = vfd_rows(op->y, op->height);

	if (vfd_op_is_outline(op) && x != op->x && x != op->x + op->width - 1)
		return rows & ~(rows << 1 & rows >> 1);

	return rows;
}

/* Shrinks @op to what the link can take. Returns false if nothing is left. */
static inline bool vfd_fit(const struct vfd_planner *planner, struct vfd_op *op)
{
	return !planner->costs.detours || planner->costs.detours->fit(planner->enc, op);
}

/* Each file uses only those above it. candidates.c: */
void vfd_propose(struct vfd_planner *planner, const struct vfd_op *op, u32 cost, s32 guess);

/* sweep.c */
u32 vfd_write_cost(struct vfd_planner *planner, const struct vfd_op *op);
void vfd_load(struct vfd_planner *planner, const u64 *dots, unsigned int left, unsigned int right);
u32 vfd_sweep(struct vfd_planner *planner, struct vfd_method method, unsigned int left,
	      unsigned int right, struct vfd_plan *plan);

/* areas.c */
void vfd_take_inverts(struct vfd_planner *planner);
void vfd_find_areas(struct vfd_planner *planner);
u64 vfd_area_mends(const struct vfd_planner *planner, const struct vfd_op *op, unsigned int x);
bool vfd_area_is_safe(const struct vfd_planner *planner, const struct vfd_op *op);

/* search.c */
void vfd_choose(struct vfd_planner *planner, struct vfd_method base, struct vfd_method cross);

#endif
