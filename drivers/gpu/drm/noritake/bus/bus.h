/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bus drivers, each of which is a kernel module of its own. A bus driver calls
 * noritake_vfd_probe() from its probe, and after that only serves the link through its
 * &struct vfd_bus_ops. serdev.c and tty.c share those operations in uart.c, which is built into
 * the main kernel module. virtual.c is part of the kernel module of tty.c.
 *
 * This folder may use noritake.h, link/, models/, protocol/ and compat/. No other folder uses it.
 */

#ifndef VFD_BUS_H
#define VFD_BUS_H

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../models/models.h"
#include "../noritake.h"

/* Every bus matches every model, so that a model on the wrong bus gets an error message. */
#define VFD_MODEL(id, ...)	{ .compatible = VFD_VENDOR_PREFIX id }
static const struct of_device_id vfd_of_match[] = VFD_MODEL_TABLE;
#undef VFD_MODEL

/* The &struct device_driver of every bus. */
#define VFD_DRIVER {					\
	.name = VFD_DRIVER_NAME,			\
	.of_match_table = vfd_of_match,			\
	.dev_groups = noritake_vfd_groups,		\
	.pm = pm_sleep_ptr(&noritake_vfd_pm_ops),	\
}

#endif
