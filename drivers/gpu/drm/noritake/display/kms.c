// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC, encoder and connector: one fixed mode, on or off. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "../device.h"
#include "../compat/compat.h"

static enum drm_mode_status vfd_crtc_mode_valid(struct drm_crtc *crtc,
						const struct drm_display_mode *mode)
{
	const struct drm_display_mode *fixed = &drm_to_vfd(crtc->dev)->kms.mode;
	enum drm_mode_status status = drm_crtc_helper_mode_valid_fixed(crtc, mode, fixed);

	/* The helper compares the size alone, and no mode can change the rate. */
	if (status == MODE_OK && drm_mode_vrefresh(mode) != drm_mode_vrefresh(fixed))
		return MODE_VSYNC;

	return status;
}

static void vfd_crtc_set_active(struct drm_crtc *crtc, bool active)
{
	struct vfd_device *vfd = drm_to_vfd(crtc->dev);

	scoped_guard(mutex, &vfd->lock)
		vfd->wanted.active = active;
	vfd_worker_kick(vfd);
}

static void vfd_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	vfd_crtc_set_active(crtc, true);
}

static void vfd_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	vfd_crtc_set_active(crtc, false);
}

/*
 * Only a client that asked to hear of its flip is paced by the link. The helpers
 * complete every other commit at once, so fbcon and DIRTYFB never wait.
 */
static void vfd_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct drm_pending_vblank_event *event = new->event;

	if (new->active && event && (event->event.base.length || event->base.fence)) {
		new->event = NULL;
		vfd_flip_queue(drm_to_vfd(crtc->dev), event);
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
	struct vfd_device *vfd = drm_to_vfd(connector->dev);

	return drm_connector_helper_get_modes_fixed(connector, &vfd->kms.mode);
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

static const struct drm_mode_config_funcs vfd_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* The driver does the rotation, so clients see an upright panel of the turned size. */
static void vfd_kms_make_mode(struct vfd_device *vfd)
{
	const struct vfd_model *model = vfd->model;
	unsigned int width = model->width, width_mm = model->width_mm;
	unsigned int height = model->height, height_mm = model->height_mm;

	if (vfd->config.rotation % 180) {
		swap(width, height);
		swap(width_mm, height_mm);
	}

	vfd->kms.mode = (struct drm_display_mode){
		DRM_SIMPLE_MODE(width, height, width_mm, height_mm)
	};
	vfd->kms.mode.clock = DIV_ROUND_CLOSEST(width * height * VFD_FRAME_HZ, 1000);
}

static int vfd_kms_init_output(struct vfd_device *vfd)
{
	struct vfd_kms *kms = &vfd->kms;
	int ret;

	ret = drm_crtc_init_with_planes(&vfd->drm, &kms->crtc, &kms->plane, NULL, &vfd_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &vfd_crtc_helper_funcs);

	ret = drm_encoder_init(&vfd->drm, &kms->encoder, &vfd_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	ret = drm_connector_init(&vfd->drm, &kms->connector, &vfd_connector_funcs,
				 vfd->bus->ops->connector_type);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &vfd_connector_helper_funcs);

	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}

int vfd_kms_init(struct vfd_device *vfd)
{
	struct drm_mode_config *config = &vfd->drm.mode_config;
	int ret;

	ret = drmm_mode_config_init(&vfd->drm);
	if (ret)
		return ret;

	vfd_kms_make_mode(vfd);
	config->min_width = vfd->kms.mode.hdisplay;
	config->min_height = vfd->kms.mode.vdisplay;
	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->preferred_depth = 24;
	config->funcs = &vfd_mode_config_funcs;

	ret = vfd_plane_init(vfd) ?: vfd_kms_init_output(vfd);
	if (ret)
		return ret;

	/* It does not say when it has run out of memory. */
	drm_mode_config_reset(&vfd->drm);
	if (!vfd->kms.plane.state || !vfd->kms.crtc.state || !vfd->kms.connector.state)
		return -ENOMEM;

	return 0;
}
