/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the core and the bus modules, which only probe, send and receive. */

#ifndef VFD_BUS_H
#define VFD_BUS_H

#include <linux/pm.h>
#include <linux/sysfs.h>

#include "vfd_config.h"
#include "vfd_pace.h"

#define VFD_DRIVER_NAME	"noritake-vfd"

/* Most bytes in one &vfd_bus_ops.send. */
#define VFD_MAX_BURST	256

struct vfd_device;

/**
 * struct vfd_bus_ops - one kind of bus; every function may sleep
 * @type: its VFD_BUS_* flag
 * @setup: applies @config and fills in the wire's share of @timing
 * @send: sends @count bytes back to back, and returns once the last has arrived
 */
struct vfd_bus_ops {
	unsigned int type;
	int (*setup)(struct vfd_bus *bus, const struct vfd_config *config,
		     struct vfd_timing *timing);
	int (*send)(struct vfd_bus *bus, const struct vfd_byte *bytes, unsigned int count);
};

/**
 * struct vfd_bus - one module's bus, and its device's driver data
 * @dev: the module's device
 * @ops: the kind of bus
 * @model: the module
 * @vfd: the core's state
 */
struct vfd_bus {
	struct device *dev;
	const struct vfd_bus_ops *ops;
	const struct vfd_model *model;
	struct vfd_device *vfd;
};

int noritake_vfd_probe(struct vfd_bus *bus, struct device *dev, const struct vfd_bus_ops *ops);
int noritake_vfd_read_u32(struct device *dev, const char *name, u32 *value);

extern const struct attribute_group *noritake_vfd_groups[];
extern const struct dev_pm_ops noritake_vfd_pm_ops;

#define VFD_OF_MATCH(part, id) \
	{ .compatible = "noritake," part, .data = &noritake_vfd_models[id] }

/* The &struct device_driver of every bus. */
#define VFD_DRIVER(matches) {				\
	.name = VFD_DRIVER_NAME,			\
	.of_match_table = matches,			\
	.dev_groups = noritake_vfd_groups,		\
	.pm = pm_sleep_ptr(&noritake_vfd_pm_ops),	\
}

#endif
