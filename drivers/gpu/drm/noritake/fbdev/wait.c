// SPDX-License-Identifier: GPL-2.0-only
/*
 * fsync() and FBIO_WAITFORVSYNC, which return when what was drawn is on the glass. That can
 * take seconds, and in both cases the fbdev core holds a lock while it calls the driver.
 *
 * fsync() needs a workaround, all of which is in this file. The fbdev core has no driver
 * operation for fsync(), and only flushes the work item of deferred I/O. So the framebuffer sets
 * up deferred I/O for that purpose alone. While a file is open, the work item is kept queued
 * with a very long delay. fsync() then runs it at once, and its callback does the waiting.
 */

#include <linux/sched/signal.h>
#include <linux/slab.h>

#include <drm/drm_managed.h>

#include "../link/link.h"
#include "internal.h"

/* The delay of that work item. Any long time will do, since an extra run is harmless. */
#define VFD_FSYNC_WORK_JIFFIES	(24UL * 60 * 60 * HZ)

/* An fsync() that starts this soon after another is assumed to have queued behind that one. */
#define VFD_FSYNC_QUEUED_NS	(100 * NSEC_PER_MSEC)

/* open(), and ioctls that do not wait, are assumed to hold &fb_info.lock for less than this. */
#define VFD_SHORT_HOLD_US	500

/*
 * The longest that FBIO_WAITFORVSYNC holds &fb_info.lock at a time. Our own choice: other users
 * of the lock wait for less than a third of a frame at 60 Hz.
 */
#define VFD_VSYNC_SLICE_MS	5

/**
 * struct vfd_vsync - one FBIO_WAITFORVSYNC, kept across the restarts of its system call
 * @node: the entry in &vfd_waits.vsyncs
 * @pid: the calling thread
 * @seqno: the frame that the call waits for
 * @earliest: the call does not return before this time, which limits a loop to the mode's rate
 * @deadline: the call fails if the frame has not been sent by this time
 * @ends_at: when the call returns, or VFD_NEVER until the frame has been sent
 */
struct vfd_vsync {
	struct list_head node;
	pid_t pid;
	u64 seqno;
	u64 earliest;
	u64 deadline;
	u64 ends_at;
};

/*
 * The last close() flushes the work too, and must not wait. No callback tells close() from
 * fsync(), so this function looks at the fbdev core's lock: close() holds &fb_info.lock all
 * through the flush, and fsync() does not take that lock.
 */
static bool vfd_waits_is_closing(struct vfd_fbdev *fbdev)
{
	if (READ_ONCE(fbdev->users) != 1 || !list_empty(&fbdev->waits.vsyncs) ||
	    !mutex_is_locked(&fbdev->info->lock))
		return false;

	fsleep(VFD_SHORT_HOLD_US);

	return READ_ONCE(fbdev->users) == 1 && mutex_is_locked(&fbdev->info->lock);
}

/*
 * Returns how long this fsync() may wait. The fbdev core runs one fsync() at a time, and does not
 * say how long the caller has queued. To keep the total within the limit while several threads
 * draw, each call in a row gets half the limit, divided by the number of other open files. The
 * callers at the end of the queue lose nothing, because their frames were sent while they queued.
 */
static u64 vfd_waits_fsync_limit(struct vfd_fbdev *fbdev)
{
	bool writer_changed = atomic_xchg(&fbdev->damage.writer_changed, false);
	bool shared = writer_changed || fbdev->waits.frame_pending;
	u64 limit = vfd_display_wait_limit_ns(fbdev->display);
	unsigned int users = READ_ONCE(fbdev->users);

	if (!shared || users < 2 || ktime_get_ns() > fbdev->waits.fsync_at + VFD_FSYNC_QUEUED_NS)
		return limit;

	return div_u64(limit, 2 * (users - 1));
}

static void vfd_waits_fsync(struct fb_info *info, struct list_head *pages)
{
	struct vfd_fbdev *fbdev = info->par;
	struct vfd_display *display = fbdev->display;
	u64 seqno, shown_at;

	/* Queue the work again first, so that an fsync() on another node has work to flush. */
	schedule_delayed_work(&info->deferred_work, VFD_FSYNC_WORK_JIFFIES);

	if (vfd_waits_is_closing(fbdev))
		return;

	vfd_damage_flush(&fbdev->damage);
	seqno = vfd_display_seqno(display);
	shown_at = vfd_display_wait(display, seqno, ktime_get_ns() + vfd_waits_fsync_limit(fbdev));
	if (shown_at != VFD_NEVER)
		vfd_sleep_until(shown_at);

	fbdev->waits.frame_pending = shown_at == VFD_NEVER || vfd_display_seqno(display) != seqno;
	fbdev->waits.fsync_at = ktime_get_ns();
}

void vfd_waits_first_open(struct vfd_fbdev *fbdev)
{
	schedule_delayed_work(&fbdev->info->deferred_work, VFD_FSYNC_WORK_JIFFIES);
}

static void vfd_waits_drop(struct vfd_vsync *vsync)
{
	list_del(&vsync->node);
	kfree(vsync);
}

void vfd_waits_last_close(struct vfd_fbdev *fbdev)
{
	struct vfd_vsync *vsync, *next;

	cancel_delayed_work_sync(&fbdev->info->deferred_work);

	/* A thread that is killed between two slices leaves its record behind. */
	scoped_guard(mutex, &fbdev->waits.lock)
		list_for_each_entry_safe(vsync, next, &fbdev->waits.vsyncs, node)
			vfd_waits_drop(vsync);
}

/* Returns the calling thread's record if its call was restarted, or else starts a new wait. */
static struct vfd_vsync *vfd_waits_find_vsync(struct vfd_fbdev *fbdev)
{
	struct vfd_waits *waits = &fbdev->waits;
	struct vfd_vsync *vsync;

	guard(mutex)(&waits->lock);

	list_for_each_entry(vsync, &waits->vsyncs, node)
		if (vsync->pid == current->pid)
			return vsync;

	vsync = kmalloc(sizeof(*vsync), GFP_KERNEL_ACCOUNT);
	if (!vsync)
		return NULL;

	vfd_damage_flush(&fbdev->damage);
	vsync->pid = current->pid;
	vsync->seqno = vfd_display_seqno(fbdev->display);
	vsync->earliest = waits->vsync_at + VFD_FRAME_NS;
	vsync->deadline = ktime_get_ns() + vfd_display_wait_limit_ns(fbdev->display);
	vsync->ends_at = VFD_NEVER;
	list_add(&vsync->node, &waits->vsyncs);

	return vsync;
}

/* Waits for one slice of time at most, and returns true if the whole wait is over. */
static bool vfd_waits_slice(struct vfd_fbdev *fbdev, struct vfd_vsync *vsync)
{
	u64 until = vfd_ms_from_now(VFD_VSYNC_SLICE_MS);

	if (vsync->ends_at == VFD_NEVER)
		vsync->ends_at = max(vfd_display_wait(fbdev->display, vsync->seqno, until),
				     vsync->earliest);
	if (vsync->ends_at != VFD_NEVER)
		vfd_sleep_until(min(vsync->ends_at, until));

	return vsync->ends_at <= until;
}

/*
 * The fbdev core holds &fb_info.lock during an ioctl, except a compat one. Every open() waits for
 * that lock, and a pan even waits while it holds the console lock. So this function waits only
 * for a short slice of time, and then restarts the system call, which releases the lock.
 */
int vfd_waits_vsync(struct vfd_fbdev *fbdev)
{
	struct vfd_vsync *vsync = vfd_waits_find_vsync(fbdev);
	int ret;

	if (!vsync)
		return -ENOMEM;

	if (vfd_display_has_master(fbdev->display))
		ret = -EBUSY;
	else if (vfd_waits_slice(fbdev, vsync))
		ret = 0;
	else if (signal_pending(current))
		ret = -ERESTARTSYS;
	else if (vsync->ends_at == VFD_NEVER && ktime_get_ns() >= vsync->deadline)
		ret = -ETIMEDOUT;
	else
		return restart_syscall();

	guard(mutex)(&fbdev->waits.lock);

	if (!ret)
		fbdev->waits.vsync_at = ktime_get_ns();
	vfd_waits_drop(vsync);

	return ret;
}

static void vfd_waits_fini(struct drm_device *drm, void *info)
{
	fb_deferred_io_cleanup(info);
}

int vfd_waits_init(struct vfd_fbdev *fbdev)
{
	struct vfd_waits *waits = &fbdev->waits;

	mutex_init(&waits->lock);
	INIT_LIST_HEAD(&waits->vsyncs);
	waits->defio.deferred_io = vfd_waits_fsync;
	fbdev->info->fbdefio = &waits->defio;

	return fb_deferred_io_init(fbdev->info) ?:
	       drmm_add_action_or_reset(vfd_display_drm(fbdev->display), vfd_waits_fini,
					fbdev->info);
}
