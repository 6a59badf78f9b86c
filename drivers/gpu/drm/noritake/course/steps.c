// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses the next step: from the plan at hand while that will do, or from a new one.
 * Each operation is tried against the mirror first, so a stale plan does no harm.
 */

#include <linux/kernel.h>

#include "parts.h"

/* Each pause leaves a UART idle for a moment, so a lone frame has one in so many bytes. */
#define VFD_CALM_BYTES		24

/* A batch takes no further operation after so long. */
#define VFD_BATCH_US		12000U

/* A write that goes out of turn must be followed by so many times as much in turn. */
#define VFD_FAVOUR_PRICE	10

static const struct vfd_op *next_op(struct vfd_course *course)
{
	const struct vfd_plan *plan = course->plan;

	for (; plan && course->next < plan->count; course->next++)
		if (vfd_mirror_is_served_by(&course->mirror, &plan->ops[course->next]))
			return &plan->ops[course->next];

	return NULL;
}

static bool is_long(const struct vfd_course *course, const struct vfd_op *op)
{
	return vfd_op_is_write(op) &&
	       vfd_strips(op) * vfd_strip_length(op) * course->costs->byte > VFD_PIECE_US;
}

/* @op, or a short one behind it that takes no change of orientation. */
static const struct vfd_op *short_op(const struct vfd_course *course, const struct vfd_op *op)
{
	const struct vfd_op *other, *end = course->plan->ops + course->plan->count;

	for (other = op; other < end; other++) {
		if (other->kind != op->kind && vfd_op_is_write(other) && course->costs->turn)
			break;
		if (!is_long(course, other) && vfd_mirror_is_served_by(&course->mirror, other))
			return other;
	}

	return op;
}

/* Short operations go together, so that they share a burst or a packet. */
static void put_batch(struct vfd_course *course)
{
	const struct vfd_encoder *enc = course->enc;
	const struct vfd_op *op;
	u32 cost = 0, most = min(course->quantum, VFD_BATCH_US);

	while ((op = next_op(course))) {
		if (is_long(course, op) && vfd_course_is_wary(course))
			op = short_op(course, op);
		cost += vfd_course_put(course, vfd_course_piece(course, op));
		if (course->stale || enc->stream.count >= VFD_STREAM_BATCH ||
		    (cost >= most && !enc->dialect.packet_mode))
			return;
	}
}

static bool old_plan_will_do(struct vfd_course *course)
{
	const struct vfd_op *op = next_op(course);
	struct vfd_op piece;

	if (!op)
		return !vfd_mirror_owes(&course->mirror);
	if (!course->stale || course->whole)
		return !course->stale;
	if (course->credit <= 0 || (vfd_course_is_behind(course) && course->left))
		return true;

	/* No plan could begin better. */
	piece = vfd_course_piece(course, op);

	return vfd_mirror_is_noise(&course->mirror, &piece);
}

/*
 * Plans that follow each other may cover the old dots again and again in ever poorer ways.
 * A walk round the screen reaches them all in the time of one screen.
 */
static void put_next_cell(struct vfd_course *course)
{
	const struct vfd_costs *costs = course->costs;
	unsigned int bytes = vfd_piece_bytes(costs, course->enc, true);
	struct vfd_op cell;
	bool serves;

	do {
		course->cell = vfd_screen_piece(costs, bytes, course->cell, &cell) ?
			       course->cell + 1 : 0;
		serves = vfd_mirror_is_served_by(&course->mirror, &cell);
	} while (!serves && course->cell);
	if (!serves)
		return;

	/* No plan could do better in noise, so the walk goes on. */
	if (vfd_mirror_is_noise(&course->mirror, &cell))
		course->left = course->plan->cost;
	cell = costs->banded ? vfd_course_piece(course, &cell) :
			       vfd_first_piece(costs, &course->mirror, cell, bytes);
	vfd_course_put(course, cell);
	course->stale = true;
}

/* If the plan or the wait so far leaves no time for mishaps, and for as long as the plan takes. */
static bool must_walk(const struct vfd_course *course)
{
	return vfd_course_is_behind(course) && course->left &&
	       (course->plan->cost > course->costs->full / 2 ||
		course->mirror.count + 1 >= VFD_DEBTS_PER_SCREEN);
}

/* Fills the empty stream with the next commands, if any. Returns whether it has made a plan. */
bool vfd_course_draw(struct vfd_course *course)
{
	u32 calm = course->hurried ? 0 : course->enc->timing->lead_ns / 1000 * VFD_CALM_BYTES;
	bool planned = false;

	course->quantum = max(calm, VFD_QUANTUM_US);
	if (course->urgent.width) {
		u32 cost = vfd_course_put(course, course->urgent);

		course->favours += cost * VFD_FAVOUR_PRICE;
		course->urgent.width = 0;
	} else if (must_walk(course)) {
		put_next_cell(course);
	} else {
		planned = !old_plan_will_do(course);
		if (planned)
			vfd_course_replan(course);
		if (!course->searching)
			put_batch(course);
	}
	course->hurried = false;

	return planned;
}
