// SPDX-License-Identifier: GPL-2.0-only
/* The list of modules, in which buses and headers find theirs. */
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/string.h>

#include "module.h"

static LIST_HEAD(modules);
static DEFINE_MUTEX(modules_lock);	/* protects the list */

static const char * const link_names[] = {
	[EMU_SPI] = "spi", [EMU_UART] = "uart", [EMU_I2C] = "i2c", [EMU_PARALLEL] = "parallel",
};

int vfd_emu_link_named(const char *name)
{
	return match_string(link_names, ARRAY_SIZE(link_names), name);
}

static void unlist(void *data)
{
	struct vfd_emu_module *m = data;

	mutex_lock(&modules_lock);
	list_del(&m->node);
	mutex_unlock(&modules_lock);
}

int vfd_emu_list_module(struct vfd_emu_module *m)
{
	int err = devm_add_action(m->dev, unlist, m);

	if (err)
		return err;
	mutex_lock(&modules_lock);
	list_add_tail(&m->node, &modules);
	mutex_unlock(&modules_lock);
	return 0;
}

static struct vfd_emu_module *module_of_node(const struct device_node *np)
{
	struct vfd_emu_module *m, *found = NULL;

	mutex_lock(&modules_lock);
	list_for_each_entry(m, &modules, node)
		if (m->dev->of_node == np)
			found = m;
	mutex_unlock(&modules_lock);
	return found;
}

int vfd_emu_find_modules(struct device *dev, const char *property,
			 struct vfd_emu_module **found, unsigned int max)
{
	struct device_node *np;
	unsigned int count = 0;

	for_each_compatible_node(np, NULL, "vfd-emu,module") {
		struct device_node *target = of_parse_phandle(np, property, 0);
		struct vfd_emu_module *m = module_of_node(np);
		int err = 0;

		of_node_put(target);
		if (target != dev->of_node || !of_device_is_available(np))
			continue;
		if (!m)
			err = dev_err_probe(dev, -EPROBE_DEFER, "waiting for %pOF\n", np);
		else if (count == max)
			err = dev_err_probe(dev, -EINVAL, "more than %u modules\n", max);
		else if (!device_link_add(dev, m->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
			err = dev_err_probe(dev, -EINVAL, "no device link to %pOF\n", np);
		if (err) {
			of_node_put(np);
			return err;
		}
		found[count++] = m;
	}
	return count;
}

int vfd_emu_find_on_bus(struct device *dev, enum emu_link link,
			struct vfd_emu_module **found, unsigned int max)
{
	int count = vfd_emu_find_modules(dev, "bus", found, max);
	int i;

	for (i = 0; i < count; i++)
		if (emu_link_of(&found[i]->fw) != link)
			return dev_err_probe(dev, -EINVAL, "interface of %s is not %s\n",
					     found[i]->label, link_names[link]);
	return count;
}
