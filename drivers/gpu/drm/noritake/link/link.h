/* SPDX-License-Identifier: GPL-2.0-only */
/* The link owns the wire: supply, reset line, busy line and pacing. */

#ifndef VFD_LINK_H
#define VFD_LINK_H

#include <linux/mutex.h>

#include "../noritake.h"
#include "handshake.h"
#include "reply.h"

struct regulator;

/**
 * struct vfd_replies - the way back from the module
 * @lock: protects @parser; nests inside &vfd_worker.wire
 * @parser: sorts the bytes
 * @queue: woken when some have come
 * @wired: the module has been heard to answer; under &vfd_worker.wire
 */
struct vfd_replies {
	struct mutex lock; /* see above */
	struct vfd_parser parser;
	wait_queue_head_t queue;
	bool wired;
};

/**
 * struct vfd_link - the wire to one module; used under &vfd_worker.wire
 * @bus: carries the bytes
 * @supply: the module's 5 V, or NULL
 * @reset: /RES, or NULL
 * @busy: MB
 * @pacer: the module's progress by its datasheet
 * @wake_ns: a low estimate of how late a sleep ends
 * @replies: the way back
 * @packet_mode: bytes go in packets
 * @sum: what the module's checksum should be
 * @bytes: bytes sent
 * @resends: packets sent again
 */
struct vfd_link {
	struct vfd_bus *bus;
	struct regulator *supply;
	struct gpio_desc *reset;
	struct vfd_busy busy;
	struct vfd_pacer pacer;
	u32 wake_ns;
	struct vfd_replies replies;
	bool packet_mode;
	u8 sum;
	unsigned long bytes;
	unsigned long resends;
};

int vfd_link_init(struct vfd_link *link, struct vfd_bus *bus, struct vfd_config *config);
int vfd_link_power_on(struct vfd_link *link);
void vfd_link_power_off(struct vfd_link *link);
void vfd_link_pulse_reset(struct vfd_link *link);
int vfd_link_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count);
void vfd_link_settle(struct vfd_link *link);
int vfd_link_fetch(struct vfd_link *link, const struct vfd_byte *filler);
int vfd_link_await(struct vfd_link *link, const int *slot);

/* For the parts of the link alone. */
int vfd_link_transmit(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count);
void vfd_link_sent(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count);
int vfd_packet_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count);
int vfd_packet_flush(struct vfd_link *link);

#endif
