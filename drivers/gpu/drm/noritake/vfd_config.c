// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks the device tree. */

#include <linux/device.h>
#include <linux/property.h>

#include "vfd_bus.h"
#include "vfd_config.h"

/* Properties that only some modules or buses can honour. Zero allows all. */
static const struct vfd_restriction {
	const char *property;
	unsigned int features;
	unsigned int buses;
} vfd_restrictions[] = {
	{ "busy-gpios", VFD_HAS_BUSY_LINE },
	{ "noritake,clock-edge", 0, VFD_BUS_SPI },
	{ "noritake,column-order", VFD_HAS_SCREEN_WRITE },
	{ "noritake,lsb-first", VFD_HAS_BUTTON, VFD_BUS_SPI },
	{ "noritake,strip-writes", VFD_HAS_AREA_WRITE },
};

static int vfd_config_check(const struct vfd_bus *bus)
{
	const struct vfd_model *model = bus->model;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(vfd_restrictions); i++) {
		const struct vfd_restriction *rule = &vfd_restrictions[i];

		if (!device_property_present(bus->dev, rule->property))
			continue;
		if (rule->features && !(rule->features & model->features))
			return dev_err_probe(bus->dev, -EINVAL, "%s does not apply to the %s\n",
					     rule->property, model->name);
		if (rule->buses && !(rule->buses & bus->ops->type))
			return dev_err_probe(bus->dev, -EINVAL, "%s does not apply to this bus\n",
					     rule->property);
	}

	return 0;
}

/**
 * noritake_vfd_read_u32() - read an optional property of one cell
 * @dev: the module's device
 * @name: the property
 * @value: keeps its value when the property is absent
 *
 * Return: 0, or -EINVAL with a message if the property is not one cell.
 */
int noritake_vfd_read_u32(struct device *dev, const char *name, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;
	if (device_property_count_u32(dev, name) != 1)
		return dev_err_probe(dev, -EINVAL, "%s must be one number\n", name);

	return device_property_read_u32(dev, name, value);
}
EXPORT_SYMBOL_GPL(noritake_vfd_read_u32);

static int vfd_config_read_edge(struct vfd_config *config, struct device *dev)
{
	const char *name = "noritake,clock-edge";

	if (!device_property_present(dev, name))
		config->edge = VFD_EDGE_UNSET;
	else if (!device_property_match_string(dev, name, "rising"))
		config->edge = VFD_EDGE_RISING;
	else if (!device_property_match_string(dev, name, "falling"))
		config->edge = VFD_EDGE_FALLING;
	else
		return dev_err_probe(dev, -EINVAL, "%s must be \"rising\" or \"falling\"\n", name);

	return 0;
}

int vfd_config_read(struct vfd_config *config, const struct vfd_bus *bus)
{
	struct device *dev = bus->dev;
	int ret;

	ret = vfd_config_check(bus);
	if (ret)
		return ret;

	ret = noritake_vfd_read_u32(dev, "rotation", &config->rotation);
	if (ret)
		return ret;
	if (config->rotation % 90 || config->rotation > 270)
		return dev_err_probe(dev, -EINVAL, "rotation must be 0, 90, 180 or 270, not %u\n",
				     config->rotation);

	config->lsb_first = device_property_present(dev, "noritake,lsb-first");
	config->dialect.strip_writes = device_property_present(dev, "noritake,strip-writes");
	config->dialect.column_order = device_property_present(dev, "noritake,column-order");

	return vfd_config_read_edge(config, dev);
}
