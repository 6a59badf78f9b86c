/* SPDX-License-Identifier: GPL-2.0-only */
/* The planner: which operations turn the shown picture into the wanted one. */

#ifndef VFD_PLAN_H
#define VFD_PLAN_H

#include "../protocol/protocol.h"

/* More dots than this cost more than a full screen on every module. */
#define VFD_MAX_OPS		600
#define VFD_MAX_CANDIDATES	192

/* Dearer than any full screen, and a few of them still fit a u32. */
#define VFD_COST_NEVER		BIT(28)

struct vfd_encoder;
struct vfd_timing;

/**
 * struct vfd_costs - what the planner knows of a module and its link, in microseconds
 * @width: of the glass
 * @height: of the glass
 * @op: each kind of operation without its picture bytes, or VFD_COST_NEVER
 * @byte: one picture byte
 * @awkward: extra for each run of @awkward_byte, or 0
 * @awkward_byte: a picture byte that the link cannot carry
 * @turn: changing between vertical and horizontal bytes
 * @full: the full-screen write
 * @tall: one header serves several vertical strips
 */
struct vfd_costs {
	unsigned int width;
	unsigned int height;
	u32 op[VFD_OP_KINDS];
	u32 byte;
	u32 awkward;
	u8 awkward_byte;
	u32 turn;
	u32 full;
	bool tall;
};

/**
 * struct vfd_plan - operations to carry out in order
 * @count: how many
 * @cost: of them all
 * @ops: the operations
 */
struct vfd_plan {
	unsigned int count;
	u32 cost;
	struct vfd_op ops[VFD_MAX_OPS];
};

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
 * struct vfd_planner - the planner's working memory; only @costs outlasts a call
 * @costs: the module and its link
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
 * @loose: dots that a sweep is to cover; it looks two strips beyond the last
 * @count: of @candidates
 * @candidates: what the search may choose next
 * @areas: the chosen area operations, in order
 * @obvious: how many of them were taken before the search
 * @cross: the chosen writes of the other orientation
 * @base: the writes that cover the rest
 */
struct vfd_planner {
	struct vfd_costs costs;
	const struct vfd_bitmap *wanted;
	bool horizontal;
	unsigned int left;
	unsigned int right;
	u32 work;
	u32 budget;
	struct vfd_bitmap changed;
	struct vfd_bitmap wrong;
	struct vfd_bitmap todo;
	struct vfd_bitmap seeds;
	u64 loose[VFD_MAX_WIDTH + 2 * VFD_STRIP];
	unsigned int count;
	struct vfd_candidate candidates[VFD_MAX_CANDIDATES];
	struct vfd_plan areas;
	unsigned int obvious;
	struct vfd_plan cross;
	struct vfd_plan base;
};

void vfd_costs_measure(struct vfd_costs *costs, struct vfd_encoder *enc,
		       const struct vfd_timing *timing, struct vfd_bitmap *scratch);
u32 vfd_stream_cost(const struct vfd_encoder *enc, const struct vfd_timing *timing);

bool vfd_op_cut(struct vfd_op *op, unsigned int index, unsigned int bytes);
void vfd_plan_rows(struct vfd_plan *plan, const struct vfd_costs *costs, unsigned int y,
		   unsigned int height);
void vfd_plan_update(struct vfd_plan *plan, struct vfd_planner *planner,
		     const struct vfd_bitmap *shown, const struct vfd_bitmap *wanted,
		     bool horizontal);

/* The rest is for the parts of the planner alone. */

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
	if (plan->count < VFD_MAX_OPS) {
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

u32 vfd_write_cost(struct vfd_planner *planner, const struct vfd_op *op);
u32 vfd_sweep(struct vfd_planner *planner, struct vfd_method method, unsigned int left,
	      unsigned int right, struct vfd_plan *plan);
void vfd_take_inverts(struct vfd_planner *planner);
void vfd_find_areas(struct vfd_planner *planner);
u64 vfd_area_mends(const struct vfd_planner *planner, const struct vfd_op *op, unsigned int x);
bool vfd_area_is_safe(const struct vfd_planner *planner, const struct vfd_op *op);
void vfd_propose(struct vfd_planner *planner, const struct vfd_op *op, u32 cost, s32 guess);
void vfd_choose(struct vfd_planner *planner, struct vfd_method base, struct vfd_method cross);
void vfd_load(struct vfd_planner *planner, const struct vfd_bitmap *dots, unsigned int left,
	      unsigned int right);

#endif
