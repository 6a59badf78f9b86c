/* SPDX-License-Identifier: GPL-2.0-only */
/* The device tree's description of one installation. */

#ifndef VFD_CONFIG_H
#define VFD_CONFIG_H

#include "link/link.h"

/**
 * struct vfd_config - checked device-tree settings; constant after probe
 * @wiring: for the link
 * @rotation: degrees counter-clockwise by which the glass is mounted
 * @refresh_reset: the background repaint pulses /RES, if that is wired
 * @keypad: the port is a keypad
 * @key_irq: /IRQ is wired
 * @follow_held_keys: poll for releases, rather than report one with each press
 * @poll_ms: time between two polls of the keypad
 * @gpio: the port is a gpiochip
 * @port_known: the device tree says that the module has @port_inputs
 * @port_inputs: the port's direction at probe; a set bit is an input
 */
struct vfd_config {
	struct vfd_wiring wiring;
	u32 rotation;
	bool refresh_reset;
	bool keypad;
	bool key_irq;
	bool follow_held_keys;
	u32 poll_ms;
	bool gpio;
	bool port_known;
	u32 port_inputs;
};

const struct vfd_model *vfd_config_find_model(struct device *dev);
int vfd_config_read(struct vfd_config *config, const struct vfd_bus *bus);

#endif
