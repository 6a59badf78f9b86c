/* SPDX-License-Identifier: GPL-2.0-only */
/* The CRTC, encoder and connector: one fixed mode, on or off. */

#ifndef VFD_OUTPUT_H
#define VFD_OUTPUT_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>

#include "../compat/compat.h"
#include "display.h"
#include "vblank.h"

/**
 * struct vfd_output - the pipeline behind the plane
 * @engine: is told whether it is on
 * @mode: the only mode, as the user sees it after rotation
 * @crtc: the CRTC
 * @encoder: the encoder
 * @connector: the connector
 * @vblank: vertical blanks and page-flip completion
 */
struct vfd_output {
	struct vfd_engine *engine;
	struct drm_display_mode mode;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct vfd_vblank vblank;
};

int vfd_output_init(struct vfd_output *output, struct drm_plane *plane, struct vfd_engine *engine,
		    unsigned int rotation, int connector_type);
int vfd_output_probe(struct vfd_output *output);
int vfd_output_reset(struct vfd_output *output, struct drm_framebuffer *fb, bool active);
void vfd_output_complete(struct vfd_output *output, struct drm_atomic_commit *state);

#endif
