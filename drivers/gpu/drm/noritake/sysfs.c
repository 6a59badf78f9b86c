// SPDX-License-Identifier: GPL-2.0-only
/* The vfd group in sysfs; see Documentation/ABI/testing/sysfs-driver-noritake-vfd. */

#include <linux/backlight.h>
#include <linux/kstrtox.h>

#include "device.h"
#include "compat/compat.h"

#define VFD_MAX_REFRESH_INTERVAL	(24 * 60 * 60)

static const char * const vfd_update_names[] = {
	[VFD_UPDATE_AUTO] = "auto",
	[VFD_UPDATE_FULL] = "full",
};

/* Returns the decimal number in @buf. Anything bad, however large, is -EINVAL. */
static int vfd_parse(const char *buf, int min, int max)
{
	int value;

	if (kstrtoint(buf, 10, &value) || value < min || value > max)
		return -EINVAL;

	return value;
}

/* Stores a member of &struct vfd_wanted, and applies it to the present frame. */
static int vfd_set(struct vfd_device *vfd, unsigned int *setting, int value)
{
	if (value < 0)
		return value;

	scoped_guard(mutex, &vfd->lock) {
		WRITE_ONCE(*setting, value);
		vfd_plane_reduce(vfd);
	}
	vfd_worker_kick(vfd);

	return 0;
}

/**
 * struct vfd_number_attribute - a file that holds one member of &struct vfd_wanted
 * @attr: the file
 * @offset: of the member
 * @min: lowest value
 * @max: highest value
 */
struct vfd_number_attribute {
	struct device_attribute attr;
	size_t offset;
	int min;
	int max;
};

static struct vfd_number_attribute *to_number(struct device_attribute *attr)
{
	return container_of(attr, struct vfd_number_attribute, attr);
}

static unsigned int *vfd_number(struct device *dev, struct device_attribute *attr)
{
	return (void *)&dev_to_vfd(dev)->wanted + to_number(attr)->offset;
}

static ssize_t number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(*vfd_number(dev, attr)));
}

static ssize_t number_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int value = vfd_parse(buf, to_number(attr)->min, to_number(attr)->max);

	return vfd_set(dev_to_vfd(dev), vfd_number(dev, attr), value) ?: count;
}

#define VFD_NUMBER(name, member, lowest, highest) {		\
	.attr = __ATTR(name, 0644, number_show, number_store),	\
	.offset = offsetof(struct vfd_wanted, member),		\
	.min = lowest,						\
	.max = highest,						\
}

static struct vfd_number_attribute threshold = VFD_NUMBER(threshold, reduction.threshold, 1, 255);
static struct vfd_number_attribute dither = VFD_NUMBER(dither, reduction.dither, 0, 1);
static struct vfd_number_attribute invert = VFD_NUMBER(invert, reduction.invert, 0, 1);
static struct vfd_number_attribute refresh_interval =
	VFD_NUMBER(refresh_interval, refresh_interval, 0, VFD_MAX_REFRESH_INTERVAL);

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_vfd(dev)->model->name);
}
static DEVICE_ATTR_RO(model);

static ssize_t max_luminance_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_vfd(dev)->model->firmware->max_luminance);
}
static DEVICE_ATTR_RO(max_luminance);

static ssize_t luminance_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(dev_to_vfd(dev)->wanted.luminance));
}

static ssize_t luminance_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct vfd_device *vfd = dev_to_vfd(dev);
	int value = vfd_parse(buf, 0, vfd->model->firmware->max_luminance);

	if (value < 0)
		return value;

	return backlight_device_set_brightness(vfd->backlight, value) ?: count;
}
static DEVICE_ATTR_RW(luminance);

static ssize_t power_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_to_vfd(dev)->wanted.power));
}

static ssize_t power_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	int value = vfd_parse(buf, 0, 1);

	if (value < 0)
		return value;

	return vfd_backlight_set_power(dev_to_vfd(dev), value) ?: count;
}
static DEVICE_ATTR_RW(power);

static ssize_t update_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", vfd_update_names[READ_ONCE(dev_to_vfd(dev)->wanted.update)]);
}

static ssize_t update_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int value = sysfs_match_string(vfd_update_names, buf);
	struct vfd_device *vfd = dev_to_vfd(dev);

	return vfd_set(vfd, &vfd->wanted.update, value) ?: count;
}
static DEVICE_ATTR_RW(update);

static ssize_t key_scan_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_to_vfd(dev)->keypad.scan));
}

static ssize_t key_scan_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	int value = vfd_parse(buf, 0, 1);

	if (value < 0)
		return value;

	vfd_keypad_set_scan(dev_to_vfd(dev), value);

	return count;
}
static DEVICE_ATTR_RW(key_scan);

static ssize_t last_key_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return vfd_keypad_show_last(dev_to_vfd(dev), buf);
}
static DEVICE_ATTR_RO(last_key);

static ssize_t frame_macro_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return vfd_splash_show(dev_to_vfd(dev), buf);
}
static DEVICE_ATTR_ADMIN_RO(frame_macro);

static umode_t vfd_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct vfd_device *vfd = dev_to_vfd(kobj_to_dev(kobj));

	if (attr == &dev_attr_key_scan.attr || attr == &dev_attr_last_key.attr)
		return vfd->config.keypad ? attr->mode : 0;
	if (attr == &dev_attr_frame_macro.attr)
		return vfd->raw && vfd_model_has(vfd->model, VFD_HAS_MACROS) ? attr->mode : 0;

	return attr->mode;
}

static struct attribute *vfd_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_max_luminance.attr,
	&dev_attr_luminance.attr,
	&dev_attr_power.attr,
	&dev_attr_update.attr,
	&threshold.attr.attr,
	&dither.attr.attr,
	&invert.attr.attr,
	&refresh_interval.attr.attr,
	&dev_attr_key_scan.attr,
	&dev_attr_last_key.attr,
	&dev_attr_frame_macro.attr,
	NULL
};

static const struct attribute_group vfd_group = {
	.name = "vfd",
	.attrs = vfd_attrs,
	.is_visible = vfd_is_visible,
};

const struct attribute_group *noritake_vfd_groups[] = {
	&vfd_group,
	NULL
};
EXPORT_SYMBOL_GPL(noritake_vfd_groups);
