// SPDX-License-Identifier: GPL-2.0-only
/* Builds a panel from the layers at probe, and handles suspend, shutdown and unbind. */

#include <linux/module.h>
#include <linux/reboot.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "config.h"
#include "device.h"
#include "noritake.h"

/* A reboot notifier works on every bus, whereas serdev has no shutdown hook in most kernels. */
static int vfd_reboot(struct notifier_block *block, unsigned long action, void *data)
{
	vfd_engine_stop(container_of(block, struct vfd_device, reboot)->engine);

	return NOTIFY_DONE;
}

static void vfd_free_engine(struct drm_device *drm, void *engine)
{
	vfd_engine_destroy(engine);
}

/* Creates the layers from the bottom up. The DRM device comes first, so that it is freed last. */
static int vfd_create_layers(struct vfd_device *vfd, struct vfd_bus *bus, struct vfd_config *config)
{
	int ret;

	vfd->display = vfd_display_create(bus->dev);
	if (IS_ERR(vfd->display))
		return PTR_ERR(vfd->display);
	vfd->drm = vfd_display_drm(vfd->display);

	vfd->link = vfd_link_create(bus);
	if (!vfd->link)
		return -ENOMEM;

	ret = vfd_link_open(vfd->link, &config->wiring);
	if (ret)
		return ret;

	vfd->engine = vfd_engine_create(vfd->link, vfd->model, &config->wiring.options,
					config->refresh_reset);
	if (!vfd->engine)
		return -ENOMEM;

	ret = drmm_add_action_or_reset(vfd->drm, vfd_free_engine, vfd->engine);
	if (ret)
		return ret;

	vfd_engine_set_idle_luminance(vfd->engine, config->idle_luminance);
	vfd_engine_set_idle_timeout(vfd->engine, config->idle_timeout);

	ret = vfd_display_init(vfd->display, vfd->engine, config->rotation,
			       bus->ops->connector_type);
	if (ret)
		return ret;

	vfd->fbdev = vfd_fbdev_create(vfd->display, vfd->engine);

	return PTR_ERR_OR_ZERO(vfd->fbdev) ?: vfd_engine_spawn(vfd->engine, bus->dev);
}

/* These controls affect the first commands, so they are added before the engine starts. */
static int vfd_add_early_controls(struct vfd_device *vfd, const struct vfd_config *config)
{
	vfd->backlight = vfd_backlight_create(vfd->drm->dev, vfd->engine);
	if (IS_ERR(vfd->backlight))
		return PTR_ERR(vfd->backlight);

	if (config->has_keypad)
		vfd->keypad = vfd_keypad_create(vfd->drm, vfd->engine, vfd->link, &config->keypad);
	if (config->has_gpio)
		vfd->gpio = vfd_gpio_create(vfd->drm, vfd->engine, &config->gpio);

	return PTR_ERR_OR_ZERO(vfd->keypad) ?: PTR_ERR_OR_ZERO(vfd->gpio);
}

/* The users of these controls acquire the link, so the engine must have started. */
static int vfd_add_late_controls(struct vfd_device *vfd)
{
	int ret = vfd->gpio ? vfd_gpio_register(vfd->gpio) : 0;

	return ret ?: vfd_raw_create(vfd->drm, vfd->engine, vfd->link);
}

static void vfd_unregister(void *data)
{
	struct vfd_device *vfd = data;

	/* Stop the engine first, so that the glass goes dark at once and no page flip waits. */
	vfd_engine_stop(vfd->engine);
	vfd_display_unregister(vfd->display);
}

static int vfd_register(struct vfd_device *vfd)
{
	struct device *dev = vfd->drm->dev;
	int ret;

	ret = vfd_display_register(vfd->display) ?:
	      devm_add_action_or_reset(dev, vfd_unregister, vfd);
	if (ret)
		return ret;

	vfd_debugfs_init(vfd);
	vfd->reboot.notifier_call = vfd_reboot;

	return devm_register_reboot_notifier(dev, &vfd->reboot) ?: vfd_fbdev_register(vfd->fbdev);
}

/**
 * noritake_vfd_probe() - create a panel for a device that a bus driver has found
 * @bus: a zeroed struct, which the caller keeps until unbind
 * @dev: the module's device, with a compatible that names the model
 * @ops: the operations and capabilities of the bus
 *
 * Returns before the module is initialised, which can take seconds. Each step
 * undoes itself through devres or drmm, so there is no remove function.
 *
 * Return: 0 or a negative error code.
 */
int noritake_vfd_probe(struct vfd_bus *bus, struct device *dev, const struct vfd_bus_ops *ops)
{
	struct vfd_config config = { };
	struct vfd_device *vfd;
	int ret;

	bus->dev = dev;
	bus->ops = ops;
	bus->model = vfd_config_find_model(dev);
	if (!bus->model)
		return dev_err_probe(dev, -ENODEV, "compatible names no known module\n");

	ret = vfd_config_read(&config, bus);
	if (ret)
		return ret;

	vfd = devm_kzalloc(dev, sizeof(*vfd), GFP_KERNEL);
	if (!vfd)
		return -ENOMEM;

	vfd->model = bus->model;
	vfd->interface = ops->interface;
	dev_set_drvdata(dev, vfd);

	return vfd_create_layers(vfd, bus, &config) ?:
	       vfd_add_early_controls(vfd, &config) ?:
	       vfd_register(vfd) ?:
	       vfd_engine_start(vfd->engine) ?:
	       vfd_add_late_controls(vfd);
}
EXPORT_SYMBOL_GPL(noritake_vfd_probe);

/**
 * noritake_vfd_receive() - take bytes that have come from the module
 * @dev: the module's device, on a bus with VFD_BUS_PUSHES
 * @bytes: the bytes
 * @count: the number of bytes
 *
 * Context: May sleep. May be called as soon as &vfd_bus_ops.setup has been called.
 */
void noritake_vfd_receive(struct device *dev, const u8 *bytes, size_t count)
{
	vfd_link_receive(dev_to_vfd(dev)->link, bytes, count);
}
EXPORT_SYMBOL_GPL(noritake_vfd_receive);

static int vfd_suspend(struct device *dev)
{
	struct vfd_device *vfd = dev_to_vfd(dev);
	int ret;

	vfd_engine_suspend(vfd->engine);

	ret = vfd_display_suspend(vfd->display);
	if (ret)
		vfd_engine_start(vfd->engine);

	return ret;
}

static int vfd_resume(struct device *dev)
{
	struct vfd_device *vfd = dev_to_vfd(dev);
	int ret = vfd_display_resume(vfd->display);

	return vfd_engine_start(vfd->engine) ?: ret;
}

const struct dev_pm_ops noritake_vfd_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(vfd_suspend, vfd_resume)
};
EXPORT_SYMBOL_GPL(noritake_vfd_pm_ops);

MODULE_DESCRIPTION("DRM driver for Noritake Itron graphic VFD modules");
MODULE_LICENSE("GPL");
