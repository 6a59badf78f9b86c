// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes new frames, and decides whose turn it is.
 *
 * If every frame made the plan start again, a client that never pauses would keep
 * the end of each plan from being sent. So at short intervals the wrong dots are
 * noted as a debt, and the oldest debt is paid first, but from the newest frame. All
 * debts together are no more than one screen, and no dot waits for more than two.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "parts.h"

/* A change that takes no longer than this goes out of turn: an 8x16 character and a cursor do. */
#define VFD_URGENT_US		14000

/* What may be left to make up for, so that a few characters in a row all do. */
#define VFD_FAVOURS_US		50000

#define VFD_LEAST_PATIENCE_US	100000U

/* Call vfd_course_fini() even if it fails. */
int vfd_course_init(struct vfd_course *course, struct vfd_encoder *enc)
{
	*course = (struct vfd_course){ .enc = enc };

	return vfd_course_renew_planner(course) ?:
	       vfd_mirror_init(&course->mirror, enc->model->width);
}

void vfd_course_fini(struct vfd_course *course)
{
	vfd_planner_destroy(course->planner);
	vfd_mirror_fini(&course->mirror);
}

/* Prices the operations anew. The plan under way is lost. */
int vfd_course_renew_planner(struct vfd_course *course)
{
	const struct vfd_encoder *enc = course->enc;
	struct vfd_planner *planner = vfd_planner_create(enc);

	vfd_course_forget(course);
	if (!planner)
		return -ENOMEM;

	vfd_planner_destroy(course->planner);
	course->planner = planner;
	course->costs = vfd_planner_costs(planner);
	/* A glass with parts of several frames could never be scrolled into the next. */
	course->whole = enc->protocol->show || vfd_model_has(enc->model, VFD_HAS_SCREEN_WRITE) ||
			enc->dialect.forms & VFD_FORM_SCROLL;

	return 0;
}

/* Drops all work. The next frame is a full-screen write. */
void vfd_course_forget(struct vfd_course *course)
{
	course->known = false;
	course->mirror.blind = false;
	course->phase = VFD_PHASE_REST;
	course->spent = 0;
}

/* On a screen that never rests, how long to leave between two pieces of a background repaint. */
u32 vfd_course_patience_us(const struct vfd_course *course)
{
	return max(course->costs->full / 2, VFD_LEAST_PATIENCE_US);
}

/* Whether a new frame can be taken now. */
bool vfd_course_is_open(const struct vfd_course *course)
{
	return !course->mirror.blind && !(course->whole && course->phase == VFD_PHASE_STREAM);
}

static void add_debt(struct vfd_course *course)
{
	vfd_mirror_add_debt(&course->mirror, course->serial, course->enc->model->height);
	course->since_debt = 0;
}

static void set_out(struct vfd_course *course)
{
	if (course->phase == VFD_PHASE_REST) {
		course->credit = VFD_CREDIT_MOST;
		course->favours = 0;
	}
	course->phase = course->phase == VFD_PHASE_REST ? VFD_PHASE_BURST : VFD_PHASE_STREAM;
	course->plan = NULL;
	course->left = 0;
	course->hurried = false;
	course->urgent.width = 0;
}

static void write_screen(struct vfd_course *course)
{
	struct vfd_mirror *mirror = &course->mirror;

	/* A module may write beyond a piece, and what it finds there must be right. */
	if (!course->known)
		vfd_bitmap_copy(mirror->glass, mirror->target);
	course->enc->before = course->known ? mirror->before : NULL;
	course->known = true;
	course->plan = vfd_plan_screen(course->planner);
	course->stale = false;
	course->urgent.width = 0;
	mirror->blind = true;
}

static u32 write_cost(const struct vfd_costs *costs, struct vfd_op write)
{
	if (costs->banded) {
		write = vfd_whole_bands(write);
		return vfd_tall_cost(costs, &write);
	}

	return vfd_strips(&write) * (costs->op[VFD_OP_VERTICAL] + write.width * costs->byte);
}

static bool is_urgent(const struct vfd_course *course, const struct vfd_op *change)
{
	u32 cost = write_cost(course->costs, *change);

	return !course->whole && cost <= VFD_URGENT_US && course->favours < VFD_FAVOURS_US &&
	       (cost < course->left || (course->plan && course->mirror.count > 1));
}

/* A frame that is all in the urgent write adds nothing to a debt for the @last one. */
static void count_in(struct vfd_course *course, u64 last)
{
	struct vfd_debt *newest = &course->mirror.debts[course->mirror.count - 1];

	if (newest->serial == last)
		newest->serial = course->serial;
}

/**
 * vfd_course_aim() - take a new frame
 * @course: must be open
 * @picture: the frame
 * @serial: its number, which is not lower than the last
 * @full: write the whole screen if it differs
 */
void vfd_course_aim(struct vfd_course *course, const struct vfd_bitmap *picture, u64 serial,
		    bool full)
{
	bool idle = !vfd_course_has_work(course), differs;
	u64 last = course->serial;
	struct vfd_op change;

	if (idle)
		set_out(course);
	course->serial = serial;
	change = course->urgent;
	differs = vfd_mirror_aim(&course->mirror, picture, &change);

	if (!course->known || (full && differs)) {
		write_screen(course);
	} else if (differs && is_urgent(course, &change)) {
		course->urgent = change;
		count_in(course, last);
	} else if (differs && !idle) {
		course->stale = true;
		course->hurried = true;
		course->quantum = VFD_QUANTUM_US;
	}

	if (idle || course->phase == VFD_PHASE_BURST || course->mirror.blind) {
		course->mirror.count = 0;
		course->next = 0;
		add_debt(course);
	}
}

static void end_round(struct vfd_course *course)
{
	struct vfd_mirror *mirror = &course->mirror;

	if (course->spent) {
		WRITE_ONCE(course->frames, course->frames + 1);
		if (course->enc->protocol->show)
			course->enc->protocol->show(course->enc);
	}
	course->shown = vfd_mirror_drop_debt(mirror);
	course->phase = course->shown == course->serial ? VFD_PHASE_DONE : VFD_PHASE_STREAM;
	course->spent = 0;
	course->next = 0;
	course->enc->before = mirror->before;
	mirror->blind = false;
}

static bool debt_is_due(const struct vfd_course *course)
{
	const struct vfd_mirror *mirror = &course->mirror;

	if (!mirror->count)
		return course->shown != course->serial;

	return mirror->count < VFD_MAX_DEBTS &&
	       mirror->debts[mirror->count - 1].serial != course->serial &&
	       course->since_debt >= course->costs->full / VFD_DEBTS_PER_SCREEN;
}

/* For when all that was drawn is sent. Returns whether &vfd_course.shown is to be told. */
bool vfd_course_settle(struct vfd_course *course)
{
	bool paid = !course->urgent.width && !vfd_mirror_owes(&course->mirror);

	if (paid)
		end_round(course);
	if (debt_is_due(course))
		add_debt(course);

	return paid;
}

/* For when there is no work, and no frame waits. */
void vfd_course_rest(struct vfd_course *course)
{
	course->phase = VFD_PHASE_REST;
}
