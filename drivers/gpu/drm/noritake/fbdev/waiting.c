// SPDX-License-Identifier: GPL-2.0-only
/*
 * FBIO_WAITFORVSYNC and fsync() return when what was drawn is on the glass.
 *
 * A driver has no operation for fsync(), which only flushes deferred I/O's work. So
 * that work does the waiting: while a file is open it is always pending, and far
 * from due. stores.c has taken over its usual job.
 */

#include "parts.h"

#define VFD_FAR_JIFFIES	(24UL * 60 * 60 * HZ)

/* The last close() flushes the work too, and is not to wait. Unlike fsync(), it holds the lock. */
static bool vfd_waiting_is_closing(struct vfd_fbdev *fbdev)
{
	return READ_ONCE(fbdev->users) == 1 && mutex_is_locked(&fbdev->info->lock);
}

static void vfd_waiting_fsync_work(struct work_struct *work)
{
	struct fb_info *info = container_of(work, struct fb_info, deferred_work.work);
	struct vfd_fbdev *fbdev = to_vfd_fbdev(info);

	vfd_stores_collect(&fbdev->stores);
	if (!vfd_waiting_is_closing(fbdev)) {
		vfd_stores_commit(fbdev);
		vfd_display_wait(fbdev->display, false);
	}

	schedule_delayed_work(&info->deferred_work, VFD_FAR_JIFFIES);
}

void vfd_waiting_init(struct fb_info *info)
{
	info->fbdefio->delay = VFD_FAR_JIFFIES;
	INIT_DELAYED_WORK(&info->deferred_work, vfd_waiting_fsync_work);
}

void vfd_waiting_first_open(struct fb_info *info)
{
	schedule_delayed_work(&info->deferred_work, VFD_FAR_JIFFIES);
}

void vfd_waiting_last_close(struct fb_info *info)
{
	cancel_delayed_work_sync(&info->deferred_work);
}

/* Any request fails with -EBUSY while there is a DRM master, which is how vfdctl finds one. */
int vfd_waiting_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct vfd_fbdev *fbdev = to_vfd_fbdev(info);
	int ret;

	if (fbdev->stock->fb_ioctl(info, FBIO_WAITFORVSYNC, arg) == -EBUSY)
		return -EBUSY;
	if (cmd != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	/* Others wait for this lock with the console's in hand. The open file keeps @info. */
	unlock_fb_info(info);
	vfd_stores_commit(fbdev);
	ret = vfd_display_wait(fbdev->display, true);
	lock_fb_info(info);

	return ret;
}

/* The fbdev core takes the lock for a native request, but not for one from a 32-bit program. */
int vfd_waiting_compat_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	guard(mutex)(&info->lock);

	return vfd_waiting_ioctl(info, cmd, arg);
}
