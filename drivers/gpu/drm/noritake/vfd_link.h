/* SPDX-License-Identifier: GPL-2.0-only */
/* The link owns the wire: supply, reset line, busy line and pacing. */

#ifndef VFD_LINK_H
#define VFD_LINK_H

#include "vfd_bus.h"
#include "vfd_busy.h"

struct regulator;

/**
 * struct vfd_link - the wire to one module; used under &vfd_worker.wire
 * @bus: carries the bytes
 * @supply: the module's 5 V, or NULL
 * @reset: /RES, or NULL
 * @busy: MB
 * @pacer: the module's progress by its datasheet
 * @bytes: bytes sent
 */
struct vfd_link {
	struct vfd_bus *bus;
	struct regulator *supply;
	struct gpio_desc *reset;
	struct vfd_busy busy;
	struct vfd_pacer pacer;
	unsigned long bytes;
};

int vfd_link_init(struct vfd_link *link, struct vfd_bus *bus, const struct vfd_config *config);
int vfd_link_power_on(struct vfd_link *link);
void vfd_link_power_off(struct vfd_link *link);
void vfd_link_pulse_reset(struct vfd_link *link);
int vfd_link_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count);
void vfd_link_settle(struct vfd_link *link);

#endif
