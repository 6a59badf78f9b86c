/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * /dev/fbN: a plain fbdev driver with its own memory, beside the DRM card. The driver hands its
 * pixels to display/, which shows them unless a DRM master shows a framebuffer of its own.
 *
 * The folder may use display/, engine/ to read the glass, link/ for its deadlines, and compat/.
 */

#ifndef VFD_FBDEV_H
#define VFD_FBDEV_H

#include "../display/display.h"

struct vfd_fbdev;

#ifdef CONFIG_DRM_FBDEV_EMULATION
/* Create the framebuffer before the display is registered, and register it afterwards. */
struct vfd_fbdev *vfd_fbdev_create(struct vfd_display *display, struct vfd_engine *engine);
int vfd_fbdev_register(struct vfd_fbdev *fbdev);
#else
static inline struct vfd_fbdev *vfd_fbdev_create(struct vfd_display *display,
						 struct vfd_engine *engine)
{
	return NULL;
}

static inline int vfd_fbdev_register(struct vfd_fbdev *fbdev)
{
	return 0;
}
#endif

#endif
