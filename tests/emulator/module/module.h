/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One emulated module: its firmware on the kernel's clock, under one lock, and
 * the list in which buses find it. It knows no bus: what is connected registers
 * a struct vfd_emu_traffic or a struct vfd_emu_pin_watch.
 *
 * A module is brought up to date when someone looks at it. Its timer runs only
 * while something must happen with nobody looking, so that the emulator adds
 * little to the CPU time that tests measure.
 *
 * May use firmware/ and compat/.
 */
#ifndef VFD_EMU_MODULE_H
#define VFD_EMU_MODULE_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "../firmware/emu.h"

/**
 * struct vfd_emu_traffic - bytes that are on their way to a module
 * @run: hands the module all bytes that have ended by the given time
 * @plan: starts what can start now, and returns when the module's timer must fire
 * @notify: optional; called from that timer, without the lock
 * @pending: whether any bytes are left
 */
struct vfd_emu_traffic {
	void (*run)(struct vfd_emu_traffic *traffic, u64 now);
	u64 (*plan)(struct vfd_emu_traffic *traffic, bool watched);
	void (*notify)(struct vfd_emu_traffic *traffic);
	bool pending;
};

/**
 * struct vfd_emu_pin_watch - whoever waits for edges on a module's pins
 * @react: raises the interrupts that are due, and returns when the module's timer must fire
 */
struct vfd_emu_pin_watch {
	u64 (*react)(struct vfd_emu_pin_watch *watch);
};

/**
 * struct vfd_emu_module - one emulated module
 * @dev: the device of its node
 * @label: its name in debugfs and in the log
 * @chip_select: its place on an SPI bus
 * @pin: for each enum emu_pin, its number on the header, or -1
 * @traffic: set by a bus, or NULL
 * @pin_watch: set by a header, or NULL
 * @timer_at: when the timer is to fire, or EMU_NEVER; others only read it
 * @glass_wait: woken when the glass changes
 * @fw: the firmware
 * @trace: the bytes that it was sent
 *
 * The first four are fixed once it is listed, and the rest are under vfd_emu_lock.
 */
struct vfd_emu_module {
	struct device *dev;
	const char *label;
	u32 chip_select;
	int pin[EMU_PINS];

	struct vfd_emu_traffic *traffic;
	struct vfd_emu_pin_watch *pin_watch;
	u64 timer_at;
	wait_queue_head_t glass_wait;
	/* private: */
	struct list_head node;
	struct hrtimer timer;
	u32 changes;			/* of the glass, when its waiters were last woken */
	/* public: */

	struct emu fw;
	struct emu_trace trace;
};

/* Lives as long as @dev is bound. The caller sets @fw up. NULL without memory. */
struct vfd_emu_module *vfd_emu_module_alloc(struct device *dev);

/* Protects every module, header and UART. Pins are shared freely, so one lock is simplest. */
extern spinlock_t vfd_emu_lock;

/* With the lock held: sync before touching a module's firmware, and react afterwards. */
void vfd_emu_sync(struct vfd_emu_module *m);
void vfd_emu_react(struct vfd_emu_module *m);
/* The same, with the locking. */
unsigned long vfd_emu_enter(struct vfd_emu_module *m) __acquires(&vfd_emu_lock);
void vfd_emu_leave(struct vfd_emu_module *m, unsigned long flags) __releases(&vfd_emu_lock);
/* Waits for a timer callback that may be running. */
void vfd_emu_flush_timer(struct vfd_emu_module *m);

/* The link that a node's "interface" names, or a negative error */
int vfd_emu_link_named(const char *name);
/* Lets buses and headers find @m for as long as its device is bound. */
int vfd_emu_list_module(struct vfd_emu_module *m);
/*
 * Finds the modules whose @property points at @dev, and returns their number.
 * A bus or header waits for them all, so no byte or edge comes before its module.
 * A device link makes it and its clients shut down before them too.
 */
int vfd_emu_find_modules(struct device *dev, const char *property,
			 struct vfd_emu_module **found, unsigned int max);
int vfd_emu_find_on_bus(struct device *dev, enum emu_link link,
			struct vfd_emu_module **found, unsigned int max);

#endif
