// SPDX-License-Identifier: GPL-2.0-only
/* Gives the bytes of an SPI or I2C transfer their own times, with one wait for them all. */
#include <linux/sched.h>

#include "burst.h"

/* Where a Raspberry Pi's SPI driver goes from polling to interrupts */
#define SPIN_LIMIT_NS	(30 * NSEC_PER_USEC)

void vfd_emu_wait_until(u64 time)
{
	ktime_t expiry = ns_to_ktime(time);

	if (time < ktime_get_ns() + SPIN_LIMIT_NS) {
		while (ktime_get_ns() < time)
			cpu_relax();
		return;
	}
	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&expiry, HRTIMER_MODE_ABS));
}

static u64 next_end(const struct vfd_emu_burst *b)
{
	return b->done < b->len ? b->start + (b->done + 1) * b->byte_ns : EMU_NEVER;
}

static void burst_run(struct vfd_emu_traffic *traffic, u64 now)
{
	struct vfd_emu_burst *b = container_of(traffic, struct vfd_emu_burst, traffic);
	u64 end;

	while ((end = next_end(b)) <= now) {
		u64 held = b->hold ? b->hold(b, end) - end : 0;

		b->start += held;
		if (!held) {
			b->exchange(b, end - b->byte_ns, end);
			b->done++;
		}
	}
}

/* The last byte needs no timer, as the sender wakes up for it. */
static u64 burst_plan(struct vfd_emu_traffic *traffic, bool watched)
{
	struct vfd_emu_burst *b = container_of(traffic, struct vfd_emu_burst, traffic);

	return watched && b->done + 1 < b->len ? next_end(b) : EMU_NEVER;
}

void vfd_emu_run_burst(struct vfd_emu_burst *b)
{
	unsigned long flags;
	unsigned int i;

	b->traffic = (struct vfd_emu_traffic) {
		.run = burst_run, .plan = burst_plan, .pending = true,
	};

	spin_lock_irqsave(&vfd_emu_lock, flags);
	for (i = 0; i < b->modules; i++) {
		b->module[i]->traffic = &b->traffic;
		vfd_emu_react(b->module[i]);
	}
	do {
		u64 end = b->start + b->len * b->byte_ns;

		spin_unlock_irqrestore(&vfd_emu_lock, flags);
		vfd_emu_wait_until(end);
		spin_lock_irqsave(&vfd_emu_lock, flags);
		burst_run(&b->traffic, end);
	} while (b->done < b->len);
	for (i = 0; i < b->modules; i++) {
		b->module[i]->traffic = NULL;
		vfd_emu_react(b->module[i]);
	}
	spin_unlock_irqrestore(&vfd_emu_lock, flags);
}
