// SPDX-License-Identifier: GPL-2.0-only
/* Finds out whether the module has heard what was sent, where it can answer. */

#include "../device.h"
#include "../link/link.h"

/* A check takes about five bytes' time, so this many between two keep it under 5%. */
#define VFD_CHECK_BYTES		128

/* Fewer bytes are checked when the link has been quiet, or the first has waited, this long. */
#define VFD_CHECK_QUIET_NS	(100 * NSEC_PER_MSEC)
#define VFD_CHECK_AGE_NS	(250 * NSEC_PER_MSEC)

/* Between two calls to a silent module. The longest and a repaint at 19200 baud fit in 2 s. */
#define VFD_CALL_FIRST_MS	100U
#define VFD_CALL_LAST_MS	1000U

static void vfd_check_put_nop(struct vfd_device *vfd)
{
	const struct vfd_protocol *protocol = vfd->model->firmware->protocol;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(protocol->nop); i++)
		vfd_stream_put(&vfd->worker.encoder.stream, protocol->nop[i]);
}

/* Returns 0 if the module's sum since the last request is ours, and -ENODATA if not. */
static int vfd_check_sum(struct vfd_device *vfd)
{
	struct vfd_encoder *enc = &vfd->worker.encoder;
	struct vfd_check *check = &vfd->worker.check;
	unsigned int nops = 0, i;
	int ret;
	u8 sum;

	do {
		vfd_stream_clear(&enc->stream);
		for (i = 0; i < nops; i++)
			vfd_check_put_nop(vfd);
		vfd->model->firmware->protocol->ask_checksum(enc);
		sum = vfd_link_sum(vfd->link) + vfd_sum(enc->stream.bytes, enc->stream.count);
		nops++;
	} while (!vfd_link_sum_is_telling(vfd->link, sum));

	ret = min(vfd_worker_ask(vfd, VFD_ASKED_CHECKSUM, sum), 0);

	/* A reset clears the module's sum too, and would go unseen if ours were zero. */
	if (!ret && !vfd_link_sum(vfd->link)) {
		vfd_check_put_nop(vfd);
		ret = vfd_worker_send(vfd);
	}

	check->bytes = vfd_link_counters(vfd->link).bytes;
	check->waiting_since = 0;

	return ret;
}

/* Finds out whether replies come: a first request clears the sum, and a second checks it. */
int vfd_check_find_replies(struct vfd_device *vfd)
{
	int ret;

	vfd_link_set_answering(vfd->link, false);
	if (!vfd_link_has_sum(vfd->link)) {
		/* What it has said so far is about the past, or about our own reset. */
		vfd_link_forget_complaints(vfd->link);
		return 0;
	}

	/* Whatever comes first, with a prefix or not, goes by while we wait for an idle line. */
	vfd->model->firmware->protocol->ask_checksum(&vfd->worker.encoder);
	ret = vfd_worker_ask(vfd, VFD_ASKED_CHECKSUM, 0);
	if (ret >= 0 || ret == -ENODATA)
		ret = vfd_check_sum(vfd);

	vfd_link_set_answering(vfd->link, !ret);
	if (!ret) {
		vfd->worker.check.has_answered = true;
		vfd->worker.check.call_ms = VFD_CALL_FIRST_MS;
	}

	return ret == -ENODATA ? 0 : ret;
}

/* Frames still go out meanwhile, since only the wire back may be broken. */
static int vfd_check_call(struct vfd_device *vfd)
{
	struct vfd_check *check = &vfd->worker.check;
	unsigned int position = 0;
	int ret;

	if (!check->has_answered || !vfd_worker_is_due(vfd, check->call_at))
		return 0;

	ret = min(vfd_recover_send_filler(vfd, &position), 0) ?: vfd_check_find_replies(vfd);
	if (vfd_link_is_answering(vfd->link)) {
		vfd_recover_start_over(vfd);
		vfd->worker.recovery.between_commands = true;
	}

	check->call_at = vfd_ms_from_now(check->call_ms);
	check->call_ms = min(2 * check->call_ms, VFD_CALL_LAST_MS);

	return ret ?: VFD_JOB_WORKED;
}

static bool vfd_check_is_due(struct vfd_device *vfd)
{
	struct vfd_check *check = &vfd->worker.check;
	const struct vfd_timing *timing = vfd_link_timing(vfd->link);
	unsigned long bytes = vfd_link_counters(vfd->link).bytes - check->bytes;
	u64 age_ns = max_t(u64, VFD_CHECK_AGE_NS, (u64)VFD_CHECK_BYTES * timing->byte_ns);

	if (!bytes || bytes >= VFD_CHECK_BYTES)
		return bytes;

	if (!check->waiting_since)
		check->waiting_since = ktime_get_ns();

	return vfd_worker_is_due(vfd, min(vfd_link_idle_at(vfd->link) + VFD_CHECK_QUIET_NS,
					  check->waiting_since + age_ns));
}

int vfd_check_job(struct vfd_device *vfd)
{
	struct vfd_glass *glass = &vfd->worker.glass;
	int ret;

	/* A request would end a self-test, and there is no picture to restore. */
	if (vfd->worker.foreign)
		return 0;

	/* Only after a whole frame, or noise on the wire back would keep every frame from it. */
	if (!vfd_link_has_sum(vfd->link))
		return glass->known && glass->next_op == glass->plan.count &&
		       vfd_link_complained(vfd->link) ? -EPROTO : 0;

	if (!vfd_link_is_answering(vfd->link))
		return vfd_check_call(vfd);
	if (!vfd_check_is_due(vfd))
		return 0;

	ret = vfd_check_sum(vfd);
	if (ret == -ENODATA)
		vfd->worker.check.errors++;
	if (!ret)
		vfd->worker.recovery.failures = 0;

	return ret ?: VFD_JOB_WORKED;
}
