// SPDX-License-Identifier: GPL-2.0-only
/* Brings a module into step: at the start, after a resume and after a fault. */

#include "vfd.h"
#include "vfd_time.h"

#define VFD_FILLER_PIECE	16

#define VFD_RETRY_FIRST_MS	50U
#define VFD_RETRY_DOUBLINGS	5U

/*
 * Sends the next piece of the filler run. Returns 1 while more is to come, 0
 * after the last piece, or an error.
 */
int vfd_recover_send_filler(struct vfd_device *vfd, unsigned int *position)
{
	struct vfd_encoder *enc = &vfd->worker.encoder;
	bool more;

	if (vfd->link.packet_mode && !*position) {
		int ret = vfd_packet_flush(&vfd->link);

		if (ret)
			return ret;
	}

	do {
		more = vfd->model->protocol->filler(enc, (*position)++);
	} while (more && enc->stream.count < VFD_FILLER_PIECE);

	return vfd_worker_send(vfd) ?: more;
}

/* Sends the modes and the light again, whatever the module is thought to have. */
int vfd_recover_restore(struct vfd_device *vfd)
{
	vfd->model->protocol->setup(&vfd->worker.encoder);
	vfd_gpio_restore(vfd, !vfd->worker.recovery.in_step);

	return vfd_light_send(vfd, !vfd->worker.running);
}

static int vfd_recover_end_command(struct vfd_device *vfd)
{
	struct vfd_recovery *recovery = &vfd->worker.recovery;
	unsigned int position = 0;
	int ret;

	/* After a first fault, fillers spare the user the blink and the start-up time. */
	if (vfd->link.reset && (recovery->cold || recovery->failures > 1)) {
		vfd_link_pulse_reset(&vfd->link);
		return 0;
	}

	do {
		ret = vfd_recover_send_filler(vfd, &position);
	} while (ret > 0);

	if (!ret && recovery->cold)
		vfd->model->protocol->reset(&vfd->worker.encoder);

	return ret;
}

static int vfd_recover_lock(struct vfd_device *vfd)
{
	const struct vfd_protocol *protocol = vfd->model->protocol;

	if (!protocol->lock || vfd->worker.recovery.lock_sent)
		return 0;

	vfd->worker.recovery.lock_sent = true;
	protocol->lock(&vfd->worker.encoder);

	return vfd_worker_send(vfd);
}

/* On success the next frame is a full-screen write. */
int vfd_recover_regain_step(struct vfd_device *vfd)
{
	struct vfd_worker *worker = &vfd->worker;
	int ret;

	worker->glass.known = false;
	worker->glass.plan.count = 0;
	worker->glass.next_op = 0;
	worker->glass.next_piece = 0;
	vfd->link.replies.wired = false;

	ret = vfd_recover_end_command(vfd) ?: vfd_recover_restore(vfd) ?:
	      vfd_check_find_replies(vfd) ?: vfd_recover_lock(vfd);
	if (ret)
		return ret;

	worker->recovery.in_step = true;
	worker->recovery.cold = false;
	vfd_refresh_restart(vfd);

	return 0;
}

int vfd_recover_job(struct vfd_device *vfd)
{
	if (!vfd_worker_is_due(vfd, vfd->worker.recovery.retry_at))
		return 0;

	return vfd_recover_regain_step(vfd) ?: VFD_JOB_WORKED;
}

/* The first retry comes at once, and later ones back off. */
void vfd_recover_fault(struct vfd_device *vfd, int error)
{
	struct vfd_recovery *recovery = &vfd->worker.recovery;
	unsigned int pause_ms = 0;

	if (recovery->failures)
		pause_ms = VFD_RETRY_FIRST_MS << min(recovery->failures - 1, VFD_RETRY_DOUBLINGS);
	else
		vfd_warn(vfd->link.bus, "bus error %pe, retrying\n", ERR_PTR(error));

	recovery->in_step = false;
	recovery->retry_at = vfd_ms_from_now(pause_ms);
	recovery->failures++;
	recovery->recoveries++;
}
