/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver of the vfd-emu,module nodes: makes a module from its properties,
 * and logs its state at suspend and shutdown.
 *
 * May use debugfs/, module/ and firmware/.
 */
#ifndef VFD_EMU_NODE_H
#define VFD_EMU_NODE_H

#include <linux/platform_device.h>

extern struct platform_driver vfd_emu_module_driver;

#endif
