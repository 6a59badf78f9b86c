// SPDX-License-Identifier: GPL-2.0-only
/* Joins the parts to the stock emulation, and makes it show on a panel that is not the console. */

#include <drm/drm_client.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "fbdev.h"
#include "parts.h"

static struct vfd_fbdev *client_to_fbdev(struct vfd_display_client *client)
{
	return container_of(client, struct vfd_fbdev, client);
}

/*
 * Only fbcon and the last close of the card ever set fbdev's mode, and without
 * one nothing written to /dev/fbN shows. Does nothing while there is a master.
 */
static int vfd_fbdev_set_mode(struct drm_device *drm)
{
	int idx, ret = 0;

	if (!drm_dev_enter(drm, &idx))
		return 0;

	if (drm->fb_helper)
		ret = drm_client_modeset_commit(&drm->fb_helper->client);

	drm_dev_exit(idx);

	return ret == -EBUSY ? 0 : ret;
}

static void vfd_fbdev_restore_work(struct work_struct *work)
{
	struct vfd_fbdev *fbdev = container_of(work, struct vfd_fbdev, restore);
	struct drm_device *drm = vfd_display_drm(fbdev->display);
	int ret = vfd_fbdev_set_mode(drm);

	if (ret)
		dev_warn_ratelimited(drm->dev, "cannot give the panel back to fbdev: %pe\n",
				     ERR_PTR(ret));
}

/* Only schedules it: the caller holds the master lock, which the commit needs too. */
static void vfd_fbdev_restore(struct vfd_display_client *client)
{
	schedule_work(&client_to_fbdev(client)->restore);
}

static void vfd_fbdev_flush(struct vfd_display_client *client)
{
	vfd_stores_commit(client_to_fbdev(client));
}

static int vfd_fbdev_open(struct fb_info *info, int user)
{
	struct vfd_fbdev *fbdev = to_vfd_fbdev(info);
	int ret = fbdev->stock->fb_open(info, user);

	if (!ret && user && !fbdev->users++)
		vfd_waiting_first_open(info);

	return ret;
}

static int vfd_fbdev_release(struct fb_info *info, int user)
{
	struct vfd_fbdev *fbdev = to_vfd_fbdev(info);

	if (!user) {
		/* The last console has left, perhaps blanked. */
		vfd_fbdev_restore(&fbdev->client);
	} else if (!--fbdev->users) {
		vfd_waiting_last_close(info);
		vfd_glance_stop(&fbdev->stores.glance);
		vfd_stores_collect(&fbdev->stores);
		vfd_pages_last_close(fbdev);
	}

	return fbdev->stock->fb_release(info, user);
}

static int vfd_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct vfd_fbdev *fbdev = to_vfd_fbdev(info);
	int ret = fbdev->stock->fb_mmap(info, vma);

	if (ret)
		return ret;

	vfd_pages_note_mapping(&fbdev->pages, vma);
	vfd_stores_watch(&fbdev->stores, vma);

	return 0;
}

static int vfd_fbdev_replace_ops(struct vfd_fbdev *fbdev, struct drm_device *drm)
{
	const struct fb_ops *stock = fbdev->info->fbops;
	const struct fb_ops ops = {
		.owner = stock->owner,
		.fb_open = vfd_fbdev_open,
		.fb_release = vfd_fbdev_release,
		.fb_read = stock->fb_read,
		.fb_write = vfd_stores_write,
		.fb_check_var = vfd_pages_check_var,
		.fb_set_par = vfd_pages_set_par,
		.fb_setcmap = stock->fb_setcmap,
		.fb_blank = stock->fb_blank,
		.fb_pan_display = vfd_pages_pan_display,
		.fb_fillrect = vfd_fbcon_fillrect,
		.fb_copyarea = stock->fb_copyarea,
		.fb_imageblit = vfd_fbcon_imageblit,
		.fb_cursor = vfd_fbcon_cursor,
		.fb_ioctl = vfd_waiting_ioctl,
		.fb_compat_ioctl = vfd_waiting_compat_ioctl,
		.fb_mmap = vfd_fbdev_mmap,
		.fb_destroy = stock->fb_destroy,
	};
	void *copy = drmm_kmalloc(drm, sizeof(ops), GFP_KERNEL);

	if (!copy)
		return -ENOMEM;

	fbdev->stock = stock;
	fbdev->info->fbops = memcpy(copy, &ops, sizeof(ops));

	return 0;
}

/* Runs before the framebuffer is registered, so nobody sees the stock one. */
static int vfd_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	struct vfd_fbdev *fbdev = drm_to_vfd_fbdev(helper->dev);
	int ret;

	vfd_pages_reserve(&fbdev->pages, sizes);
	ret = vfd_probe_hook_stock(&fbdev->hook)(helper, sizes);
	if (ret)
		return ret;

	fbdev->info = vfd_fbdev_info(helper);
	fbdev->error = vfd_fbdev_mend_mmap(helper) ?: vfd_fbdev_replace_ops(fbdev, helper->dev);
	if (fbdev->error)
		return 0;

	vfd_fbcon_init(fbdev);
	vfd_pages_init(&fbdev->pages, fbdev->info);
	/* It keeps the work function that the next replaces. */
	vfd_stores_init(&fbdev->stores, fbdev->info);
	vfd_waiting_init(fbdev->info);

	return 0;
}

static void vfd_fbdev_before_probe(struct vfd_display_client *client)
{
	struct vfd_fbdev *fbdev = client_to_fbdev(client);

	vfd_probe_hook_insert(&fbdev->hook, vfd_display_drm(fbdev->display), vfd_fbdev_probe);
}

static void vfd_fbdev_destroy(struct drm_device *drm, void *data)
{
	struct vfd_fbdev *fbdev = data;

	cancel_work_sync(&fbdev->restore);
}

int vfd_fbdev_create(struct vfd_display *display)
{
	struct drm_device *drm = vfd_display_drm(display);
	struct vfd_fbdev *fbdev = drmm_kzalloc(drm, sizeof(*fbdev), GFP_KERNEL);

	if (!fbdev)
		return -ENOMEM;

	fbdev->display = display;
	fbdev->client = (struct vfd_display_client){
		.before_probe = vfd_fbdev_before_probe,
		.probe = vfd_fbdev_probe,
		.restore = vfd_fbdev_restore,
		.flush = vfd_fbdev_flush,
	};
	INIT_WORK(&fbdev->restore, vfd_fbdev_restore_work);
	vfd_display_set_client(display, &fbdev->client);

	return vfd_stores_create(&fbdev->stores, drm) ?:
	       drmm_add_action_or_reset(drm, vfd_fbdev_destroy, fbdev);
}

int vfd_fbdev_register(struct vfd_display *display)
{
	struct drm_device *drm = vfd_display_drm(display);
	struct vfd_fbdev *fbdev = drm_to_vfd_fbdev(drm);
	int ret;

	vfd_probe_hook_setup(&fbdev->hook, drm);

	/* The card is of use without fbdev, which can be turned off. */
	if (!drm->fb_helper || !drm->fb_helper->fb)
		return 0;

	ret = fbdev->error ?: vfd_fbdev_set_mode(drm);

	return ret ? dev_err_probe(drm->dev, ret, "cannot set up fbdev\n") : 0;
}
