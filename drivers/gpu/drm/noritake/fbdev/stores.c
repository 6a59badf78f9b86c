// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commits what programs write, and store into their mappings. Deferred I/O finds the
 * stores, but this says when.
 *
 * The damage is always the whole screen. The helper's own is empty for a write of
 * exactly one line, as luma makes, and for anything on the second screen.
 */

#include <linux/mm.h>

#include <drm/drm_drv.h>

#include "parts.h"

void vfd_stores_damage(struct fb_info *info, u32 top)
{
	drm_fb_helper_damage_area(info, 0, top, info->var.xres, info->var.yres);
}

ssize_t vfd_stores_write(struct fb_info *info, const char __user *buf, size_t count, loff_t *ppos)
{
	ssize_t ret = fb_sys_write(info, buf, count, ppos);

	if (ret > 0) {
		WRITE_ONCE(to_vfd_fbdev(info)->pages.drawn, true);
		vfd_stores_damage(info, READ_ONCE(info->var.yoffset));
	}

	return ret;
}

static void vfd_stores_deferred_io(struct fb_info *info, struct list_head *pages)
{
	if (!list_empty(pages))
		vfd_stores_damage(info, READ_ONCE(info->var.yoffset));
}

static void vfd_stores_gather_work(struct work_struct *work)
{
	struct vfd_fbdev *fbdev = container_of(work, struct vfd_fbdev, stores.gather.work);

	fbdev->stores.collect(&fbdev->info->deferred_work.work);
}

static vm_fault_t vfd_stores_page_mkwrite(struct vm_fault *vmf)
{
	struct vfd_stores *stores = &to_vfd_fbdev(vmf->vma->vm_file->private_data)->stores;
	vm_fault_t ret = stores->page_mkwrite(vmf);

	if (schedule_delayed_work(&stores->gather, msecs_to_jiffies(VFD_GATHER_MS)))
		vfd_glance_start(&stores->glance);

	return ret;
}

/* For a mapping that deferred I/O has just set up. */
void vfd_stores_watch(struct vfd_stores *stores, struct vm_area_struct *vma)
{
	const struct vm_operations_struct ops = {
		.open = vma->vm_ops->open,
		.close = vma->vm_ops->close,
		.fault = vma->vm_ops->fault,
		.page_mkwrite = vfd_stores_page_mkwrite,
	};

	if (!stores->page_mkwrite) {
		stores->page_mkwrite = vma->vm_ops->page_mkwrite;
		memcpy(stores->vm_ops, &ops, sizeof(ops));
	}
	vma->vm_ops = stores->vm_ops;
}

/* Turns the stores so far into damage. */
void vfd_stores_collect(struct vfd_stores *stores)
{
	flush_delayed_work(&stores->gather);
}

/* Commits all that has been drawn so far, in any way. */
void vfd_stores_commit(struct vfd_fbdev *fbdev)
{
	struct drm_device *drm = vfd_display_drm(fbdev->display);
	int idx;

	if (!drm_dev_enter(drm, &idx))
		return;

	vfd_stores_collect(&fbdev->stores);
	if (drm->fb_helper)
		flush_work(&drm->fb_helper->damage_work);

	drm_dev_exit(idx);
}

void vfd_stores_init(struct vfd_stores *stores, struct fb_info *info)
{
	stores->collect = info->deferred_work.work.func;
	info->fbdefio->deferred_io = vfd_stores_deferred_io;
}

int vfd_stores_create(struct vfd_stores *stores, struct drm_device *drm)
{
	INIT_DELAYED_WORK(&stores->gather, vfd_stores_gather_work);
	vfd_glance_init(&stores->glance, &stores->gather);
	stores->vm_ops = drmm_kzalloc(drm, sizeof(const struct vm_operations_struct), GFP_KERNEL);

	return stores->vm_ops ? 0 : -ENOMEM;
}
