/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kernel side of the emulator: buses and pins in front of the firmware.
 *
 * A module is brought up to date when someone looks at it. Its timer runs only
 * while something must happen with nobody looking, so that the emulator adds
 * little to the CPU time that tests measure.
 */
#ifndef VFD_EMU_H
#define VFD_EMU_H

#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "firmware/emu.h"

#define VFD_EMU_MAX_PINS	256
#define VFD_EMU_MAX_ON_BUS	16
#define VFD_EMU_MAX_ON_HEADER	64

struct vfd_emu_header;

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

struct vfd_emu_module {
	struct list_head node;
	struct device *dev;
	const char *label;
	u32 chip_select;
	int pin[EMU_PINS];		/* on the header, or -1 */

	struct vfd_emu_header *header;
	struct vfd_emu_traffic *traffic;
	struct hrtimer timer;
	u64 timer_at;
	wait_queue_head_t glass_wait;
	/* How much of what the firmware did has been passed on */
	u32 changes, irq_pulses, mb_falls;
	bool mb;

	struct emu fw;
	struct emu_trace trace;
};

/**
 * struct vfd_emu_burst - one SPI or I2C transfer, whose bytes follow without a gap
 * @traffic: what the modules see of it
 * @module: the modules that hear it
 * @modules: how many those are
 * @start: when the first byte starts
 * @byte_ns: the time of each byte
 * @len: the number of bytes
 * @done: how many have been handed over
 * @exchange: hands over byte number @done
 */
struct vfd_emu_burst {
	struct vfd_emu_traffic traffic;
	struct vfd_emu_module **module;
	unsigned int modules;
	u64 start, byte_ns;
	unsigned int len, done;
	void (*exchange)(struct vfd_emu_burst *burst, u64 start, u64 end);
};

/* Protects every module, header and UART. Pins are shared freely, so one lock is simplest. */
extern spinlock_t vfd_emu_lock;

/* With the lock held: sync before touching a module's firmware, and react afterwards. */
void vfd_emu_sync(struct vfd_emu_module *m);
void vfd_emu_react(struct vfd_emu_module *m);
/* The same, with the locking. */
unsigned long vfd_emu_enter(struct vfd_emu_module *m) __acquires(&vfd_emu_lock);
void vfd_emu_leave(struct vfd_emu_module *m, unsigned long flags) __releases(&vfd_emu_lock);
void vfd_emu_flush_timer(struct vfd_emu_module *m);

int vfd_emu_find_modules(struct device *dev, const char *property,
			 struct vfd_emu_module **found, unsigned int max);
int vfd_emu_find_on_bus(struct device *dev, enum emu_link link,
			struct vfd_emu_module **found, unsigned int max);

void vfd_emu_wait_until(u64 time);
void vfd_emu_run_burst(struct vfd_emu_burst *burst);

/* With the lock held: raises the interrupts that are due, and says when to look again. */
u64 vfd_emu_header_react(struct vfd_emu_module *m);

void vfd_emu_debugfs_init(void);
void vfd_emu_debugfs_exit(void);
int vfd_emu_debugfs_add(struct vfd_emu_module *m);

extern struct platform_driver vfd_emu_module_driver;
extern struct platform_driver vfd_emu_gpio_driver;
extern struct platform_driver vfd_emu_spi_driver;
extern struct platform_driver vfd_emu_i2c_driver;
extern struct platform_driver vfd_emu_uart_driver;

#endif
