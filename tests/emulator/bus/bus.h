/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The host's side of the wires. Each file is one controller that the driver
 * under test sees, and gives each byte or edge its real time. None knows
 * another, or any command.
 *
 * May use module/, firmware/ and compat/.
 */
#ifndef VFD_EMU_BUS_H
#define VFD_EMU_BUS_H

#include <linux/platform_device.h>

extern struct platform_driver vfd_emu_gpio_driver;
extern struct platform_driver vfd_emu_spi_driver;
extern struct platform_driver vfd_emu_i2c_driver;
extern struct platform_driver vfd_emu_uart_driver;
extern struct platform_driver vfd_emu_adapter_driver;

/* The tty driver, which must be there while the adapter's platform driver is */
int vfd_emu_adapter_init(void);
void vfd_emu_adapter_exit(void);

#endif
