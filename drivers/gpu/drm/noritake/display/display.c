// SPDX-License-Identifier: GPL-2.0-only
/* The DRM device: joins the parts of the display, and answers the engine. */

#include <linux/dma-mapping.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "../compat/compat.h"
#include "display.h"
#include "output.h"
#include "primary.h"

/**
 * struct vfd_display - the display pipeline
 * @drm: the DRM device
 * @source: for the engine
 * @primary: the only plane
 * @output: the rest of the pipeline
 * @client: the fbdev emulation, or NULL
 */
struct vfd_display {
	struct drm_device drm;
	struct vfd_frame_source source;
	struct vfd_primary primary;
	struct vfd_output output;
	struct vfd_display_client *client;
};

struct vfd_display_client *vfd_display_client(struct drm_device *drm)
{
	return container_of(drm, struct vfd_display, drm)->client;
}

static void vfd_display_master_drop(struct drm_device *drm, struct drm_file *file)
{
	struct vfd_display_client *client = vfd_display_client(drm);

	if (client)
		client->restore(client);
}

static int __maybe_unused vfd_display_fbdev_probe(struct drm_fb_helper *helper,
						  struct drm_fb_helper_surface_size *sizes)
{
	return vfd_display_client(helper->dev)->probe(helper, sizes);
}

static enum drm_mode_status vfd_display_mode_valid(struct drm_device *drm,
						   const struct drm_display_mode *mode)
{
	struct vfd_display_client *client = vfd_display_client(drm);

	if (client)
		client->before_probe(client);

	return MODE_OK;
}

DEFINE_DRM_GEM_FOPS(vfd_fops);

static const struct drm_driver vfd_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = "noritake-vfd",
	.desc = "Noritake Itron graphic VFD",
	.major = 1,
	.fops = &vfd_fops,
	.master_drop = vfd_display_master_drop,
	DRM_GEM_SHMEM_DRIVER_OPS,
	VFD_FBDEV_DRIVER_OPS(vfd_display_fbdev_probe),
};

static const struct drm_mode_config_funcs vfd_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.mode_valid = vfd_display_mode_valid,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static void vfd_display_shown(struct vfd_frame_source *source, u64 serial, u64 time)
{
	struct vfd_display *display = container_of(source, struct vfd_display, source);

	vfd_flip_shown(&display->output.flip, serial, time);
}

static void vfd_display_flush(struct vfd_frame_source *source)
{
	struct vfd_display *display = container_of(source, struct vfd_display, source);

	if (display->client)
		display->client->flush(display->client);
}

struct vfd_display *vfd_display_create(struct device *dev)
{
	/*
	 * Importing a dma-buf maps it for the device, though only the CPU reads it. With no
	 * mask that warns, and with a narrow one a bounce buffer overwrites it at the end.
	 */
	if (dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64)))
		dev_dbg(dev, "no DMA mask, so buffers cannot be imported\n");

	return devm_drm_dev_alloc(dev, &vfd_drm_driver, struct vfd_display, drm);
}

struct drm_device *vfd_display_drm(struct vfd_display *display)
{
	return &display->drm;
}

/**
 * vfd_display_init() - build the pipeline, and become the engine's source
 * @display: the display
 * @engine: takes the frames
 * @rotation: degrees counter-clockwise by which the glass is mounted
 * @connector_type: a DRM_MODE_CONNECTOR_*
 *
 * Return: 0 or a negative error code.
 */
int vfd_display_init(struct vfd_display *display, struct vfd_engine *engine, unsigned int rotation,
		     int connector_type)
{
	struct vfd_output *output = &display->output;
	struct drm_device *drm = &display->drm;
	struct drm_mode_config *config = &drm->mode_config;
	int ret;

	ret = drmm_mode_config_init(drm) ?:
	      vfd_primary_init(&display->primary, drm, engine, rotation) ?:
	      vfd_output_init(output, &display->primary.plane, engine, rotation, connector_type);
	if (ret)
		return ret;

	config->min_width = output->mode.hdisplay;
	config->min_height = output->mode.vdisplay;
	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->preferred_depth = 24;
	config->funcs = &vfd_mode_config_funcs;

	/* It does not say when it has run out of memory. */
	drm_mode_config_reset(drm);
	if (!display->primary.plane.state || !output->crtc.state || !output->connector.state)
		return -ENOMEM;

	display->source.shown = vfd_display_shown;
	display->source.flush = vfd_display_flush;
	vfd_engine_set_source(engine, &display->source);

	return 0;
}

int vfd_display_register(struct vfd_display *display)
{
	int ret = drm_dev_register(&display->drm, 0);

	return ret ? dev_err_probe(display->drm.dev, ret, "cannot register the DRM device\n") : 0;
}

/* Before the display is registered. */
void vfd_display_set_client(struct vfd_display *display, struct vfd_display_client *client)
{
	display->client = client;
}

/**
 * vfd_display_wait() - wait until all that was committed is on the glass, or given up
 * @display: the display
 * @paced: return no more often than a page flip completes
 *
 * Return: 0, -ETIMEDOUT or -ERESTARTSYS.
 */
int vfd_display_wait(struct vfd_display *display, bool paced)
{
	struct vfd_output *output = &display->output;

	return vfd_flip_wait(&output->flip, vfd_engine_serial(output->engine), paced);
}

/* The console is about to draw or erase its cursor. Safe in any context. */
void vfd_display_note_cursor(struct vfd_display *display, const struct drm_rect *cell, bool drawn)
{
	vfd_blink_note(&display->primary.blink, cell, drawn);
}

void vfd_display_unregister(struct vfd_display *display)
{
	struct drm_mode_config *config = &display->drm.mode_config;

	/* An adapter that has lost its power takes the panel away before it could resume. */
	if (config->suspend_state)
		drm_atomic_commit_put(config->suspend_state);
	config->suspend_state = NULL;

	/* No frame will be shown from now on, so none is worth waiting for. */
	vfd_flip_shown(&display->output.flip, U64_MAX, 0);
	drm_dev_unplug(&display->drm);
	drm_atomic_helper_shutdown(&display->drm);
}

int vfd_display_suspend(struct vfd_display *display)
{
	return drm_mode_config_helper_suspend(&display->drm);
}

int vfd_display_resume(struct vfd_display *display)
{
	return drm_mode_config_helper_resume(&display->drm);
}

unsigned int vfd_display_tone(struct vfd_display *display, enum vfd_tone tone)
{
	return vfd_primary_tone(&display->primary, tone);
}

/* Applies to the present frame too. */
void vfd_display_set_tone(struct vfd_display *display, enum vfd_tone tone, unsigned int value)
{
	vfd_primary_set_tone(&display->primary, tone, value);
}
