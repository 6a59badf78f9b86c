/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the kernels that the driver supports. Include it last. */

#ifndef VFD_COMPAT_H
#define VFD_COMPAT_H

#include <linux/console.h>
#include <linux/fb.h>
#include <linux/hrtimer.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#define DRM_FBDEV_SHMEM_DRIVER_OPS	.date = "0"

static inline void drm_client_setup(struct drm_device *drm, const struct drm_format_info *format)
{
	drm_fbdev_shmem_setup(drm, 32);
}

static inline void vfd_fbdev_return_pages(struct drm_device *drm, void *data)
{
	struct drm_gem_shmem_object *shmem = data;
	pgoff_t i;

	for (i = 0; i < PFN_DOWN(shmem->base.size); i++)
		shmem->pages[i]->mapping = shmem->base.filp->f_mapping;
	drm_gem_shmem_unpin(shmem);
	drm_gem_object_put(&shmem->base);
}

/*
 * Deferred I/O overwrites the mapping of each page that a program touches, and
 * shmem loops for ever when it frees such a page. So keep the pages until the
 * framebuffer has gone, and mend them then.
 */
static inline int vfd_fbdev_prepare_mmap(struct drm_fb_helper *helper, unsigned long delay)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(helper->fb->obj[0]);
	int ret;

	helper->fbdefio.delay = delay;

	ret = drm_gem_shmem_pin(shmem);
	if (ret)
		return ret;
	drm_gem_object_get(&shmem->base);

	return drmm_add_action_or_reset(helper->dev, vfd_fbdev_return_pages, shmem);
}

#define vfd_gpio_set_result	void
#define vfd_serdev_count	size_t
#define VFD_I2C_PROBE		probe

static inline void vfd_consoles_lock(void)
{
	console_list_lock();
	console_lock();
}

static inline void vfd_consoles_unlock(void)
{
	console_unlock();
	console_list_unlock();
}

static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#endif
