// SPDX-License-Identifier: GPL-2.0-only
/* The backlight class device. Its properties are the one copy that sysfs shows too. */

#include <linux/backlight.h>

#include "../device.h"
#include "../compat/compat.h"

static int vfd_backlight_update_status(struct backlight_device *backlight)
{
	struct vfd_device *vfd = bl_get_data(backlight);

	scoped_guard(mutex, &vfd->lock) {
		vfd->wanted.luminance = backlight->props.brightness;
		vfd->wanted.power = backlight->props.power == BACKLIGHT_POWER_ON;
	}
	vfd_worker_kick(vfd);

	return 0;
}

/* Blanking comes through the CRTC, so the core's fbdev blank state is left unread. */
static const struct backlight_ops vfd_backlight_ops = {
	.update_status = vfd_backlight_update_status,
};

int vfd_backlight_set_power(struct vfd_device *vfd, bool power)
{
	struct backlight_device *backlight = vfd->backlight;

	guard(mutex)(&backlight->ops_lock);

	backlight->props.power = power ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF;

	return backlight_update_status(backlight);
}

int vfd_backlight_init(struct vfd_device *vfd)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = vfd->model->firmware->max_luminance,
		.brightness = vfd->model->firmware->max_luminance,
		.power = BACKLIGHT_POWER_ON,
	};
	struct device *dev = vfd->drm.dev;
	const char *name;

	name = devm_kasprintf(dev, GFP_KERNEL, "vfd-%s", dev_name(dev));
	if (!name)
		return -ENOMEM;

	vfd->backlight = devm_backlight_device_register(dev, name, dev, vfd, &vfd_backlight_ops,
							&props);
	if (IS_ERR(vfd->backlight))
		return dev_err_probe(dev, PTR_ERR(vfd->backlight), "cannot add the backlight\n");

	return backlight_update_status(vfd->backlight);
}
