/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver's interface for the bus drivers. The files of this folder read the configuration
 * and build a panel from the layers. Only these files know the whole device, and they may use
 * every folder but bus/.
 */

#ifndef VFD_NORITAKE_H
#define VFD_NORITAKE_H

#include <linux/pm.h>
#include <linux/sysfs.h>

#include "link/link.h"
#include "rules.h"

#define VFD_DRIVER_NAME		"noritake-vfd"
#define VFD_VENDOR_PREFIX	"noritake,"

int noritake_vfd_probe(struct vfd_bus *bus, struct device *dev, const struct vfd_bus_ops *ops);
int noritake_vfd_read_u32(struct device *dev, const char *name, u32 *value);
int noritake_vfd_read_spi_hz(const struct vfd_bus *bus);
void noritake_vfd_receive(struct device *dev, const u8 *bytes, size_t count);

extern const struct attribute_group *noritake_vfd_groups[];
extern const struct dev_pm_ops noritake_vfd_pm_ops;

#endif
