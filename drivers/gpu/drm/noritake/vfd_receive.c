// SPDX-License-Identifier: GPL-2.0-only
/* The way back from the module. A UART brings bytes by itself; other buses fetch them. */

#include <linux/export.h>

#include "vfd.h"
#include "vfd_time.h"

/* On top of the wire's time, for the tty layer's workqueue on a busy host. */
#define VFD_REPLY_SLACK_MS	100

/* A receipt, a prefix, the answer and one to spare. */
#define VFD_REPLY_BYTES		4

/**
 * noritake_vfd_receive() - take bytes that have come from the module
 * @bus: the module's bus
 * @bytes: the bytes
 * @count: how many
 *
 * Context: May sleep. Any time from &vfd_bus_ops.setup on.
 */
void noritake_vfd_receive(struct vfd_bus *bus, const u8 *bytes, size_t count)
{
	struct vfd_replies *replies = &bus->vfd->link.replies;

	while (count--) {
		u8 key;

		scoped_guard(mutex, &replies->lock)
			key = vfd_parser_feed(&replies->parser, *bytes++);
		/* What is fetched was asked for, so it cannot be news of a key. */
		if (key && !bus->ops->fetch)
			vfd_keypad_heard(bus->vfd, key);
	}
	wake_up(&replies->queue);
}
EXPORT_SYMBOL_GPL(noritake_vfd_receive);

/* SPI sends a filler for each byte, which the module executes unless it is in packet mode. */
static int vfd_link_fetch(struct vfd_link *link)
{
	const struct vfd_byte *filler = &link->bus->model->protocol->fetch;
	int ret;
	u8 byte;

	vfd_link_settle(link);
	ret = link->bus->ops->fetch(link->bus, filler->value);
	if (link->bus->ops->type != VFD_BUS_I2C && !link->packet_mode) {
		vfd_link_sent(link, filler, 1);
		link->sum += filler->value;
	}
	if (ret < 0)
		return ret;

	byte = ret;
	noritake_vfd_receive(link->bus, &byte, 1);

	return 0;
}

static int vfd_link_peek(struct vfd_link *link, const int *slot)
{
	guard(mutex)(&link->replies.lock);

	return *slot;
}

/* Returns the parser's answer or receipt at @slot once it has come, or an error. */
int vfd_link_await(struct vfd_link *link, const int *slot)
{
	unsigned int i;
	int ret = 0;

	if (link->bus->ops->fetch) {
		for (i = 0; i < VFD_REPLY_BYTES && !ret && vfd_link_peek(link, slot) < 0; i++)
			ret = vfd_link_fetch(link);
	} else {
		u64 deadline = max(ktime_get_ns(), vfd_pacer_idle_at(&link->pacer)) +
			       (u64)VFD_REPLY_BYTES * link->pacer.timing.byte_ns +
			       VFD_REPLY_SLACK_MS * NSEC_PER_MSEC;

		wait_event_hrtimeout(link->replies.queue, READ_ONCE(*slot) >= 0,
				     vfd_time_left(deadline));
	}
	if (ret)
		return ret;

	ret = vfd_link_peek(link, slot);

	return ret < 0 ? -ENODATA : ret;
}

/* Sends the request that the encoder holds. Returns the answer, or -ENODATA if none came. */
int vfd_worker_ask(struct vfd_device *vfd, enum vfd_question question, int checksum)
{
	struct vfd_replies *replies = &vfd->link.replies;
	int ret;

	scoped_guard(mutex, &replies->lock)
		vfd_parser_ask(&replies->parser, question, checksum);

	ret = vfd_worker_send(vfd);
	if (question == VFD_ASKED_CHECKSUM)
		vfd->link.sum = 0;
	if (!ret)
		ret = vfd_link_await(&vfd->link, &replies->parser.answer);

	scoped_guard(mutex, &replies->lock)
		vfd_parser_ask(&replies->parser, VFD_ASKED_NOTHING, 0);

	return ret;
}
