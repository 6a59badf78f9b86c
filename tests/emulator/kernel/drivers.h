/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of vfd-emu.ko that main.c registers. Each controller is a bus or
 * GPIO driver that the driver under test uses like real hardware. It gives each
 * byte or edge its real time, and knows no commands.
 */
#ifndef VFD_EMU_DRIVERS_H
#define VFD_EMU_DRIVERS_H

#include <linux/platform_device.h>

#include "module.h"

extern struct platform_driver vfd_emu_gpio_driver;
extern struct platform_driver vfd_emu_spi_driver;
extern struct platform_driver vfd_emu_i2c_driver;
extern struct platform_driver vfd_emu_uart_driver;
extern struct platform_driver vfd_emu_adapter_driver;

/* These register and remove the tty driver, which vfd_emu_adapter_driver needs. */
int vfd_emu_adapter_init(void);
void vfd_emu_adapter_exit(void);

void vfd_emu_debugfs_init(void);
void vfd_emu_debugfs_exit(void);
/* Creates the files of @m. They are removed when its device is unbound. */
int vfd_emu_debugfs_add(struct vfd_emu_module *m);

int vfd_emu_board_init(void);
void vfd_emu_board_exit(void);

#endif
