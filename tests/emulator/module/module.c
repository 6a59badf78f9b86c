// SPDX-License-Identifier: GPL-2.0-only
/* Keeps a module's firmware on the kernel's clock. */
#include <linux/slab.h>

#include "../compat/compat.h"
#include "module.h"

DEFINE_SPINLOCK(vfd_emu_lock);

void vfd_emu_sync(struct vfd_emu_module *m)
{
	u64 now = ktime_get_ns();

	if (m->traffic)
		m->traffic->run(m->traffic, now);
	emu_advance(&m->fw, now);
}

void vfd_emu_react(struct vfd_emu_module *m)
{
	/* Pollers pass through here after they have queued, so the lock orders this test. */
	bool watched = waitqueue_active(&m->glass_wait);
	u64 next = watched ? emu_next_event(&m->fw) : emu_next_alarm(&m->fw);

	if (m->changes != emu_glass_changes(&m->fw)) {
		m->changes = emu_glass_changes(&m->fw);
		if (watched)
			wake_up_interruptible(&m->glass_wait);
	}
	if (m->pin_watch)
		next = min(next, m->pin_watch->react(m->pin_watch));
	if (m->traffic)
		next = min(next, m->traffic->plan(m->traffic, watched));

	if (next == m->timer_at)
		return;
	m->timer_at = next;
	if (next == EMU_NEVER)
		hrtimer_try_to_cancel(&m->timer);
	else
		hrtimer_start(&m->timer, ns_to_ktime(next), HRTIMER_MODE_ABS);
}

unsigned long vfd_emu_enter(struct vfd_emu_module *m) __acquires(&vfd_emu_lock)
{
	unsigned long flags;

	spin_lock_irqsave(&vfd_emu_lock, flags);
	vfd_emu_sync(m);
	return flags;
}

void vfd_emu_leave(struct vfd_emu_module *m, unsigned long flags) __releases(&vfd_emu_lock)
{
	vfd_emu_react(m);
	spin_unlock_irqrestore(&vfd_emu_lock, flags);
}

static enum hrtimer_restart module_timer(struct hrtimer *timer)
{
	struct vfd_emu_module *m = container_of(timer, struct vfd_emu_module, timer);
	unsigned long flags = vfd_emu_enter(m);
	/* A burst lives on a stack and may be gone once the lock is dropped. */
	struct vfd_emu_traffic *traffic = m->traffic && m->traffic->notify ? m->traffic : NULL;

	m->timer_at = EMU_NEVER;
	vfd_emu_leave(m, flags);
	if (traffic)
		traffic->notify(traffic);
	return HRTIMER_NORESTART;
}

void vfd_emu_flush_timer(struct vfd_emu_module *m)
{
	unsigned long flags;

	hrtimer_cancel(&m->timer);
	flags = vfd_emu_enter(m);
	m->timer_at = EMU_NEVER;
	vfd_emu_leave(m, flags);
}

static void module_free(void *data)
{
	struct vfd_emu_module *m = data;

	hrtimer_cancel(&m->timer);
	kvfree(m);
}

struct vfd_emu_module *vfd_emu_module_alloc(struct device *dev)
{
	struct vfd_emu_module *m = kvzalloc(sizeof(*m), GFP_KERNEL);

	if (!m)
		return NULL;
	m->dev = dev;
	m->timer_at = EMU_NEVER;
	init_waitqueue_head(&m->glass_wait);
	vfd_emu_timer_setup(&m->timer, module_timer);
	return devm_add_action_or_reset(dev, module_free, m) ? NULL : m;
}
