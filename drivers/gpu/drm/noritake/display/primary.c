// SPDX-License-Identifier: GPL-2.0-only
/* The primary plane: each commit leaves a frame for the worker, and never waits for it. */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "../device.h"
#include "../compat/compat.h"

static const u32 vfd_formats[] = {
	[VFD_FORMAT_XRGB8888] = DRM_FORMAT_XRGB8888,
	[VFD_FORMAT_RGB565] = DRM_FORMAT_RGB565,
	[VFD_FORMAT_R8] = DRM_FORMAT_R8,
	[VFD_FORMAT_R1] = DRM_FORMAT_R1,
};

static const u64 vfd_modifiers[] = {
	DRM_FORMAT_MOD_LINEAR,
	DRM_FORMAT_MOD_INVALID,
};

/* The core has checked @fb against vfd_formats. */
static enum vfd_format vfd_plane_format(const struct drm_framebuffer *fb)
{
	enum vfd_format format = ARRAY_SIZE(vfd_formats) - 1;

	while (format && vfd_formats[format] != fb->format->format)
		format--;

	return format;
}

/* Makes the wanted picture from the levels. Kick the worker after unlocking. */
void vfd_plane_reduce(struct vfd_device *vfd)
{
	struct vfd_wanted *wanted = &vfd->wanted;

	lockdep_assert_held(&vfd->lock);

	vfd_reduce(&vfd->scratch, wanted->levels, &wanted->reduction);
	if (!vfd_bitmap_equal(&vfd->scratch, &wanted->picture)) {
		wanted->picture = vfd->scratch;
		wanted->serial++;
	}
}

/*
 * Reads the whole panel, whatever the damage. It is small, and comparing dots
 * finds the true change: damage is often a page or a frame.
 */
static void vfd_plane_read(struct vfd_device *vfd, struct drm_plane_state *state)
{
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);
	unsigned int bpp = drm_format_info_bpp(state->fb->format, 0);
	enum vfd_format format = vfd_plane_format(state->fb);
	unsigned int width = vfd->kms.mode.hdisplay;
	unsigned int first_bit = (state->src.x1 >> 16) * bpp;
	unsigned int length = DIV_ROUND_UP(first_bit % 8 + width * bpp, 8);
	size_t pitch = state->fb->pitches[0];
	size_t offset = (state->src.y1 >> 16) * pitch + first_bit / 8;
	unsigned int y;

	for (y = 0; y < vfd->kms.mode.vdisplay; y++, offset += pitch) {
		/* An imported buffer may be uncached or I/O memory. */
		iosys_map_memcpy_from(vfd->kms.row, &shadow->data[0], offset, length);
		vfd_convert_row(&vfd->wanted.levels[y * width], vfd->kms.row, format,
				first_bit % 8, width);
	}
}

static void vfd_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct vfd_device *vfd = drm_to_vfd(plane->dev);

	if (new->visible && drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE))
		return;

	scoped_guard(mutex, &vfd->lock) {
		if (new->visible)
			vfd_plane_read(vfd, new);
		else
			memset(vfd->wanted.levels, 0, sizeof(vfd->wanted.levels));
		vfd_plane_reduce(vfd);
	}

	if (new->visible)
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);

	vfd_worker_kick(vfd);
}

static int vfd_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

static const struct drm_plane_helper_funcs vfd_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = vfd_plane_atomic_check,
	.atomic_update = vfd_plane_atomic_update,
};

static const struct drm_plane_funcs vfd_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int vfd_plane_init(struct vfd_device *vfd)
{
	struct drm_plane *plane = &vfd->kms.plane;
	int ret;

	ret = drm_universal_plane_init(&vfd->drm, plane, 0, &vfd_plane_funcs, vfd_formats,
				       ARRAY_SIZE(vfd_formats), vfd_modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &vfd_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return 0;
}
