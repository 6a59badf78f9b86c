// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC, encoder and connector: one fixed mode, on or off. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "../compat/compat.h"
#include "output.h"

static struct vfd_output *crtc_to_output(struct drm_crtc *crtc)
{
	return container_of(crtc, struct vfd_output, crtc);
}

static enum drm_mode_status vfd_crtc_mode_valid(struct drm_crtc *crtc,
						const struct drm_display_mode *mode)
{
	const struct drm_display_mode *fixed = &crtc_to_output(crtc)->mode;
	enum drm_mode_status status = drm_crtc_helper_mode_valid_fixed(crtc, mode, fixed);

	/* The helper compares the size alone, and no mode can change the rate. */
	if (status == MODE_OK && drm_mode_vrefresh(mode) != drm_mode_vrefresh(fixed))
		return MODE_VSYNC;

	return status;
}

static void vfd_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	vfd_engine_set_active(crtc_to_output(crtc)->engine, true);
}

static void vfd_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	vfd_engine_set_active(crtc_to_output(crtc)->engine, false);
}

/*
 * Only a client that asked to hear of its flip is paced by the link. The helpers
 * complete every other commit at once, so fbcon and DIRTYFB never wait.
 */
static void vfd_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct drm_pending_vblank_event *event = new->event;
	struct vfd_output *output = crtc_to_output(crtc);

	if (new->active && event && (event->event.base.length || event->base.fence)) {
		new->event = NULL;
		vfd_flip_queue(&output->flip, event, vfd_engine_serial(output->engine));
	}
}

static const struct drm_crtc_helper_funcs vfd_crtc_helper_funcs = {
	.mode_valid = vfd_crtc_mode_valid,
	.atomic_flush = vfd_crtc_atomic_flush,
	.atomic_enable = vfd_crtc_atomic_enable,
	.atomic_disable = vfd_crtc_atomic_disable,
};

static const struct drm_crtc_funcs vfd_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static const struct drm_encoder_funcs vfd_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int vfd_connector_get_modes(struct drm_connector *connector)
{
	struct vfd_output *output = container_of(connector, struct vfd_output, connector);

	return drm_connector_helper_get_modes_fixed(connector, &output->mode);
}

static const struct drm_connector_helper_funcs vfd_connector_helper_funcs = {
	.get_modes = vfd_connector_get_modes,
};

static const struct drm_connector_funcs vfd_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* The driver does the rotation, so clients see an upright panel of the turned size. */
static void vfd_output_make_mode(struct vfd_output *output, unsigned int rotation)
{
	const struct vfd_model *model = vfd_engine_model(output->engine);
	unsigned int width = model->width, width_mm = model->width_mm;
	unsigned int height = model->height, height_mm = model->height_mm;

	if (rotation % 180) {
		swap(width, height);
		swap(width_mm, height_mm);
	}

	output->mode = (struct drm_display_mode){
		DRM_SIMPLE_MODE(width, height, width_mm, height_mm)
	};
	output->mode.clock = DIV_ROUND_CLOSEST(width * height * VFD_FRAME_HZ, 1000);
}

int vfd_output_init(struct vfd_output *output, struct drm_plane *plane, struct vfd_engine *engine,
		    unsigned int rotation, int connector_type)
{
	struct drm_device *drm = plane->dev;
	int ret;

	output->engine = engine;
	vfd_output_make_mode(output, rotation);

	ret = drm_crtc_init_with_planes(drm, &output->crtc, plane, NULL, &vfd_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&output->crtc, &vfd_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &output->encoder, &vfd_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	output->encoder.possible_crtcs = drm_crtc_mask(&output->crtc);

	ret = drm_connector_init(drm, &output->connector, &vfd_connector_funcs, connector_type);
	if (ret)
		return ret;
	drm_connector_helper_add(&output->connector, &vfd_connector_helper_funcs);

	return drm_connector_attach_encoder(&output->connector, &output->encoder) ?:
	       vfd_flip_init(&output->flip, &output->crtc);
}
