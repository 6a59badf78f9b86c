// SPDX-License-Identifier: GPL-2.0-only
/* The life of a panel: probe, suspend, shutdown and unbind. */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/reboot.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "device.h"
#include "compat/compat.h"

/* Below 0x55, the weakest channel in the console's palette, and above dark greys. */
#define VFD_DEFAULT_THRESHOLD		64
#define VFD_DEFAULT_REFRESH_INTERVAL	60

DEFINE_DRM_GEM_FOPS(vfd_fops);

static const struct drm_driver vfd_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = VFD_DRIVER_NAME,
	.desc = "Noritake Itron graphic VFD",
	.major = 1,
	.fops = &vfd_fops,
	.master_drop = vfd_fbdev_master_drop,
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
};

static void vfd_set_defaults(struct vfd_device *vfd)
{
	vfd->wanted.refresh_interval = VFD_DEFAULT_REFRESH_INTERVAL;
	vfd->wanted.reduction = (struct vfd_reduction){
		.width = vfd->model->width,
		.height = vfd->model->height,
		.rotation = vfd->config.rotation,
		.threshold = VFD_DEFAULT_THRESHOLD,
	};
}

/* A notifier serves every bus alike; serdev has no shutdown hook in most kernels. */
static int vfd_reboot(struct notifier_block *block, unsigned long action, void *data)
{
	vfd_worker_stop(container_of(block, struct vfd_device, reboot));

	return NOTIFY_DONE;
}

static void vfd_unregister(void *data)
{
	struct vfd_device *vfd = data;

	/* First, so that the picture goes out at once and no flip waits for the wire. */
	vfd_worker_stop(vfd);
	drm_dev_unplug(&vfd->drm);
	drm_atomic_helper_shutdown(&vfd->drm);
}

static int vfd_register(struct vfd_device *vfd)
{
	struct device *dev = vfd->drm.dev;
	int ret;

	ret = drm_dev_register(&vfd->drm, 0);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the DRM device\n");

	ret = devm_add_action_or_reset(dev, vfd_unregister, vfd);
	if (ret)
		return ret;

	vfd_debugfs_init(vfd);

	vfd->reboot.notifier_call = vfd_reboot;

	return devm_register_reboot_notifier(dev, &vfd->reboot);
}

static int vfd_hear(struct notifier_block *listener, unsigned long news, void *byte)
{
	struct vfd_device *vfd = container_of(listener, struct vfd_device, listener);

	if (news == VFD_NEWS_KEY)
		vfd_keypad_heard(vfd, *(u8 *)byte);
	else if (news == VFD_NEWS_BYTE)
		vfd_raw_heard(vfd, *(u8 *)byte);
	else
		vfd_worker_kick(vfd);

	return NOTIFY_OK;
}

/* In order. Each undoes itself through devres or drmm, so there is no remove function. */
static int (*const vfd_probe_steps[])(struct vfd_device *vfd) = {
	vfd_kms_init,
	vfd_flip_init,
	vfd_fbdev_init,
	vfd_worker_init,
	vfd_backlight_init,
	vfd_keypad_init,
	vfd_register,
	vfd_fbdev_start,
	vfd_worker_start,
	vfd_gpio_init,
	vfd_raw_init,
};

/**
 * noritake_vfd_probe() - make a panel of a device that a bus has found
 * @bus: zeroed, and lives until unbind
 * @dev: the module's device, with a compatible that names the model
 * @ops: the kind of bus
 *
 * Returns before the module is initialised, which can take seconds.
 *
 * Return: 0 or a negative error code.
 */
int noritake_vfd_probe(struct vfd_bus *bus, struct device *dev, const struct vfd_bus_ops *ops)
{
	struct vfd_device *vfd;
	unsigned int i;
	int ret;

	bus->dev = dev;
	bus->ops = ops;
	bus->model = vfd_config_find_model(dev);
	if (!bus->model)
		return dev_err_probe(dev, -ENODEV, "compatible names no known module\n");

	vfd = devm_drm_dev_alloc(dev, &vfd_drm_driver, struct vfd_device, drm);
	if (IS_ERR(vfd))
		return PTR_ERR(vfd);

	vfd->bus = bus;
	dev_set_drvdata(dev, vfd);
	vfd->model = bus->model;
	mutex_init(&vfd->lock);
	mutex_init(&vfd->keypad.lock);
	mutex_init(&vfd->worker.wire);
	init_waitqueue_head(&vfd->worker.queue);

	ret = vfd_config_read(&vfd->config, bus);
	if (ret)
		return ret;
	vfd_set_defaults(vfd);

	vfd->link = vfd_link_create(bus);
	if (!vfd->link)
		return -ENOMEM;
	vfd->listener.notifier_call = vfd_hear;
	vfd_link_listen(vfd->link, &vfd->listener);

	ret = vfd_link_open(vfd->link, &vfd->config.wiring);
	for (i = 0; i < ARRAY_SIZE(vfd_probe_steps) && !ret; i++)
		ret = vfd_probe_steps[i](vfd);

	return ret;
}
EXPORT_SYMBOL_GPL(noritake_vfd_probe);

/**
 * noritake_vfd_receive() - take bytes that have come from the module
 * @dev: the module's device, on a bus with VFD_BUS_PUSHES
 * @bytes: the bytes
 * @count: how many
 *
 * Context: May sleep. Any time from &vfd_bus_ops.setup on.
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

	vfd_worker_stop(vfd);

	ret = drm_mode_config_helper_suspend(&vfd->drm);
	if (ret)
		vfd_worker_start(vfd);

	return ret;
}

static int vfd_resume(struct device *dev)
{
	struct vfd_device *vfd = dev_to_vfd(dev);
	int ret = drm_mode_config_helper_resume(&vfd->drm);

	return vfd_worker_start(vfd) ?: ret;
}

const struct dev_pm_ops noritake_vfd_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(vfd_suspend, vfd_resume)
};
EXPORT_SYMBOL_GPL(noritake_vfd_pm_ops);

MODULE_DESCRIPTION("DRM driver for Noritake Itron graphic VFD modules");
MODULE_LICENSE("GPL");
