/* SPDX-License-Identifier: GPL-2.0-only */
/* What virtual.c offers to tty.c. */

#ifndef VFD_VIRTUAL_H
#define VFD_VIRTUAL_H

#include <linux/device.h>

/* A device with this property has no module. The value is the bus to imitate: "spi" or "uart". */
#define VFD_VIRTUAL_PROPERTY	"noritake,virtual"

int vfd_virtual_probe(struct device *dev);

#endif
