// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner: which operations turn the shown picture into the wanted one.
 *
 * A plan is areas, and then writes and single dots. A write carries the wanted
 * picture, so writes may overlap anything and go in any order.
 */

#include <linux/kernel.h>

#include "planner.h"

/* Planning delays the frame too. Instructions that it may take, by the link's time at stake. */
#define VFD_EFFORT_PER_US	24U
#define VFD_EFFORT_LEAST	30000U
#define VFD_EFFORT_MOST		1700000U

/* Cuts @op down to its piece @index, of at most @bytes. Returns whether more pieces follow. */
bool vfd_op_cut(struct vfd_op *op, unsigned int index, unsigned int bytes)
{
	unsigned int across = DIV_ROUND_UP(op->width, bytes);
	unsigned int count = across * DIV_ROUND_UP(op->height, VFD_STRIP);
	unsigned int left = index % across * bytes, top = index / across * VFD_STRIP;

	/* A horizontal write is no longer than the glass is high. */
	if (op->kind != VFD_OP_VERTICAL)
		return false;

	op->x += left;
	op->y += top;
	op->width = min(op->width - left, bytes);
	op->height = min_t(unsigned int, op->height - top, VFD_STRIP);

	return index + 1 < count;
}

/* Writes whole rows, which is right whatever the glass shows. */
const struct vfd_plan *vfd_plan_rows(struct vfd_planner *planner, unsigned int y,
				     unsigned int height)
{
	struct vfd_plan *plan = &planner->best;

	plan->ops[0] = (struct vfd_op){ VFD_OP_VERTICAL, 0, y, planner->costs.width, height };
	plan->count = 1;
	plan->cost = planner->costs.full;

	return plan;
}

static u32 cover(struct vfd_planner *planner, const u64 *dots, struct vfd_method method,
		 struct vfd_plan *plan)
{
	vfd_load(planner, dots, planner->left, planner->right);

	return vfd_sweep(planner, method, planner->left, planner->right, plan);
}

/* Picks the better temper for the orientation of @method, and returns its cost. */
static u32 tune(struct vfd_planner *planner, struct vfd_method *method)
{
	const u64 *dots = planner->changed;
	u32 thrifty = cover(planner, dots, (struct vfd_method){ method->kind }, NULL);
	u32 eager = cover(planner, dots, (struct vfd_method){ method->kind, true }, NULL);

	method->eager = eager < thrifty;

	return min(eager, thrifty);
}

static u32 tall_cost(const struct vfd_costs *costs, const struct vfd_op *op)
{
	return costs->op[op->kind] + DIV_ROUND_UP(op->height, VFD_STRIP) * op->width * costs->byte;
}

static struct vfd_op hull(const struct vfd_op *a, const struct vfd_op *b)
{
	u16 x = min(a->x, b->x), y = min(a->y, b->y);

	return (struct vfd_op){ a->kind, x, y, max(a->x + a->width, b->x + b->width) - x,
				max(a->y + a->height, b->y + b->height) - y };
}

/* Puts vertical writes that lie below each other under one header. */
static void stack_strips(struct vfd_plan *plan, const struct vfd_costs *costs)
{
	/* A sweep goes down, so a write's partner is among the few behind it. */
	const unsigned int reach = 12;
	unsigned int i, j, kept = 0;

	for (i = 0; i < plan->count; i++) {
		struct vfd_op *upper = &plan->ops[i];

		for (j = i + 1; j < min(plan->count, i + reach); j++) {
			struct vfd_op *lower = &plan->ops[j], both;
			s32 gain;

			if (upper->kind != VFD_OP_VERTICAL || lower->kind != VFD_OP_VERTICAL)
				continue;

			both = hull(upper, lower);
			gain = tall_cost(costs, upper) + tall_cost(costs, lower) -
			       tall_cost(costs, &both);
			if (gain > 0) {
				plan->cost -= gain;
				*lower = both;
				upper->kind = VFD_OP_KINDS;
			}
		}
		if (upper->kind != VFD_OP_KINDS)
			plan->ops[kept++] = *upper;
	}
	plan->count = kept;
}

static bool has_writes(const struct vfd_plan *plan)
{
	unsigned int i;

	for (i = 0; i < plan->count; i++)
		if (vfd_op_is_write(&plan->ops[i]))
			return true;

	return false;
}

/* Replaces the best plan if the chosen operations are cheaper. @then turns the module's mode. */
static void offer(struct vfd_planner *planner, const struct vfd_plan *first,
		  const struct vfd_plan *then)
{
	const struct vfd_plan *parts[] = { &planner->areas, first, then };
	u32 cost = has_writes(then) ? planner->costs.turn : 0;
	struct vfd_plan *plan = &planner->best;
	unsigned int i, count = 0;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		cost += parts[i]->cost;
		count += parts[i]->count;
	}
	if (cost >= plan->cost || count > plan->size)
		return;

	plan->cost = cost;
	plan->count = 0;
	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		memcpy(plan->ops + plan->count, parts[i]->ops,
		       parts[i]->count * sizeof(*plan->ops));
		plan->count += parts[i]->count;
	}
}

static u32 budget_for(const struct vfd_planner *planner, u32 cost)
{
	u32 effort = min(cost, VFD_EFFORT_MOST) * VFD_EFFORT_PER_US;

	return min(planner->work + max(effort, VFD_EFFORT_LEAST), VFD_EFFORT_MOST);
}

/* Improves on the sweep @base until the work reaches @budget, and offers the result. */
static void search(struct vfd_planner *planner, struct vfd_method base, struct vfd_method cross,
		   u32 budget)
{
	bool horizontal = base.kind == VFD_OP_HORIZONTAL;

	planner->budget = budget;
	vfd_choose(planner, base, cross);
	cover(planner, planner->todo, base, &planner->base);
	if (planner->costs.tall)
		stack_strips(horizontal ? &planner->cross : &planner->base, &planner->costs);

	if (horizontal == planner->horizontal)
		offer(planner, &planner->base, &planner->cross);
	else
		offer(planner, &planner->cross, &planner->base);
}

/* Starts from the better orientation, with the module's present one as the favourite. */
static void search_writes(struct vfd_planner *planner)
{
	struct vfd_method base = { VFD_OP_VERTICAL }, cross = { VFD_OP_HORIZONTAL };
	u32 base_cost, cross_cost;

	if (planner->horizontal)
		swap(base, cross);
	base_cost = tune(planner, &base);
	cross_cost = tune(planner, &cross) + planner->costs.turn;
	if (cross_cost < base_cost)
		swap(base, cross);

	/* The plain sweep first, since a gain that is priced nearby may be a loss further off. */
	search(planner, base, cross, 0);
	search(planner, base, cross, budget_for(planner, planner->best.cost));
}

/* With detours it depends on both pictures. Other operations may not count on @shown. */
static u32 full_cost(struct vfd_planner *planner, const struct vfd_op *screen,
		     const struct vfd_bitmap *shown)
{
	u32 cost;

	if (!planner->costs.detours)
		return planner->costs.full;

	planner->enc->before = shown;
	cost = vfd_price(planner->enc, *screen, planner->wanted);
	planner->enc->before = NULL;

	return cost;
}

/* Narrows the planner's columns to those that change. Returns false if none does. */
static bool narrow(struct vfd_planner *planner)
{
	unsigned int left = planner->left, right = planner->right;
	const u64 *changed = planner->changed;

	while (left < right && !changed[left])
		left++;
	while (left < right && !changed[right])
		right--;
	planner->left = left;
	planner->right = right;

	return changed[left];
}

static bool compare(struct vfd_planner *planner, const struct vfd_bitmap *shown,
		    const struct vfd_bitmap *wanted)
{
	unsigned int x, width = planner->costs.width;
	u64 *changed = planner->changed;

	planner->wanted = wanted;
	planner->left = 0;
	planner->right = width - 1;
	for (x = 0; x < width; x++)
		changed[x] = shown->column[x] ^ wanted->column[x];

	return narrow(planner);
}

/**
 * vfd_plan_update() - plan the way from one picture to the next
 * @planner: the planner
 * @shown: what the glass shows
 * @wanted: what it should show
 * @horizontal: the module is set to horizontal bytes
 *
 * Return: a way that is never dearer than the full-screen write, and on which no
 * dot changes twice.
 */
const struct vfd_plan *vfd_plan_update(struct vfd_planner *planner, const struct vfd_bitmap *shown,
				       const struct vfd_bitmap *wanted, bool horizontal)
{
	const struct vfd_method dots = { VFD_OP_SET_DOT };
	const struct vfd_costs *costs = &planner->costs;
	struct vfd_plan *plan = &planner->best;

	vfd_plan_clear(plan);
	if (!compare(planner, shown, wanted))
		return plan;

	vfd_plan_rows(planner, 0, costs->height);
	plan->cost = full_cost(planner, plan->ops, shown) + (horizontal ? costs->turn : 0);

	planner->horizontal = horizontal;
	planner->work = 0;
	vfd_plan_clear(&planner->areas);
	vfd_take_inverts(planner);
	planner->obvious = planner->areas.count;

	if (!narrow(planner))
		search(planner, dots, dots, 0);
	else if (!costs->byte)
		search(planner, dots, dots, budget_for(planner, costs->full));
	else
		search_writes(planner);

	return plan;
}
