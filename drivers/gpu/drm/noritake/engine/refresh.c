// SPDX-License-Identifier: GPL-2.0-only
/*
 * The background repaint heals what nobody noticed: it ends any unfinished
 * command, restores the settings and writes the shown picture again. It goes
 * piece by piece between frames, and changes no dot that is right.
 */

#include "refresh.h"

/* On a screen that never rests, this long passes between two pieces. */
#define VFD_REFRESH_PATIENCE_NS	(100 * NSEC_PER_MSEC)

/* The module has just had all that a round would give it. */
void vfd_refresh_restart(struct vfd_refresh *refresh)
{
	refresh->phase = VFD_REFRESH_IDLE;
	refresh->began_at = ktime_get_ns();
}

static bool vfd_refresh_begin(struct vfd_refresh *refresh)
{
	u64 interval = (u64)vfd_wanted_settings(refresh->wanted).refresh_interval * NSEC_PER_SEC;

	if (!interval || !vfd_wire_is_due(refresh->wire, refresh->began_at + interval))
		return false;

	refresh->phase = VFD_REFRESH_FILLER;
	refresh->position = 0;
	refresh->began_at = ktime_get_ns();

	return true;
}

static int vfd_refresh_end_command(struct vfd_refresh *refresh)
{
	int ret;

	if (refresh->by_reset) {
		vfd_recovery_start_over(refresh->recovery, VFD_RESTART_COLD);
		refresh->rounds++;
		return 0;
	}

	ret = vfd_wire_send_filler(refresh->wire, &refresh->position);
	if (ret)
		return min(ret, 0);

	refresh->phase = VFD_REFRESH_REPAINT;
	refresh->position = 0;

	/* A module that was not there at probe may have been plugged in since. */
	if (!vfd_link_is_answering(refresh->wire->link) && !refresh->check->has_answered)
		ret = vfd_check_find_replies(refresh->check);

	return ret ?: vfd_recovery_restore(refresh->recovery);
}

/* Leaves the sending to vfd_glass_draw_job(). */
static void vfd_refresh_plan_rows(struct vfd_refresh *refresh)
{
	const struct vfd_model *model = refresh->wire->encoder.model;
	unsigned int rows = vfd_model_has(model, VFD_HAS_SCREEN_WRITE) ? model->height : VFD_STRIP;

	vfd_glass_plan_rows(refresh->glass, refresh->position, rows);

	refresh->position += rows;
	if (refresh->position == model->height) {
		refresh->phase = VFD_REFRESH_IDLE;
		refresh->rounds++;
	}
}

int vfd_refresh_job(struct vfd_refresh *refresh)
{
	int ret = 0;

	if (refresh->phase == VFD_REFRESH_IDLE && !vfd_refresh_begin(refresh))
		return 0;

	if (refresh->phase == VFD_REFRESH_FILLER)
		ret = vfd_refresh_end_command(refresh);
	else
		vfd_refresh_plan_rows(refresh);

	refresh->piece_at = ktime_get_ns();
	refresh->frames = refresh->glass->frames;

	return ret ?: VFD_JOB_WORKED;
}

/* Goes before a waiting frame, but never twice in a row. */
int vfd_refresh_starved_job(struct vfd_refresh *refresh)
{
	if (refresh->frames == refresh->glass->frames ||
	    ktime_get_ns() < refresh->piece_at + VFD_REFRESH_PATIENCE_NS)
		return 0;

	return vfd_refresh_job(refresh);
}
