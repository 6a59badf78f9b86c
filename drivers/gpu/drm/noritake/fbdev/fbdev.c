// SPDX-License-Identifier: GPL-2.0-only
/* The framebuffer device: its operations, creation and removal. */

#include <linux/module.h>
#include <linux/sched/signal.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "fbdev.h"
#include "internal.h"

#define VFD_CMAP_SIZE	256
#define VFD_REOPEN_US	1000

static int vfd_fbdev_open(struct fb_info *info, int user)
{
	struct vfd_fbdev *fbdev = info->par;

	if (!user)
		return 0;

	if (!fbdev->users) {
		/* The reset of the last close may still need both the console lock and ours. */
		if (!vfd_screens_reset(fbdev)) {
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

	/* The last console has left, and may have been blanked. */
	if (!user)
		return vfd_display_set_active(fbdev->display, true);

	WRITE_ONCE(fbdev->users, fbdev->users - 1);
	if (!fbdev->users) {
		vfd_waits_last_close(fbdev);
		vfd_screens_reset(fbdev);
	}

	return 0;
}

static ssize_t vfd_fbdev_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *ppos)
{
	struct vfd_fbdev *fbdev = info->par;
	ssize_t ret = fb_sys_write(info, buf, count, ppos);

	if (ret > 0) {
		WRITE_ONCE(fbdev->screens.drawn, true);
		vfd_damage_note_drawer(&fbdev->damage);
		vfd_damage_add(&fbdev->damage);
	}

	return ret;
}

static int vfd_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct vfd_fbdev *fbdev = info->par;

	WRITE_ONCE(fbdev->screens.drawn, true);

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

static void vfd_fbdev_destroy(struct fb_info *info)
{
	struct vfd_fbdev *fbdev = info->par;

	cancel_work_sync(&fbdev->screens.reset_work);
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
	.fb_check_var = vfd_screens_check_var,
	.fb_set_par = vfd_screens_set_par,
	.fb_pan_display = vfd_screens_pan_display,
	.fb_setcmap = vfd_fbcon_setcmap,
	.fb_fillrect = vfd_fbcon_fillrect,
	.fb_copyarea = vfd_fbcon_copyarea,
	.fb_imageblit = vfd_fbcon_imageblit,
	.fb_cursor = vfd_fbcon_cursor,
	.fb_ioctl = vfd_waits_ioctl,
	.fb_compat_ioctl = vfd_waits_ioctl,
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

int vfd_fbdev_create(struct vfd_display *display)
{
	struct drm_device *drm = vfd_display_drm(display);
	struct vfd_fbdev *fbdev = drmm_kzalloc(drm, sizeof(*fbdev), GFP_KERNEL);
	struct fb_info *info = fbdev ? framebuffer_alloc(0, drm->dev) : NULL;
	int ret;

	if (!info || drmm_add_action_or_reset(drm, vfd_fbdev_free_info, info))
		return -ENOMEM;

	fbdev->display = display;
	fbdev->info = info;
	info->par = fbdev;
	info->fbops = &vfd_fbdev_ops;
	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->skip_vt_switch = true;
	/* DRM's own emulation would give this name, and scripts look for it in /proc/fb. */
	strscpy(info->fix.id, "noritake-vfddrm", sizeof(info->fix.id));
	vfd_screens_init(fbdev);
	vfd_fbcon_init(fbdev);

	ret = vfd_damage_init(&fbdev->damage, display, 2 * info->fix.smem_len) ?:
	      fb_alloc_cmap(&info->cmap, VFD_CMAP_SIZE, 0) ?: vfd_waits_init(fbdev);
	if (ret)
		return ret;

	info->screen_buffer = fbdev->damage.pixels;
	fbdev->client.flush = vfd_fbdev_flush;
	vfd_display_set_client(display, &fbdev->client);

	/* Added early so that it runs late at unbind, when the console cannot light the panel. */
	return devm_add_action_or_reset(drm->dev, vfd_fbdev_unregister, fbdev);
}

int vfd_fbdev_register(struct vfd_display *display)
{
	struct vfd_fbdev *fbdev = container_of(vfd_display_client(display), struct vfd_fbdev,
					       client);
	struct drm_device *drm = vfd_display_drm(display);
	int ret;

	vfd_keep_reserved_fb_numbers();
	ret = vfd_display_set_active(display, true) ?: register_framebuffer(fbdev->info);

	/* If only the console has failed to start on it, the device is registered all the same. */
	if (!refcount_read(&fbdev->info->count))
		return dev_err_probe(drm->dev, ret, "cannot register the framebuffer\n");

	fbdev->registered = true;
	drm_dev_get(drm);
	drm_info(drm, "fb%d: %s frame buffer device\n", fbdev->info->node, fbdev->info->fix.id);

	return 0;
}
