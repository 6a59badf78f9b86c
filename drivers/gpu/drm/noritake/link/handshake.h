/* SPDX-License-Identifier: GPL-2.0-only */
/* The module's busy line, MB. */

#ifndef VFD_HANDSHAKE_H
#define VFD_HANDSHAKE_H

#include <linux/wait.h>

#include "bus_ops.h"

struct gpio_desc;

/**
 * struct vfd_handshake - the busy line
 * @bus: the module's bus
 * @gpio: the line, or NULL
 * @on_bus: the bus reads the line instead
 * @has_irq: the line's end of a busy time interrupts
 * @ended: set by that interrupt
 * @queue: woken by that interrupt
 * @rise_ns: by when it has risen after a byte
 * @valid_at: when the line has had time to rise after the last byte
 * @stuck: it stayed high for too long, and has not been low with the module at rest since
 * @timeouts: how often that happened
 */
struct vfd_handshake {
	struct vfd_bus *bus;
	struct gpio_desc *gpio;
	bool on_bus;
	bool has_irq;
	bool ended;
	wait_queue_head_t queue;
	u32 rise_ns;
	u64 valid_at;
	bool stuck;
	unsigned long timeouts;
};

static inline bool vfd_handshake_is_wired(const struct vfd_handshake *mb)
{
	return mb->gpio || mb->on_bus;
}

int vfd_handshake_init(struct vfd_handshake *mb, struct vfd_bus *bus, bool on_bus);
bool vfd_handshake_arm(struct vfd_handshake *mb, u64 time);
bool vfd_handshake_is_high(struct vfd_handshake *mb);
bool vfd_handshake_wait_early(struct vfd_handshake *mb, u64 deadline);
void vfd_handshake_wait_late(struct vfd_handshake *mb, u32 more_us);

#endif
