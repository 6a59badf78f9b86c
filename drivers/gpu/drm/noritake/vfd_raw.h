/* SPDX-License-Identifier: GPL-2.0-only */
/* The raw channel: /dev/vfdN takes the module's own commands. */

#ifndef VFD_RAW_H
#define VFD_RAW_H

#include <linux/errno.h>
#include <linux/kconfig.h>
#include <linux/types.h>

struct vfd_device;

#if IS_ENABLED(CONFIG_DRM_NORITAKE_VFD_RAW)
int vfd_raw_init(struct vfd_device *vfd);
void vfd_raw_heard(struct vfd_device *vfd, u8 byte);
ssize_t vfd_splash_show(struct vfd_device *vfd, char *buf);
#else
static inline int vfd_raw_init(struct vfd_device *vfd)
{
	return 0;
}

static inline void vfd_raw_heard(struct vfd_device *vfd, u8 byte)
{
}

static inline ssize_t vfd_splash_show(struct vfd_device *vfd, char *buf)
{
	return -EOPNOTSUPP;
}
#endif

#endif
