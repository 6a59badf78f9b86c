// SPDX-License-Identifier: GPL-2.0-only
/*
 * The mode, and double buffering. The mode is fixed. The memory holds two screens, but
 * the second is hidden until a program asks for it: many programs take the virtual size
 * or the memory's length for the size of the picture.
 */

#include <linux/console.h>

#include <drm/drm_modes.h>

#include "internal.h"

static void vfd_screens_set_length(struct fb_info *info)
{
	info->fix.smem_len = info->var.yres_virtual * info->fix.line_length;
	info->screen_size = info->fix.smem_len;
}

/* SDL 1.2 leaves the format all zero, and then takes what it is given. */
static bool vfd_screens_takes_format(const struct fb_var_screeninfo *var,
				     const struct fb_var_screeninfo *ours)
{
	size_t size = offsetofend(typeof(*var), transp) - offsetof(typeof(*var), red);
	const u8 *colours = (const u8 *)var + offsetof(typeof(*var), red);

	return var->bits_per_pixel <= ours->bits_per_pixel && !var->grayscale && !var->nonstd &&
	       (!memchr_inv(colours, 0, size) ||
		!memcmp(colours, (const u8 *)ours + offsetof(typeof(*var), red), size));
}

/* As fbdev has it, a size that is too small is rounded up, and one that is too large refused. */
int vfd_screens_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct fb_var_screeninfo next = info->var;
	struct vfd_fbdev *fbdev = info->par;
	bool both = var->yres_virtual > next.yres;

	if (max(var->xres, var->xres_virtual) > next.xres || var->xoffset ||
	    var->yres > next.yres || var->yres_virtual > 2 * next.yres ||
	    !vfd_screens_takes_format(var, &next))
		return -EINVAL;

	/* Such a request comes from fbcon, which only repeats a size that it once saw. */
	if (!READ_ONCE(fbdev->users) && !(var->activate & FB_ACTIVATE_FORCE))
		both = false;

	next.activate = var->activate;
	next.yres_virtual = both ? 2 * next.yres : next.yres;
	if (var->yoffset <= next.yres_virtual - next.yres)
		next.yoffset = var->yoffset;
	else if (var->yoffset == info->var.yoffset)
		next.yoffset = 0; /* The old offset is on the screen that is being hidden. */
	else
		return -EINVAL;

	*var = next;

	return 0;
}

/* Like any modeset, this ends blanking. The fbdev core applies the offset afterwards. */
int vfd_screens_set_par(struct fb_info *info)
{
	struct vfd_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	if (READ_ONCE(fbdev->users) && info->fix.smem_len < fbdev->damage.size &&
	    info->var.yres_virtual > info->var.yres)
		fbdev->screens.asked = true;
	vfd_screens_set_length(info);

	return vfd_display_set_active(fbdev->display, true);
}

int vfd_screens_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct vfd_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	if (READ_ONCE(fbdev->screens.drawn) && var->yoffset)
		WRITE_ONCE(fbdev->screens.flipped, true);
	vfd_damage_pan(&fbdev->damage, var->yoffset * info->fix.line_length);

	return 0;
}

/*
 * A program that flipped may have died on the second screen, where the next one would
 * not look. So its picture moves to the first, and a size that it asked for is undone.
 */
static void vfd_screens_return_to_first(struct vfd_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;
	struct fb_var_screeninfo *var = &info->var;
	u32 pitch = info->fix.line_length;

	scoped_guard(mutex, &fbdev->damage.lock) {
		memmove(fbdev->damage.pixels, fbdev->damage.pixels + var->yoffset * pitch,
			var->yres * pitch);
		fbdev->damage.offset = 0;
	}

	var->yoffset = 0;
	if (fbdev->screens.asked)
		var->yres_virtual = var->yres;
	vfd_screens_set_length(info);
	WRITE_ONCE(fbdev->screens.flipped, false);
}

/*
 * Undoes double buffering once no program has the framebuffer open. A size that was only
 * set, as by fbset, stays. The console lock protects the mode, and may not be waited for
 * under the caller's &fb_info.lock. If the console is busy, this leaves the reset to a work
 * item and returns false.
 */
bool vfd_screens_reset(struct vfd_fbdev *fbdev)
{
	struct vfd_screens *screens = &fbdev->screens;

	if (READ_ONCE(screens->flipped)) {
		if (!console_trylock()) {
			schedule_work(&screens->reset_work);
			return false;
		}
		vfd_screens_return_to_first(fbdev);
		console_unlock();
	}

	screens->asked = false;
	WRITE_ONCE(screens->drawn, false);

	return true;
}

static void vfd_screens_reset_work(struct work_struct *work)
{
	struct vfd_fbdev *fbdev = container_of(work, struct vfd_fbdev, screens.reset_work);

	console_lock();
	lock_fb_info(fbdev->info);
	if (!fbdev->users && fbdev->screens.flipped) {
		vfd_screens_return_to_first(fbdev);
		vfd_screens_reset(fbdev);
	}
	unlock_fb_info(fbdev->info);
	console_unlock();
}

void vfd_screens_init(struct vfd_fbdev *fbdev)
{
	const struct drm_display_mode *mode = vfd_display_mode(fbdev->display);
	struct fb_info *info = fbdev->info;

	info->var = (struct fb_var_screeninfo){
		.xres = mode->hdisplay,
		.yres = mode->vdisplay,
		.xres_virtual = mode->hdisplay,
		.yres_virtual = mode->vdisplay,
		.bits_per_pixel = 32,
		.red = { .offset = 16, .length = 8 },
		.green = { .offset = 8, .length = 8 },
		.blue = { .offset = 0, .length = 8 },
		.width = mode->width_mm,
		.height = mode->height_mm,
		.accel_flags = FB_ACCELF_TEXT,
	};
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.visual = FB_VISUAL_TRUECOLOR;
	info->fix.xpanstep = 1;
	info->fix.ypanstep = 1;
	info->fix.line_length = mode->hdisplay * sizeof(u32);
	vfd_screens_set_length(info);
	INIT_WORK(&fbdev->screens.reset_work, vfd_screens_reset_work);
}
