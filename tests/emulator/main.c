// SPDX-License-Identifier: GPL-2.0-only
/* Registers the emulator's drivers. */
#include <linux/module.h>

#include "bus/bus.h"
#include "debugfs/debugfs.h"
#include "node/node.h"

/* Modules come first and go last, since the others point at them. */
static struct platform_driver * const drivers[] = {
	&vfd_emu_module_driver,
	&vfd_emu_gpio_driver,
	&vfd_emu_spi_driver,
	&vfd_emu_i2c_driver,
	&vfd_emu_uart_driver,
	&vfd_emu_adapter_driver,
};

static int __init vfd_emu_init(void)
{
	int err = vfd_emu_adapter_init();

	if (err)
		return err;
	vfd_emu_debugfs_init();
	err = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (err) {
		vfd_emu_debugfs_exit();
		vfd_emu_adapter_exit();
	}
	return err;
}
module_init(vfd_emu_init);

static void __exit vfd_emu_exit(void)
{
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	vfd_emu_debugfs_exit();
	vfd_emu_adapter_exit();
}
module_exit(vfd_emu_exit);

MODULE_DESCRIPTION("Emulated Noritake VFD modules and their buses, for tests");
MODULE_LICENSE("GPL");
