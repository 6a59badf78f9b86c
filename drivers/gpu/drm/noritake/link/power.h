/* SPDX-License-Identifier: GPL-2.0-only */
/* The module's supply and /RES, and the start-up time that follows either. */

#ifndef VFD_POWER_H
#define VFD_POWER_H

#include "send.h"

struct regulator;

/**
 * struct vfd_power - the means to restart a module
 * @sender: is held back while the module starts
 * @supply: the module's 5 V, or NULL
 * @reset: /RES, or NULL
 * @reset_us: the longest start-up
 */
struct vfd_power {
	struct vfd_sender *sender;
	struct regulator *supply;
	struct gpio_desc *reset;
	unsigned int reset_us;
};

int vfd_power_init(struct vfd_power *power, struct vfd_sender *sender);
int vfd_power_on(struct vfd_power *power);
void vfd_power_off(struct vfd_power *power);
void vfd_power_pulse_reset(struct vfd_power *power);

#endif
