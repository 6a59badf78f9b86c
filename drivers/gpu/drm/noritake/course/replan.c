// SPDX-License-Identifier: GPL-2.0-only
/* Makes a new plan, and where it can, finds the link something to do during the search. */

#include <linux/kernel.h>

#include "parts.h"

/* A cheaper draft is refined in less time than an early start could lose. */
#define VFD_HEAD_START_US	8000

/* Encodes a write of the draft that any plan would want, if there is one. */
static bool put_sure_write(struct vfd_course *course)
{
	const struct vfd_op *op = course->plan->ops, *end = op + course->plan->count;
	bool nimble = vfd_is_nimble(course->costs);
	const struct vfd_op *first = NULL;

	for (; op < end; op++) {
		struct vfd_op piece;

		if (!vfd_op_is_write(op))
			continue;
		first = first ?: op;
		if (op->kind != first->kind || !vfd_mirror_is_served_by(&course->mirror, op))
			continue;

		/* On a slow link a poor start in text would lose more than an early one wins. */
		piece = vfd_course_piece(course, op);
		if ((nimble && vfd_mirror_is_text(&course->mirror, &piece)) ||
		    vfd_mirror_is_noise(&course->mirror, &piece)) {
			vfd_plan_omit(course->planner, &piece, vfd_course_put(course, piece));
			return true;
		}
	}

	return false;
}

static bool put_first_area(struct vfd_course *course, bool search)
{
	const struct vfd_op *area = vfd_plan_first_area(course->planner, search);

	if (!area || !vfd_mirror_is_served_by(&course->mirror, area))
		return false;

	vfd_course_put(course, *area);

	return true;
}

/* No write may go before an area. */
static bool put_head(struct vfd_course *course)
{
	if (course->plan->cost < VFD_HEAD_START_US || course->costs->banded)
		return false;
	if (vfd_plan_first_area(course->planner, false))
		return put_first_area(course, false);

	/* Where headers are dear, the plan that wins may be one with no areas after all. */
	return put_sure_write(course) ||
	       (vfd_is_nimble(course->costs) && put_first_area(course, true));
}

/* Turns the draft into the plan. */
void vfd_course_search(struct vfd_course *course)
{
	vfd_plan_refine(course->planner);
	course->credit -= vfd_plan_work(course->planner);
	course->credit = max(course->credit, -VFD_CREDIT_MOST / 8);
	course->left = course->plan->cost;
	course->searching = false;
}

/* Whether a search would find nothing. A part that has just been written does not count. */
static bool is_all_noise(const struct vfd_course *course, bool under_way)
{
	const struct vfd_costs *costs = course->costs;
	unsigned int index, calm = 0;
	struct vfd_op strip;
	bool more = true;

	if (course->plan->cost < costs->full / 4 * 3)
		return false;

	for (index = 0; more; index++) {
		more = vfd_screen_piece(costs, costs->width, index, &strip);
		calm += !vfd_mirror_is_noise(&course->mirror, &strip);
	}

	return calm <= (under_way ? index / 4 : 0);
}

void vfd_course_replan(struct vfd_course *course)
{
	bool under_way = course->plan;

	course->plan = vfd_plan_draft(course->planner, course->mirror.glass, course->mirror.target,
				      course->enc->horizontal);
	if (course->credit <= 0)
		vfd_plan_hurry(course->planner);
	course->next = 0;
	course->left = course->plan->cost;
	course->stale = false;
	if (vfd_course_put_scroll(course) || is_all_noise(course, under_way))
		return;

	course->searching = put_head(course);
	if (!course->searching)
		vfd_course_search(course);
}
