/* SPDX-License-Identifier: GPL-2.0-only */
/* The device tree's description of one installation. */

#ifndef VFD_CONFIG_H
#define VFD_CONFIG_H

#include "protocol/protocol.h"

struct device;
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
 * @refresh_reset: the background repaint pulses /RES, if that is wired
 * @busy_cts: MB is wired to the UART's CTS
 * @keypad: the port is a keypad
 * @key_irq: /IRQ is wired
 * @follow_held_keys: poll for releases, rather than report one with each press
 * @poll_ms: time between two polls of the keypad
 * @gpio: the port is a gpiochip
 * @port_known: the device tree says that the module has @port_inputs
 * @port_inputs: the port's direction at probe; a set bit is an input
 */
struct vfd_config {
	struct vfd_dialect dialect;
	u32 rotation;
	enum vfd_edge edge;
	bool lsb_first;
	bool refresh_reset;
	bool busy_cts;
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
