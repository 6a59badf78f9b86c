// SPDX-License-Identifier: GPL-2.0-only
/* A GU144x16D on a parallel bus, described by software properties and no device tree. */

#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#define HEADER		"nodeless-gpio"
#define DATA_LINES	8

static struct gpiod_lookup_table lines = {
	.dev_id = "noritake-vfd",
	.table = {
		[DATA_LINES] = GPIO_LOOKUP(HEADER, DATA_LINES, "enable", GPIO_ACTIVE_HIGH),
		{ }
	},
};

static const struct property_entry properties[] = {
	PROPERTY_ENTRY_STRING("compatible", "noritake,gu144x16d-k610a8"),
	PROPERTY_ENTRY_U32("rotation", 180),
	{ }
};

static int __init nodeless_init(void)
{
	const struct platform_device_info info = {
		.name = lines.dev_id,
		.id = PLATFORM_DEVID_NONE,
		.properties = properties,
	};
	unsigned int i;

	for (i = 0; i < DATA_LINES; i++)
		lines.table[i] = GPIO_LOOKUP_IDX(HEADER, i, "data", i, GPIO_ACTIVE_HIGH);
	gpiod_add_lookup_table(&lines);

	return PTR_ERR_OR_ZERO(platform_device_register_full(&info));
}
module_init(nodeless_init);

MODULE_DESCRIPTION("A Noritake VFD module with no device-tree node");
MODULE_LICENSE("GPL");
