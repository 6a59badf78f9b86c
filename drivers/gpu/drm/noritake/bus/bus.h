/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One kernel module for each bus. A file probes, calls noritake_vfd_probe() once,
 * and from then on only serves its &struct vfd_bus_ops. The two ways to a UART
 * share theirs in uart.c, which is part of the core's module.
 *
 * It may use the top, link/ for that table, models/ for the matches, protocol/
 * and compat/. Nothing uses it.
 */

#ifndef VFD_BUS_H
#define VFD_BUS_H

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../models/models.h"
#include "../noritake.h"

/* Every bus takes every model, so that a wrong pair gets a message. */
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
