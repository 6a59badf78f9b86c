/* SPDX-License-Identifier: GPL-2.0-only */
/* Deadlines in nanoseconds on the monotonic clock. */

#ifndef VFD_TIME_H
#define VFD_TIME_H

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/sched.h>
#include <linux/wait.h>

#define VFD_NEVER	((u64)KTIME_MAX)

/* A shorter sleep would cost more CPU time than it gives back. */
#define VFD_SPIN_US	12

static inline u64 vfd_ms_from_now(unsigned int ms)
{
	return ktime_get_ns() + (u64)ms * NSEC_PER_MSEC;
}

/* The time left until @deadline, for wait_event_hrtimeout(), which takes a negative for never. */
static inline ktime_t vfd_time_left(u64 deadline)
{
	if (deadline == VFD_NEVER)
		return KTIME_MAX;

	return ns_to_ktime(deadline - min(deadline, ktime_get_ns()));
}

/* With no slack, since it would add to every byte; as an idle task, to leave the load alone. */
static inline void vfd_sleep_until(u64 deadline)
{
	ktime_t expires = ns_to_ktime(deadline);
	u64 now;

	while ((now = ktime_get_ns()) < deadline) {
		if (deadline - now <= VFD_SPIN_US * NSEC_PER_USEC) {
			ndelay((u32)(deadline - now));
		} else {
			set_current_state(TASK_IDLE);
			schedule_hrtimeout(&expires, HRTIMER_MODE_ABS);
		}
	}
}

#endif
