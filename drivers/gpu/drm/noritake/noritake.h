/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the core and the bus modules, which only probe, send and receive. */

#ifndef VFD_NORITAKE_H
#define VFD_NORITAKE_H

#include <linux/device.h>
#include <linux/pm.h>
#include <linux/ratelimit.h>
#include <linux/sysfs.h>

#include "config.h"
#include "link/pace.h"

#define VFD_DRIVER_NAME		"noritake-vfd"
#define VFD_VENDOR_PREFIX	"noritake,"

#define VFD_BUS_SPI		VFD_IFACE_SPI
#define VFD_BUS_UART		VFD_IFACE_UART
#define VFD_BUS_I2C		VFD_IFACE_I2C
#define VFD_BUS_PARALLEL	VFD_IFACE_PARALLEL
#define VFD_BUS_SERIAL		(VFD_BUS_SPI | VFD_BUS_UART | VFD_BUS_I2C)

/* Most bytes in one &vfd_bus_ops.send. */
#define VFD_MAX_BURST	256

struct vfd_device;

/**
 * struct vfd_bus_ops - one kind of bus; every function may sleep
 * @type: its VFD_BUS_* flag
 * @setup: applies @config, and fills in the wire's share of it and of @timing
 * @send: sends @count bytes back to back, and returns once the last has arrived
 * @fetch: returns one byte from the module, sending @filler on SPI and taking RS
 *	from it on a parallel bus; a bus without it
 *	calls noritake_vfd_receive() as bytes come
 * @is_busy: optional; the level of MB, where the bus has a line for it
 */
struct vfd_bus_ops {
	unsigned int type;
	int (*setup)(struct vfd_bus *bus, struct vfd_config *config, struct vfd_timing *timing);
	int (*send)(struct vfd_bus *bus, const struct vfd_byte *bytes, unsigned int count);
	int (*fetch)(struct vfd_bus *bus, const struct vfd_byte *filler);
	int (*is_busy)(struct vfd_bus *bus);
};

/**
 * struct vfd_bus - one module's bus, and its device's driver data
 * @dev: the module's device
 * @ops: the kind of bus
 * @model: the module
 * @vfd: the core's state
 * @readable: set by &vfd_bus_ops.setup if the device tree says that reads are wired
 * @silent: set by &vfd_bus_ops.setup if the kernel's messages go to the module
 * @warnings: limits them otherwise
 */
struct vfd_bus {
	struct device *dev;
	const struct vfd_bus_ops *ops;
	const struct vfd_model *model;
	struct vfd_device *vfd;
	bool readable;
	bool silent;
	struct ratelimit_state warnings;
};

/* For trouble on the wire, which may go on for years. */
#define vfd_warn(bus, ...) do {						\
	struct vfd_bus *_bus = (bus);					\
									\
	if (!_bus->silent && __ratelimit(&_bus->warnings))		\
		dev_warn(_bus->dev, __VA_ARGS__);			\
} while (0)

int noritake_vfd_probe(struct vfd_bus *bus, struct device *dev, const struct vfd_bus_ops *ops);
int noritake_vfd_read_u32(struct device *dev, const char *name, u32 *value);
void noritake_vfd_receive(struct vfd_bus *bus, const u8 *bytes, size_t count);

extern const struct attribute_group *noritake_vfd_groups[];
extern const struct dev_pm_ops noritake_vfd_pm_ops;

#endif
