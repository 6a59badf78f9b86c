// SPDX-License-Identifier: GPL-2.0-only
/*
 * Ends the gathering of stores early, if the program that made them has gone to sleep.
 *
 * One that naps in mid-frame would be shown half drawn. It gives itself away by storing
 * again within the usual time, and from then on gets all of that time.
 */

#include <linux/pid.h>
#include <linux/sched.h>

#include "parts.h"

#define VFD_GLANCE_NS	(3 * NSEC_PER_MSEC)

/* The gathering may take a jiffy more. The next frame of a program at 60 Hz comes later still. */
#define VFD_USUAL_NS	((VFD_GATHER_MS + 4) * NSEC_PER_MSEC)

/* Not one that waits for the CPU, a page or a disk. */
static bool vfd_glance_sees_rest(struct pid *painter)
{
	struct task_struct *task;
	bool rests;

	rcu_read_lock();
	task = pid_task(painter, PIDTYPE_PID);
	rests = !task || READ_ONCE(task->__state) & (TASK_INTERRUPTIBLE | TASK_DEAD);
	rcu_read_unlock();

	return rests;
}

static void vfd_glance_work(struct work_struct *work)
{
	struct vfd_glance *glance = container_of(work, struct vfd_glance, work);
	struct pid *painter = xchg(&glance->painter, NULL);

	if (painter && vfd_glance_sees_rest(painter) && delayed_work_pending(glance->gather)) {
		WRITE_ONCE(glance->was_early, true);
		flush_delayed_work(glance->gather);
	}
	put_pid(painter);
}

static enum hrtimer_restart vfd_glance_timer(struct hrtimer *timer)
{
	schedule_work(&container_of(timer, struct vfd_glance, timer)->work);

	return HRTIMER_NORESTART;
}

/* The current task has made the first store of a gathering. */
void vfd_glance_start(struct vfd_glance *glance)
{
	u64 now = ktime_get_ns();

	if (READ_ONCE(glance->was_early) && now - glance->began_at < VFD_USUAL_NS)
		WRITE_ONCE(glance->patient, true);
	WRITE_ONCE(glance->was_early, false);
	glance->began_at = now;
	if (READ_ONCE(glance->patient))
		return;

	put_pid(xchg(&glance->painter, get_task_pid(current, PIDTYPE_PID)));
	hrtimer_start(&glance->timer, ns_to_ktime(VFD_GLANCE_NS), HRTIMER_MODE_REL);
}

/* The last program has gone, and the next starts with a clean record. */
void vfd_glance_stop(struct vfd_glance *glance)
{
	hrtimer_cancel(&glance->timer);
	cancel_work_sync(&glance->work);
	put_pid(xchg(&glance->painter, NULL));
	glance->was_early = false;
	glance->patient = false;
}

void vfd_glance_init(struct vfd_glance *glance, struct delayed_work *gather)
{
	glance->gather = gather;
	INIT_WORK(&glance->work, vfd_glance_work);
	hrtimer_setup(&glance->timer, vfd_glance_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
}
