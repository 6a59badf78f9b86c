// SPDX-License-Identifier: GPL-2.0-only
/* The worker's jobs that bring the glass in line with what is wanted. */

#include "../device.h"

/* With the port in use, no picture command keeps it waiting for longer than this many bytes. */
#define VFD_PIECE_BYTES	72

static void vfd_light_wanted(struct vfd_device *vfd, unsigned int *luminance, bool *power)
{
	guard(mutex)(&vfd->lock);

	*luminance = vfd->wanted.luminance;
	*power = vfd->wanted.power && vfd->wanted.active;
}

/* Sends the wanted luminance, and the wanted power unless @dark. */
int vfd_light_send(struct vfd_device *vfd, bool dark)
{
	struct vfd_glass *glass = &vfd->worker.glass;

	vfd_light_wanted(vfd, &glass->luminance, &glass->power);
	if (dark)
		glass->power = false;
	vfd->model->firmware->protocol->light(&vfd->worker.encoder, glass->luminance, glass->power);

	return vfd_worker_send(vfd);
}

int vfd_light_job(struct vfd_device *vfd)
{
	struct vfd_glass *glass = &vfd->worker.glass;
	unsigned int luminance;
	bool power;

	vfd_light_wanted(vfd, &luminance, &power);
	if (luminance == glass->luminance && power == glass->power)
		return 0;

	return vfd_light_send(vfd, false) ?: VFD_JOB_WORKED;
}

/* Encodes the next operation, or the next piece of it. */
static void vfd_draw_next(struct vfd_device *vfd)
{
	struct vfd_glass *glass = &vfd->worker.glass;
	struct vfd_op op = glass->plan.ops[glass->next_op];

	if (!(vfd->config.keypad || vfd->config.gpio) ||
	    !vfd_op_cut(&op, glass->next_piece++, VFD_PIECE_BYTES)) {
		glass->next_op++;
		glass->next_piece = 0;
	}

	vfd->model->firmware->protocol->draw(&vfd->worker.encoder, &op, &glass->picture);
}

/* Sends the next operations of the plan; short ones together, so that they share a burst. */
int vfd_draw_job(struct vfd_device *vfd)
{
	const struct vfd_protocol *protocol = vfd->model->firmware->protocol;
	struct vfd_encoder *enc = &vfd->worker.encoder;
	struct vfd_glass *glass = &vfd->worker.glass;
	bool last;
	int ret;

	if (glass->next_op == glass->plan.count)
		return 0;

	do {
		vfd_draw_next(vfd);
		last = glass->next_op == glass->plan.count;
	} while (!last && enc->stream.count < VFD_STREAM_BATCH);

	if (last && protocol->show)
		protocol->show(enc);

	ret = vfd_worker_send(vfd);
	if (ret)
		return ret;

	if (last)
		vfd_flip_shown(vfd, glass->serial, vfd_link_idle_at(vfd->link));

	return VFD_JOB_WORKED;
}

/*
 * Plans the way to the newest frame. A plan is never abandoned for a newer one,
 * or a fast client would keep the end of every plan from being sent.
 */
int vfd_frame_job(struct vfd_device *vfd)
{
	struct vfd_worker *worker = &vfd->worker;
	struct vfd_glass *glass = &worker->glass;
	bool full;
	u64 began;

	scoped_guard(mutex, &vfd->lock) {
		const struct vfd_wanted *wanted = &vfd->wanted;
		u64 serial = wanted->paused ? wanted->held_serial : wanted->serial;

		if ((glass->known && glass->serial == serial) ||
		    (wanted->paused && worker->foreign))
			return 0;

		glass->next = wanted->paused ? wanted->held : wanted->picture;
		glass->serial = serial;
		full = wanted->update == VFD_UPDATE_FULL;
	}

	if (worker->foreign && !vfd_bitmap_equal(&glass->picture, &glass->next))
		return vfd_recover_regain_step(vfd) ?: VFD_JOB_WORKED;

	began = ktime_get_ns();
	if (!glass->known || (full && !vfd_bitmap_equal(&glass->picture, &glass->next)))
		vfd_plan_rows(&glass->plan, &worker->planner.costs, 0, vfd->model->height);
	else
		vfd_plan_update(&glass->plan, &worker->planner, &glass->picture, &glass->next,
				worker->encoder.horizontal);
	glass->plan_ns = ktime_get_ns() - began;

	glass->before = glass->picture;
	worker->encoder.before = glass->known && glass->plan.count == 1 ? &glass->before : NULL;
	glass->picture = glass->next;
	glass->known = true;
	glass->next_op = 0;

	if (glass->plan.count)
		glass->frames++;
	else
		vfd_flip_shown(vfd, glass->serial, 0);

	return VFD_JOB_WORKED;
}
