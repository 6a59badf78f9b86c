// SPDX-License-Identifier: GPL-2.0-only
/*
 * A page flip completes when its frame is on the glass, and no sooner than one
 * frame time after the last. So a compositor draws as fast as the link allows.
 */

#include <drm/drm_crtc.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "../compat/compat.h"
#include "../link/link.h"
#include "flip.h"

/* Three full frames at the slowest baud rate, and still within the DRM helpers' 10 s. */
#define VFD_FLIP_TIMEOUT_MS	8000
#define VFD_FRAME_NS		DIV_ROUND_UP(NSEC_PER_SEC, VFD_FRAME_HZ)

static void vfd_flip_send(struct vfd_flip *flip)
{
	drm_crtc_send_vblank_event(flip->crtc, flip->event);
	flip->event = NULL;
	flip->earliest = ktime_get_ns() + VFD_FRAME_NS;
}

static enum hrtimer_restart vfd_flip_timer(struct hrtimer *timer)
{
	struct vfd_flip *flip = container_of(timer, struct vfd_flip, timer);
	unsigned long flags;

	spin_lock_irqsave(&flip->crtc->dev->event_lock, flags);
	/* The timer may have been set again while this call waited for the lock. */
	if (flip->event && ktime_get_ns() >= flip->due_at)
		vfd_flip_send(flip);
	spin_unlock_irqrestore(&flip->crtc->dev->event_lock, flags);

	return HRTIMER_NORESTART;
}

static void vfd_flip_schedule(struct vfd_flip *flip)
{
	if (flip->shown_serial >= flip->serial)
		flip->due_at = min(flip->due_at, max(flip->shown_at, flip->earliest));

	hrtimer_start(&flip->timer, ns_to_ktime(flip->due_at), HRTIMER_MODE_ABS);
}

/* Completes @event once frame @serial is shown. */
void vfd_flip_queue(struct vfd_flip *flip, struct drm_pending_vblank_event *event, u64 serial)
{
	spin_lock_irq(&flip->crtc->dev->event_lock);

	/* The helpers order commits, unless their own wait timed out. */
	if (flip->event)
		vfd_flip_send(flip);

	flip->event = event;
	flip->serial = serial;
	flip->due_at = vfd_ms_from_now(VFD_FLIP_TIMEOUT_MS);
	vfd_flip_schedule(flip);

	spin_unlock_irq(&flip->crtc->dev->event_lock);
}

/* Frame @serial is on the glass by @time. */
void vfd_flip_shown(struct vfd_flip *flip, u64 serial, u64 time)
{
	spin_lock_irq(&flip->crtc->dev->event_lock);
	if (serial > flip->shown_serial) {
		flip->shown_serial = serial;
		flip->shown_at = time;
		if (flip->event)
			vfd_flip_schedule(flip);
		wake_up_all(&flip->waiters);
	}
	spin_unlock_irq(&flip->crtc->dev->event_lock);
}

/* Whether frame @serial has been sent. If so, @time is when to return. */
static bool vfd_flip_is_sent(struct vfd_flip *flip, u64 serial, bool paced, u64 *time)
{
	u64 now = ktime_get_ns();
	bool sent;

	spin_lock_irq(&flip->crtc->dev->event_lock);
	sent = flip->shown_serial >= serial;
	*time = max(flip->shown_at, now);
	if (sent && paced) {
		/* Those that wait together return together. */
		*time = max(*time, flip->woke_at + (flip->woke_at <= now ? VFD_FRAME_NS : 0));
		flip->woke_at = *time;
	}
	spin_unlock_irq(&flip->crtc->dev->event_lock);

	return sent;
}

/* Waits until frame @serial is shown. If @paced, a loop of such waits runs at the mode's rate. */
int vfd_flip_wait(struct vfd_flip *flip, u64 serial, bool paced)
{
	u64 time;
	long ret;

	ret = wait_event_interruptible_timeout(flip->waiters,
					       vfd_flip_is_sent(flip, serial, paced, &time),
					       msecs_to_jiffies(VFD_FLIP_TIMEOUT_MS));
	if (ret <= 0)
		return ret ?: -ETIMEDOUT;

	vfd_sleep_until(time);

	return 0;
}

static void vfd_flip_release(struct drm_device *drm, void *data)
{
	struct vfd_flip *flip = data;

	hrtimer_cancel(&flip->timer);

	spin_lock_irq(&drm->event_lock);
	if (flip->event)
		vfd_flip_send(flip);
	spin_unlock_irq(&drm->event_lock);
}

int vfd_flip_init(struct vfd_flip *flip, struct drm_crtc *crtc)
{
	flip->crtc = crtc;
	init_waitqueue_head(&flip->waiters);
	hrtimer_setup(&flip->timer, vfd_flip_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	return drmm_add_action_or_reset(crtc->dev, vfd_flip_release, flip);
}
