/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the kernels that the driver supports. Include it last. */

#ifndef VFD_COMPAT_H
#define VFD_COMPAT_H

#include <linux/fb.h>
#include <linux/hrtimer.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_shmem.h>

#define DRM_FBDEV_SHMEM_DRIVER_OPS	.date = "0"

static inline void drm_client_setup(struct drm_device *drm, const struct drm_format_info *format)
{
	drm_fbdev_shmem_setup(drm, 32);
}

static inline void vfd_fbdev_set_mmap_delay(struct drm_device *drm, unsigned long delay)
{
	if (drm->fb_helper)
		drm->fb_helper->fbdefio.delay = delay;
}

static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#endif
