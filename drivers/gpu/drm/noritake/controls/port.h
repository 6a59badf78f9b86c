/* SPDX-License-Identifier: GPL-2.0-only */
/* The two uses of a module's port: a keypad, or general-purpose lines. */

#ifndef VFD_PORT_H
#define VFD_PORT_H

#include <linux/gpio/driver.h>
#include <linux/mutex.h>

struct vfd_device;

/**
 * struct vfd_keypad - the 4x4 key matrix
 * @lock: protects what follows, up to @last; nests inside &vfd_worker.wire
 * @input: the input device while it is registered
 * @scan: the user wants keys
 * @applied: the module has been given @scan
 * @open: someone listens
 * @stale: the module may still hold a press from before anyone listened
 * @down: the key that was last seen down, or 0
 * @last: the last key that was pressed, or 0
 * @irq: the interrupt of /IRQ, or 0
 * @irq_at: when it came, or 0 once it is served; it stays masked meanwhile
 * @unmask_at: when it is to be unmasked, or last was; this and the rest are the worker's
 * @masked: it is served, and waits for @unmask_at
 * @poll_at: when the next poll is due
 */
struct vfd_keypad {
	struct mutex lock; /* see above */
	struct input_dev *input;
	bool scan;
	bool applied;
	bool open;
	bool stale;
	u8 down;
	u8 last;
	int irq;
	atomic64_t irq_at;
	u64 unmask_at;
	bool masked;
	u64 poll_at;
};

/**
 * struct vfd_gpio - the port as a gpiochip; protected by &vfd_worker.wire
 * @chip: the chip
 * @known: the module has @inputs
 * @inputs: a set bit is an input
 * @levels: of the outputs
 */
struct vfd_gpio {
	struct gpio_chip chip;
	bool known;
	u8 inputs;
	u8 levels;
};

int vfd_port_read(struct vfd_device *vfd);

int vfd_keypad_init(struct vfd_device *vfd);
void vfd_keypad_heard(struct vfd_device *vfd, u8 code);
void vfd_keypad_let_go(struct vfd_device *vfd);
void vfd_keypad_set_scan(struct vfd_device *vfd, bool scan);
ssize_t vfd_keypad_show_last(struct vfd_device *vfd, char *buf);
int vfd_keypad_job(struct vfd_device *vfd);

int vfd_gpio_init(struct vfd_device *vfd);
void vfd_gpio_restore(struct vfd_device *vfd, bool direction);

#endif
