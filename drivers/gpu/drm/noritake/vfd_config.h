/* SPDX-License-Identifier: GPL-2.0-only */
/* The device tree's description of one installation. */

#ifndef VFD_CONFIG_H
#define VFD_CONFIG_H

#include "vfd_protocol.h"

struct vfd_bus;

enum vfd_edge {
	VFD_EDGE_UNSET,
	VFD_EDGE_RISING,
	VFD_EDGE_FALLING,
};

/**
 * struct vfd_config - checked device-tree settings; constant after probe
 * @dialect: what the command set needs to know
 * @rotation: degrees counter-clockwise by which the glass is mounted
 * @edge: the clock edge on which the module samples
 * @lsb_first: the module takes bit 0 first
 */
struct vfd_config {
	struct vfd_dialect dialect;
	u32 rotation;
	enum vfd_edge edge;
	bool lsb_first;
};

int vfd_config_read(struct vfd_config *config, const struct vfd_bus *bus);

#endif
