// SPDX-License-Identifier: GPL-2.0-only
/* Asks a module whether it has heard what was sent. */

#include "vfd.h"

static u8 vfd_stream_sum(const struct vfd_stream *stream)
{
	unsigned int i;
	u8 sum = 0;

	for (i = 0; i < stream->count; i++)
		sum += stream->bytes[i].value;

	return sum;
}

/* Returns 0 if the module's sum since the last request is ours, and -ENODATA if not. */
static int vfd_check_sum(struct vfd_device *vfd)
{
	const struct vfd_protocol *protocol = vfd->model->protocol;
	struct vfd_encoder *enc = &vfd->worker.encoder;
	unsigned int fillers = 0, i;
	u8 sum;

	do {
		vfd_stream_clear(&enc->stream);
		for (i = 0; i < fillers; i++)
			vfd_stream_put(&enc->stream, protocol->fetch);
		protocol->ask_checksum(enc);
		sum = vfd->link.sum + vfd_stream_sum(&enc->stream);
		fillers++;
	} while (!vfd_checksum_is_telling(sum));

	return min(vfd_worker_ask(vfd, VFD_ASKED_CHECKSUM, sum), 0);
}

/* Finds out whether replies are wired: a first request clears the sum, and a second checks it. */
int vfd_check_find_replies(struct vfd_device *vfd)
{
	const struct vfd_protocol *protocol = vfd->model->protocol;
	int ret;

	vfd->link.replies.wired = vfd->link.bus->readable;
	if (!protocol->ask_checksum || vfd->link.bus->ops->type == VFD_BUS_PARALLEL)
		return 0;

	protocol->ask_checksum(&vfd->worker.encoder);
	ret = vfd_worker_ask(vfd, VFD_ASKED_CHECKSUM, VFD_ANY_CHECKSUM);
	if (ret >= 0)
		ret = vfd_check_sum(vfd);

	vfd->link.replies.wired = !ret;
	if (ret == -ENODATA && vfd->config.keypad)
		vfd_warn(vfd->link.bus, "no keys, since no reply comes: check SOUT or TXD\n");

	return ret == -ENODATA ? 0 : ret;
}
