// SPDX-License-Identifier: GPL-2.0-only
/*
 * The framebuffer device: its mode, operations, creation and removal.
 *
 * The mode is fixed. The memory holds two screens for double buffering. The second is hidden
 * until a program asks for it, because many programs take the virtual size or the length of the
 * memory for the size of the picture.
 */

#include <linux/console.h>
#include <linux/module.h>
#include <linux/sched/signal.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_modes.h>
#include <drm/drm_print.h>

#include "fbdev.h"
#include "internal.h"

#define VFD_CMAP_SIZE	256

/* Returns a file from which a program can read what the glass shows; see reader.c. */
#define VFD_IOC_OPEN_GLASS	_IO('N', 0xd2)

/* The pause before open() is tried again. Our own choice: it only avoids a busy loop. */
#define VFD_REOPEN_US	1000

static void vfd_fbdev_set_length(struct fb_info *info)
{
	info->fix.smem_len = info->var.yres_virtual * info->fix.line_length;
	info->screen_size = info->fix.smem_len;
}

/* A format of all zeros is accepted too: SDL 1.2 asks so, and then uses what it is given. */
static bool vfd_fbdev_accepts_format(const struct fb_var_screeninfo *var,
				     const struct fb_var_screeninfo *ours)
{
	size_t size = offsetofend(typeof(*var), transp) - offsetof(typeof(*var), red);
	const u8 *colours = (const u8 *)var + offsetof(typeof(*var), red);

	return var->bits_per_pixel <= ours->bits_per_pixel && !var->grayscale && !var->nonstd &&
	       (!memchr_inv(colours, 0, size) ||
		!memcmp(colours, (const u8 *)ours + offsetof(typeof(*var), red), size));
}

/* By fbdev's convention, a size that is too small is rounded up, and one too large is refused. */
static int vfd_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct fb_var_screeninfo next = info->var;
	struct vfd_fbdev *fbdev = info->par;
	bool two_screens = var->yres_virtual > next.yres;

	if (max(var->xres, var->xres_virtual) > next.xres || var->xoffset ||
	    var->yres > next.yres || var->yres_virtual > 2 * next.yres ||
	    !vfd_fbdev_accepts_format(var, &next))
		return -EINVAL;

	/* With no file open, the request is from fbcon, which only repeats an old size. */
	if (!READ_ONCE(fbdev->users) && !(var->activate & FB_ACTIVATE_FORCE))
		two_screens = false;

	next.activate = var->activate;
	next.yres_virtual = two_screens ? 2 * next.yres : next.yres;
	if (var->yoffset <= next.yres_virtual - next.yres)
		next.yoffset = var->yoffset;
	else if (var->yoffset == info->var.yoffset)
		next.yoffset = 0; /* The old offset is on the screen that is being hidden. */
	else
		return -EINVAL;

	*var = next;

	return 0;
}

/* Setting the mode also unblanks the panel. The fbdev core pans to the new offset afterwards. */
static int vfd_fbdev_set_par(struct fb_info *info)
{
	struct vfd_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	if (READ_ONCE(fbdev->users) && info->fix.smem_len < fbdev->damage.size &&
	    info->var.yres_virtual > info->var.yres)
		fbdev->second_requested = true;
	vfd_fbdev_set_length(info);

	return vfd_display_set_active(fbdev->display, true);
}

static int vfd_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct vfd_fbdev *fbdev = info->par;

	if (oops_in_progress)
		return -EBUSY;

	if (READ_ONCE(fbdev->drawn) && var->yoffset)
		WRITE_ONCE(fbdev->flipped, true);
	vfd_damage_pan(&fbdev->damage, var->yoffset * info->fix.line_length);

	return 0;
}

/*
 * A program may have exited while the second screen was showing, and the next program will draw
 * on the first. So move the picture there, and hide the second screen if a program asked for it.
 */
static void vfd_fbdev_use_first_screen(struct vfd_fbdev *fbdev)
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
	if (fbdev->second_requested)
		var->yres_virtual = var->yres;
	vfd_fbdev_set_length(info);
	WRITE_ONCE(fbdev->flipped, false);
}

/*
 * Undoes double buffering once no program has the framebuffer open. A virtual size that was set
 * but never panned to, as by fbset, stays. Changing the mode needs the console lock, but the
 * caller holds &fb_info.lock, which nests inside it. So if the console lock is taken, this
 * leaves the reset to a work item and returns false.
 */
static bool vfd_fbdev_reset_screens(struct vfd_fbdev *fbdev)
{
	if (READ_ONCE(fbdev->flipped)) {
		if (!console_trylock()) {
			schedule_work(&fbdev->reset_work);
			return false;
		}
		vfd_fbdev_use_first_screen(fbdev);
		console_unlock();
	}

	fbdev->second_requested = false;
	WRITE_ONCE(fbdev->drawn, false);

	return true;
}

static void vfd_fbdev_reset_work(struct work_struct *work)
{
	struct vfd_fbdev *fbdev = container_of(work, struct vfd_fbdev, reset_work);

	console_lock();
	lock_fb_info(fbdev->info);
	if (!fbdev->users && fbdev->flipped) {
		vfd_fbdev_use_first_screen(fbdev);
		vfd_fbdev_reset_screens(fbdev);
	}
	unlock_fb_info(fbdev->info);
	console_unlock();
}

static void vfd_fbdev_init_mode(struct vfd_fbdev *fbdev)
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
	vfd_fbdev_set_length(info);
	INIT_WORK(&fbdev->reset_work, vfd_fbdev_reset_work);
}

static int vfd_fbdev_open(struct fb_info *info, int user)
{
	struct vfd_fbdev *fbdev = info->par;

	if (!user)
		return 0;

	if (!fbdev->users) {
		/* A reset left over from the last close() needs &fb_info.lock, so try later. */
		if (!vfd_fbdev_reset_screens(fbdev)) {
			fsleep(VFD_REOPEN_US);
			return restart_syscall();
		}
		vfd_waits_first_open(fbdev);
	}
	WRITE_ONCE(fbdev->users, fbdev->users + 1);

	return 0;
}

static int vfd_fbdev_release(struct fb_info *info, int user)
{
	struct vfd_fbdev *fbdev = info->par;

	/* fbcon is releasing the framebuffer, and may have left the panel blanked. */
	if (!user)
		return vfd_display_set_active(fbdev->display, true);

	WRITE_ONCE(fbdev->users, fbdev->users - 1);
	if (!fbdev->users) {
		vfd_waits_last_close(fbdev);
		vfd_fbdev_reset_screens(fbdev);
	}

	return 0;
}

static ssize_t vfd_fbdev_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *ppos)
{
	struct vfd_fbdev *fbdev = info->par;
	ssize_t ret = fb_sys_write(info, buf, count, ppos);

	if (ret > 0) {
		WRITE_ONCE(fbdev->drawn, true);
		vfd_damage_note_writer(&fbdev->damage);
		vfd_damage_add(&fbdev->damage);
	}

	return ret;
}

static int vfd_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct vfd_fbdev *fbdev = info->par;

	WRITE_ONCE(fbdev->drawn, true);

	return vfd_damage_mmap(&fbdev->damage, vma);
}

static int vfd_fbdev_blank(int blank, struct fb_info *info)
{
	struct vfd_fbdev *fbdev = info->par;

	/* An oops unblanks the console, in a context that may not sleep. */
	if (oops_in_progress)
		return -EBUSY;

	return vfd_display_set_active(fbdev->display, blank == FB_BLANK_UNBLANK);
}

static int vfd_fbdev_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct vfd_fbdev *fbdev = info->par;

	switch (cmd) {
	case FBIO_WAITFORVSYNC:
		return vfd_waits_vsync(fbdev);
	case VFD_IOC_OPEN_GLASS:
		return vfd_reader_create(fbdev, arg);
	default:
		/* vfdctl uses this error to find out whether there is a DRM master. */
		return vfd_display_has_master(fbdev->display) ? -EBUSY : -ENOTTY;
	}
}

static void vfd_fbdev_destroy(struct fb_info *info)
{
	struct vfd_fbdev *fbdev = info->par;

	cancel_work_sync(&fbdev->reset_work);
	drm_dev_put(vfd_display_drm(fbdev->display));
}

static const struct fb_ops vfd_fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_open = vfd_fbdev_open,
	.fb_release = vfd_fbdev_release,
	.fb_read = fb_sys_read,
	.fb_write = vfd_fbdev_write,
	.fb_mmap = vfd_fbdev_mmap,
	.fb_blank = vfd_fbdev_blank,
	.fb_destroy = vfd_fbdev_destroy,
	.fb_check_var = vfd_fbdev_check_var,
	.fb_set_par = vfd_fbdev_set_par,
	.fb_pan_display = vfd_fbdev_pan_display,
	.fb_setcmap = vfd_fbcon_setcmap,
	.fb_fillrect = vfd_fbcon_fillrect,
	.fb_copyarea = vfd_fbcon_copyarea,
	.fb_imageblit = vfd_fbcon_imageblit,
	.fb_cursor = vfd_fbcon_cursor,
	.fb_ioctl = vfd_fbdev_ioctl,
	.fb_compat_ioctl = vfd_fbdev_ioctl,
};

static void vfd_fbdev_flush(struct vfd_display_client *client)
{
	vfd_damage_flush(&container_of(client, struct vfd_fbdev, client)->damage);
}

static void vfd_fbdev_free_info(struct drm_device *drm, void *data)
{
	struct fb_info *info = data;

	fb_dealloc_cmap(&info->cmap);
	framebuffer_release(info);
}

static void vfd_fbdev_unregister(void *data)
{
	struct vfd_fbdev *fbdev = data;

	if (fbdev->registered)
		unregister_framebuffer(fbdev->info);
}

struct vfd_fbdev *vfd_fbdev_create(struct vfd_display *display, struct vfd_engine *engine)
{
	struct drm_device *drm = vfd_display_drm(display);
	struct vfd_fbdev *fbdev = drmm_kzalloc(drm, sizeof(*fbdev), GFP_KERNEL);
	struct fb_info *info = fbdev ? framebuffer_alloc(0, drm->dev) : NULL;
	int ret;

	if (!info || drmm_add_action_or_reset(drm, vfd_fbdev_free_info, info))
		return ERR_PTR(-ENOMEM);

	fbdev->display = display;
	fbdev->engine = engine;
	fbdev->info = info;
	info->par = fbdev;
	info->fbops = &vfd_fbdev_ops;
	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->skip_vt_switch = true;
	/* DRM's fbdev emulation would choose this name, and scripts look for it in /proc/fb. */
	strscpy(info->fix.id, "noritake-vfddrm", sizeof(info->fix.id));
	vfd_fbdev_init_mode(fbdev);
	vfd_fbcon_init(fbdev);

	ret = vfd_damage_init(&fbdev->damage, display, 2 * info->fix.smem_len) ?:
	      fb_alloc_cmap(&info->cmap, VFD_CMAP_SIZE, 0) ?: vfd_waits_init(fbdev);
	if (ret)
		return ERR_PTR(ret);

	info->screen_buffer = fbdev->damage.pixels;
	fbdev->client.flush = vfd_fbdev_flush;
	vfd_display_set_client(display, &fbdev->client);

	/*
	 * Actions run in reverse order, so this one runs after the display has been unregistered.
	 * The console can then no longer turn the panel back on as it leaves.
	 */
	ret = devm_add_action_or_reset(drm->dev, vfd_fbdev_unregister, fbdev);

	return ret ? ERR_PTR(ret) : fbdev;
}

int vfd_fbdev_register(struct vfd_fbdev *fbdev)
{
	struct drm_device *drm = vfd_display_drm(fbdev->display);
	int ret;

	vfd_keep_reserved_fb_numbers();
	ret = vfd_display_set_active(fbdev->display, true) ?: register_framebuffer(fbdev->info);

	/*
	 * register_framebuffer() also returns an error if only fbcon has failed to start. The
	 * framebuffer is registered all the same then, which only its reference count shows.
	 */
	if (!refcount_read(&fbdev->info->count))
		return dev_err_probe(drm->dev, ret, "cannot register the framebuffer\n");

	fbdev->registered = true;
	drm_dev_get(drm);
	drm_info(drm, "fb%d: %s frame buffer device\n", fbdev->info->node, fbdev->info->fix.id);

	return 0;
}
