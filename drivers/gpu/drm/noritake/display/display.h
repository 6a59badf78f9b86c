/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The DRM device and its fbdev: any format in, a bitmap out. A commit only leaves
 * its frame with the engine, and never waits for the wire.
 *
 * convert.c is pure. The folder may use engine/, link/ for its deadlines,
 * protocol/ and compat/.
 */

#ifndef VFD_DISPLAY_H
#define VFD_DISPLAY_H

#include "../engine/engine.h"

struct drm_device;
struct vfd_display;

/**
 * enum vfd_tone - the settings by which colours become dots
 * @VFD_TONE_THRESHOLD: the lowest level that lights a dot, unless dither is on
 * @VFD_TONE_DITHER: 1 spreads the levels over an ordered pattern
 * @VFD_TONE_INVERT: 1 swaps lit and dark
 */
enum vfd_tone {
	VFD_TONE_THRESHOLD,
	VFD_TONE_DITHER,
	VFD_TONE_INVERT,
};

/* A display lives as long as its DRM device, and the engine must too. */
struct vfd_display *vfd_display_create(struct device *dev);
struct drm_device *vfd_display_drm(struct vfd_display *display);
int vfd_display_init(struct vfd_display *display, struct vfd_engine *engine, unsigned int rotation,
		     int connector_type);
int vfd_display_register(struct vfd_display *display);
int vfd_display_add_fbdev(struct vfd_display *display);
void vfd_display_unregister(struct vfd_display *display);
int vfd_display_suspend(struct vfd_display *display);
int vfd_display_resume(struct vfd_display *display);

unsigned int vfd_display_tone(struct vfd_display *display, enum vfd_tone tone);
void vfd_display_set_tone(struct vfd_display *display, enum vfd_tone tone, unsigned int value);

#endif
