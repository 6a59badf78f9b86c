// SPDX-License-Identifier: GPL-2.0-only
/*
 * The background repaint heals what nobody noticed: it ends any unfinished
 * command, restores the settings and writes the shown picture again. It goes
 * piece by piece between frames, and changes no dot that is right.
 */

#include "../device.h"
#include "../link/link.h"

/* On a screen that never rests, this long passes between two pieces. */
#define VFD_REFRESH_PATIENCE_NS	(100 * NSEC_PER_MSEC)

/* The module has just had all that a round would give it. */
void vfd_refresh_restart(struct vfd_device *vfd)
{
	vfd->worker.refresh.phase = VFD_REFRESH_IDLE;
	vfd->worker.refresh.began_at = ktime_get_ns();
}

static bool vfd_refresh_begin(struct vfd_device *vfd)
{
	struct vfd_refresh *refresh = &vfd->worker.refresh;
	u64 interval = (u64)READ_ONCE(vfd->wanted.refresh_interval) * NSEC_PER_SEC;

	if (!interval || !vfd_worker_is_due(vfd, refresh->began_at + interval))
		return false;

	refresh->phase = VFD_REFRESH_FILLER;
	refresh->position = 0;
	refresh->began_at = ktime_get_ns();

	return true;
}

static int vfd_refresh_end_command(struct vfd_device *vfd)
{
	struct vfd_refresh *refresh = &vfd->worker.refresh;
	int ret;

	if (vfd_link_has_reset(vfd->link) && vfd->config.refresh_reset) {
		vfd_recover_start_over(vfd);
		vfd->worker.recovery.cold = true;
		refresh->rounds++;
		return 0;
	}

	ret = vfd_recover_send_filler(vfd, &refresh->position);
	if (ret)
		return min(ret, 0);

	refresh->phase = VFD_REFRESH_REPAINT;
	refresh->position = 0;

	/* A module that was not there at probe may have been plugged in since. */
	if (!vfd_link_is_answering(vfd->link) && !vfd->worker.check.has_answered)
		ret = vfd_check_find_replies(vfd);

	return ret ?: vfd_recover_restore(vfd);
}

/* Leaves the sending to vfd_draw_job(). */
static void vfd_refresh_plan_rows(struct vfd_device *vfd)
{
	const struct vfd_model *model = vfd->model;
	unsigned int rows = vfd_model_has(model, VFD_HAS_SCREEN_WRITE) ? model->height : VFD_STRIP;
	struct vfd_worker *worker = &vfd->worker;
	struct vfd_refresh *refresh = &worker->refresh;

	vfd_plan_rows(&worker->glass.plan, &worker->planner.costs, refresh->position, rows);
	worker->glass.next_op = 0;
	worker->encoder.before = NULL;

	refresh->position += rows;
	if (refresh->position == model->height) {
		refresh->phase = VFD_REFRESH_IDLE;
		refresh->rounds++;
	}
}

int vfd_refresh_job(struct vfd_device *vfd)
{
	struct vfd_refresh *refresh = &vfd->worker.refresh;
	int ret = 0;

	if (vfd->worker.foreign || (refresh->phase == VFD_REFRESH_IDLE && !vfd_refresh_begin(vfd)))
		return 0;

	if (refresh->phase == VFD_REFRESH_FILLER)
		ret = vfd_refresh_end_command(vfd);
	else
		vfd_refresh_plan_rows(vfd);

	refresh->piece_at = ktime_get_ns();
	refresh->frames = vfd->worker.glass.frames;

	return ret ?: VFD_JOB_WORKED;
}

/* Goes before a waiting frame, but never twice in a row. */
int vfd_starved_refresh_job(struct vfd_device *vfd)
{
	struct vfd_refresh *refresh = &vfd->worker.refresh;

	if (refresh->frames == vfd->worker.glass.frames ||
	    ktime_get_ns() < refresh->piece_at + VFD_REFRESH_PATIENCE_NS)
		return 0;

	return vfd_refresh_job(vfd);
}
