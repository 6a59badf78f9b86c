/* SPDX-License-Identifier: GPL-2.0-only */
/* The module's busy line, MB. */

#ifndef VFD_BUSY_H
#define VFD_BUSY_H

#include <linux/wait.h>

struct gpio_desc;
struct vfd_bus;

/**
 * struct vfd_busy - the busy line; used under &vfd_worker.wire
 * @bus: the module's bus
 * @gpio: the line, or NULL
 * @on_bus: the bus reads the line instead
 * @has_irq: the line's end of a busy time interrupts
 * @ended: set by that interrupt
 * @queue: woken by that interrupt
 * @valid_at: when the line has had time to rise after the last byte
 * @stuck: it stayed high for too long, and has not been low since
 * @timeouts: how often that happened
 */
struct vfd_busy {
	struct vfd_bus *bus;
	struct gpio_desc *gpio;
	bool on_bus;
	bool has_irq;
	bool ended;
	wait_queue_head_t queue;
	u64 valid_at;
	bool stuck;
	unsigned long timeouts;
};

static inline bool vfd_busy_is_wired(const struct vfd_busy *busy)
{
	return busy->gpio || busy->on_bus;
}

int vfd_busy_init(struct vfd_busy *busy, struct vfd_bus *bus);
void vfd_busy_arm(struct vfd_busy *busy, u64 now);
bool vfd_busy_wait_early(struct vfd_busy *busy, u64 deadline);
void vfd_busy_wait_late(struct vfd_busy *busy);

#endif
