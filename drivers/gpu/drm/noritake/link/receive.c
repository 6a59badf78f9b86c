// SPDX-License-Identifier: GPL-2.0-only
/* The way back from the module. A UART brings bytes by itself; other buses fetch them. */

#include <linux/export.h>

#include "../device.h"
#include "deadline.h"

/* On top of the wire's time, for the tty layer's workqueue on a busy host. */
#define VFD_REPLY_SLACK_MS	50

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

	for (; count; count--, bytes++) {
		bool unasked;
		u8 key;

		scoped_guard(mutex, &replies->lock) {
			unasked = replies->parser.question == VFD_ASKED_NOTHING;
			key = vfd_parser_feed(&replies->parser, *bytes);
		}

		/* What is fetched was asked for, so it is no news. */
		if (bus->ops->fetch)
			continue;
		if (key)
			vfd_keypad_heard(bus->vfd, key);
		if (unasked && !bus->vfd->link.packet_mode)
			vfd_raw_heard(bus->vfd, *bytes);
	}
	wake_up(&replies->queue);
	if (vfd_model_has(bus->model, VFD_HAS_COMPLAINTS))
		vfd_worker_kick(bus->vfd);
}
EXPORT_SYMBOL_GPL(noritake_vfd_receive);

/* Fetches one byte. On SPI that sends @filler, which runs unless the module is in packet mode. */
int vfd_link_fetch(struct vfd_link *link, const struct vfd_byte *filler)
{
	int ret;

	vfd_link_settle(link);
	ret = link->bus->ops->fetch(link->bus, filler);
	if (link->bus->ops->type != VFD_BUS_I2C && !link->packet_mode) {
		vfd_link_sent(link, filler, 1);
		link->sum += filler->value;
	}

	return ret;
}

/* Gives the parser one more byte, or on SPI as many as a whole command clocks out. */
static int vfd_link_fetch_some(struct vfd_link *link)
{
	const struct vfd_protocol *protocol = link->bus->model->firmware->protocol;
	bool whole = link->bus->ops->type == VFD_BUS_SPI && !link->packet_mode;
	unsigned int i;

	for (i = 0; i < (whole ? ARRAY_SIZE(protocol->nop) : 1); i++) {
		int ret = vfd_link_fetch(link, &protocol->nop[i]);
		u8 byte = ret;

		if (ret < 0)
			return ret;
		noritake_vfd_receive(link->bus, &byte, 1);
	}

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
			ret = vfd_link_fetch_some(link);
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
int vfd_worker_ask(struct vfd_device *vfd, enum vfd_question question, u8 checksum)
{
	struct vfd_replies *replies = &vfd->link.replies;
	int ret;

	scoped_guard(mutex, &replies->lock)
		vfd_parser_ask(&replies->parser, question, checksum);

	ret = vfd_worker_send(vfd);
	if (question != VFD_ASKED_PORT)
		vfd->link.sum = 0;
	if (!ret)
		ret = vfd_link_await(&vfd->link, &replies->parser.answer);

	scoped_guard(mutex, &replies->lock)
		vfd_parser_ask(&replies->parser, VFD_ASKED_NOTHING, 0);

	return ret;
}
