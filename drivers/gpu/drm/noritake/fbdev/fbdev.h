/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * /dev/fbN: a plain fbdev with its own memory, beside the DRM card. It hands its
 * pixels to the display, which shows them unless a DRM master shows its own.
 *
 * The folder may use display/, link/ for its deadlines, and compat/.
 */

#ifndef VFD_FBDEV_H
#define VFD_FBDEV_H

#include "../display/display.h"

#ifdef CONFIG_DRM_FBDEV_EMULATION
/* The first comes before the display is registered, and the second after. */
int vfd_fbdev_create(struct vfd_display *display);
int vfd_fbdev_register(struct vfd_display *display);
#else
static inline int vfd_fbdev_create(struct vfd_display *display)
{
	return 0;
}

static inline int vfd_fbdev_register(struct vfd_display *display)
{
	return 0;
}
#endif

#endif
