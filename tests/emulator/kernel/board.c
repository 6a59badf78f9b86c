// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes one emulated module from the parameters of vfd-emu.ko. The demo needs
 * this because its guest may be a PC, which has no device tree.
 *
 * The module is on SPI, or behind a serial adapter. None of its other pins is
 * wired.
 */
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string_helpers.h>

#include "drivers.h"

#define KEYS	16

static char *model;
module_param(model, charp, 0444);
MODULE_PARM_DESC(model, "Part number of a module to make without a device tree");

static bool uart;
module_param(uart, bool, 0444);
MODULE_PARM_DESC(uart, "Put that module behind a serial adapter instead of on SPI");

static u32 keymap[KEYS];
static unsigned int keys;
module_param_array(keymap, uint, &keys, 0444);
MODULE_PARM_DESC(keymap, "The linux,keymap of a keypad on that module");

static struct platform_device *module_device, *controller;

static struct platform_device *add_module(void)
{
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING("label", "board"),
		PROPERTY_ENTRY_STRING("model", model),
		PROPERTY_ENTRY_STRING("interface", uart ? "uart" : "spi"),
		PROPERTY_ENTRY_STRING("settings", keys ? "key-scan=1" : ""),
		{ }
	};
	const struct platform_device_info info = {
		.name = "vfd-emu-module",
		.id = PLATFORM_DEVID_NONE,
		.properties = properties,
	};

	return platform_device_register_full(&info);
}

/* Adds the device that the display driver binds to. It is removed with its controller. */
static int add_spi_device(struct spi_controller *host)
{
	static char compatible[sizeof("noritake,") + SPI_NAME_SIZE];
	static struct property_entry properties[3];
	static const struct software_node node = { .name = "board", .properties = properties };
	struct spi_board_info info = { .swnode = &node };

	strscpy(info.modalias, model, sizeof(info.modalias));
	string_lower(info.modalias, info.modalias);
	snprintf(compatible, sizeof(compatible), "noritake,%s", info.modalias);
	properties[0] = PROPERTY_ENTRY_STRING("compatible", (char *)compatible);
	if (keys)
		properties[1] = PROPERTY_ENTRY_U32_ARRAY_LEN("linux,keymap", keymap, keys);

	return spi_new_device(host, &info) ? 0 : -ENODEV;
}

/* The controller is a child of the module's device, and vfd_emu_find_modules() finds it so. */
static int add_controller(void)
{
	controller = platform_device_register_data(&module_device->dev,
						   uart ? "vfd-emu-adapter" : "vfd-emu-spi",
						   PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(controller))
		return PTR_ERR(controller);
	if (!controller->dev.driver)
		return -ENODEV;

	return uart ? 0 : add_spi_device(platform_get_drvdata(controller));
}

void vfd_emu_board_exit(void)
{
	platform_device_unregister(controller);
	platform_device_unregister(module_device);
}

int vfd_emu_board_init(void)
{
	int err;

	if (!model)
		return 0;

	module_device = add_module();
	if (IS_ERR(module_device))
		return PTR_ERR(module_device);

	err = module_device->dev.driver ? add_controller() : -EINVAL;
	if (err)
		vfd_emu_board_exit();
	return err;
}
