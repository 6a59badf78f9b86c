// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends the raw channel's commands. Each goes out whole and between two of the
 * driver's own, so the keypad and sysfs work on and the module stays in step.
 */

#include "../device.h"

/* Finishes the frame that was there at open, and gives the module its power-on modes. */
static int vfd_raw_take_over(struct vfd_raw *raw)
{
	struct vfd_device *vfd = raw->vfd;
	int ret;

	if (vfd->worker.foreign)
		return 0;

	do {
		ret = vfd_draw_job(vfd) ?: vfd_frame_job(vfd);
	} while (ret > 0);
	if (ret)
		return ret;

	WRITE_ONCE(vfd->worker.foreign, true);
	vfd->worker.encoder.protocol->release(&vfd->worker.encoder);

	return vfd_worker_send(vfd);
}

/* Sends the request in the encoder, and returns the answer as a serial port would have it. */
static int vfd_raw_ask(struct vfd_raw *raw)
{
	struct vfd_device *vfd = raw->vfd;
	struct vfd_stream *stream = &vfd->worker.encoder.stream;
	bool checksum = raw->framer.command.flags & VFD_COMMAND_CHECKSUM;
	enum vfd_question question = checksum ? VFD_ASKED_ANY_CHECKSUM : VFD_ASKED_PORT;
	u8 prefix = vfd_link_prefix(vfd->link, question);
	u8 sum = vfd_link_sum(vfd->link) + vfd_sum(stream->bytes, stream->count);
	int answer;

	answer = vfd_worker_ask(vfd, question, 0);
	if (answer < 0)
		return answer == -ENODATA ? 0 : answer;

	if (prefix)
		vfd_raw_heard(vfd, prefix);

	/* The user's sum lacks the driver's own bytes, and has the hex digits. */
	vfd_raw_heard(vfd, checksum ? answer - sum + raw->framer.sum : answer);

	return 0;
}

static int vfd_raw_read_bus(struct vfd_raw *raw, unsigned int flags)
{
	int ret = vfd_link_read_lines(raw->vfd->link, flags & VFD_COMMAND_READ_RS_LOW);

	if (ret >= 0)
		vfd_raw_heard(raw->vfd, ret);

	return min(ret, 0);
}

static int vfd_raw_transmit(struct vfd_raw *raw)
{
	unsigned int flags = raw->framer.command.flags;
	struct vfd_device *vfd = raw->vfd;
	struct vfd_stream *stream = &vfd->worker.encoder.stream;
	int ret;

	if (flags & VFD_COMMAND_READ && raw->framer.dialect.rs_line)
		return vfd_raw_read_bus(raw, flags);

	vfd_framer_encode(&raw->framer, &vfd->worker.encoder);
	if (flags & VFD_COMMAND_REPLY)
		return vfd_raw_ask(raw);

	/* Past vfd_worker_send(), since the framer has allowed for a cursor already. */
	ret = vfd_link_send(vfd->link, stream->bytes, stream->count);
	vfd_stream_clear(stream);
	if (flags & VFD_COMMAND_CLEARS_SUM)
		vfd_link_clear_sum(vfd->link);

	return ret;
}

/* Sends the command that the framer has completed. */
int vfd_raw_send(struct vfd_raw *raw)
{
	unsigned int flags = raw->framer.command.flags;
	struct vfd_device *vfd = raw->vfd;
	int ret = vfd_worker_borrow(vfd);

	if (ret)
		return READ_ONCE(raw->gone) ? -ENODEV : ret;

	if (flags & VFD_COMMAND_REPLY && vfd_link_is_deaf(vfd->link)) {
		vfd_worker_give_back(vfd, 0);
		return -EOPNOTSUPP;
	}

	ret = vfd_raw_take_over(raw) ?: vfd_raw_transmit(raw);
	if (flags & VFD_COMMAND_CLEARS_SUM)
		raw->framer.sum = 0;

	return vfd_worker_give_back(vfd, ret) ? -EIO : 0;
}
