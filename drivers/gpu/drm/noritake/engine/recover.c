// SPDX-License-Identifier: GPL-2.0-only
/* Brings a module into step: at the start, after a resume and after a fault. */

#include "../device.h"
#include "../link/link.h"

#define VFD_FILLER_PIECE	16

/* The pauses double up to 800 ms, and after half a minute of that grow to 6.4 s. */
#define VFD_RETRY_FIRST_MS	50U
#define VFD_RETRY_DOUBLINGS	4U
#define VFD_RETRY_HOPELESS	40U
#define VFD_RETRY_HOPELESS_MS	6400U

/* On this attempt /RES is pulsed, and a module that stays silent is drawn on all the same. */
#define VFD_LAST_RESORT		3

/* A fault this long after the last recovery is a new one. */
#define VFD_CALM_NS		(1500 * NSEC_PER_MSEC)

/*
 * Sends the next piece of the filler run. Returns 1 while more is to come, 0
 * after the last piece, or an error.
 */
int vfd_recover_send_filler(struct vfd_device *vfd, unsigned int *position)
{
	struct vfd_encoder *enc = &vfd->worker.encoder;
	bool more;

	if (!*position) {
		int ret = vfd_link_end_packet(vfd->link);

		if (ret)
			return ret;
	}

	do {
		more = vfd->model->firmware->protocol->filler(enc, (*position)++);
	} while (more && enc->stream.count < VFD_FILLER_PIECE);

	return vfd_worker_send(vfd) ?: more;
}

/* Sends the modes and the light again, whatever the module is thought to have. */
int vfd_recover_restore(struct vfd_device *vfd)
{
	vfd->model->firmware->protocol->setup(&vfd->worker.encoder);
	vfd_gpio_restore(vfd, !vfd->worker.recovery.in_step);

	return vfd_light_send(vfd, !vfd->worker.running);
}

static int vfd_recover_end_command(struct vfd_device *vfd)
{
	struct vfd_recovery *recovery = &vfd->worker.recovery;
	unsigned int position = recovery->between_commands ? VFD_LAST_FILLER : 0;
	int ret;

	/* At first, fillers spare the user the blink and the start-up time. */
	if (vfd_link_has_reset(vfd->link) && (recovery->cold || recovery->failures >= VFD_LAST_RESORT)) {
		vfd_link_pulse_reset(vfd->link);
		return 0;
	}

	/* The raw channel sends only whole commands. */
	for (ret = !recovery->in_step; ret > 0; )
		ret = vfd_recover_send_filler(vfd, &position);

	if (ret || !(recovery->cold || vfd->worker.foreign))
		return ret;

	vfd->model->firmware->protocol->reset(&vfd->worker.encoder);

	return vfd_worker_send(vfd);
}

static int vfd_recover_lock(struct vfd_device *vfd)
{
	const struct vfd_protocol *protocol = vfd->model->firmware->protocol;

	if (!protocol->lock || vfd->worker.recovery.lock_sent)
		return 0;

	vfd->worker.recovery.lock_sent = true;
	protocol->lock(&vfd->worker.encoder);

	return vfd_worker_send(vfd);
}

static int vfd_recover_find_replies(struct vfd_device *vfd)
{
	int ret = vfd_check_find_replies(vfd);

	if (ret || vfd_link_is_answering(vfd->link))
		return ret;

	if (vfd->worker.check.has_answered) {
		if (vfd->worker.recovery.failures < VFD_LAST_RESORT)
			return -ENODATA;
		vfd_link_warn(vfd->link, "the module has stopped answering: check its supply and cable\n");
	} else if (vfd->config.keypad) {
		vfd_link_warn(vfd->link, "no keys, since no reply comes: check SOUT or TXD\n");
	}

	return 0;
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
	vfd_link_set_answering(vfd->link, false);

	/* The modes go out after the checksum is cleared, so that the next check covers them. */
	ret = vfd_recover_end_command(vfd) ?: vfd_recover_find_replies(vfd) ?:
	      vfd_recover_restore(vfd) ?: vfd_recover_lock(vfd);
	if (ret)
		return ret;

	worker->recovery.in_step = true;
	worker->recovery.cold = false;
	WRITE_ONCE(worker->foreign, false);
	worker->recovery.regained_at = ktime_get_ns();
	vfd_refresh_restart(vfd);

	return 0;
}

int vfd_recover_job(struct vfd_device *vfd)
{
	if (!vfd_worker_is_due(vfd, vfd->worker.recovery.retry_at))
		return 0;

	return vfd_recover_regain_step(vfd) ?: VFD_JOB_WORKED;
}

/* Has the worker regain step at once, with nothing held against the module. */
void vfd_recover_start_over(struct vfd_device *vfd)
{
	struct vfd_recovery *recovery = &vfd->worker.recovery;

	recovery->in_step = false;
	recovery->between_commands = false;
	recovery->failures = 0;
	recovery->retry_at = 0;
}

static void vfd_recover_report(struct vfd_device *vfd, int error)
{
	struct vfd_link *link = vfd->link;

	if (error == -ENODATA || error == -EBADMSG)
		vfd_link_warn(link, "bytes were lost, repainting: check for noise, or lower the speed\n");
	else if (error == -EPROTO)
		vfd_link_warn(link, "the module reports an error or a reset: check supply, rate and parity\n");
	else
		vfd_link_warn(link, "bus error %pe, retrying: check the cable\n", ERR_PTR(error));
}

/* The first retry comes at once, and later ones back off. */
void vfd_recover_fault(struct vfd_device *vfd, int error)
{
	struct vfd_recovery *recovery = &vfd->worker.recovery;
	unsigned int pause_ms = 0;

	if (recovery->in_step && ktime_get_ns() > recovery->regained_at + VFD_CALM_NS)
		recovery->failures = 0;

	if (!recovery->failures)
		vfd_recover_report(vfd, error);
	else if (recovery->failures < VFD_RETRY_HOPELESS)
		pause_ms = VFD_RETRY_FIRST_MS << min(recovery->failures - 1, VFD_RETRY_DOUBLINGS);
	else
		pause_ms = VFD_RETRY_HOPELESS_MS;

	recovery->in_step = false;
	recovery->between_commands = false;
	recovery->retry_at = vfd_ms_from_now(pause_ms);
	recovery->failures = min(recovery->failures + 1, VFD_RETRY_HOPELESS);
	recovery->recoveries++;
}
