// SPDX-License-Identifier: GPL-2.0-only
/*
 * The module's busy line, MB.
 *
 * Low counts as "finished" only after the line was seen high for the same
 * bytes. A line that is stuck, cut or inverted thus costs speed and never a byte:
 * the link falls back on the datasheet's times.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "deadline.h"
#include "handshake.h"

#define VFD_BUSY_RISE_US	10
#define VFD_BUSY_POLL_MIN_NS	(40 * NSEC_PER_USEC)
#define VFD_BUSY_POLL_MAX_NS	(2 * NSEC_PER_MSEC)

/* How far the module may overrun its datasheet before the line counts as stuck. */
#define VFD_BUSY_GRACE_MS	50

static irqreturn_t vfd_handshake_irq(int irq, void *data)
{
	struct vfd_handshake *mb = data;

	WRITE_ONCE(mb->ended, true);
	wake_up(&mb->queue);

	return IRQ_HANDLED;
}

int vfd_handshake_init(struct vfd_handshake *mb, struct vfd_bus *bus, bool on_bus)
{
	unsigned int rise_us = bus->model->firmware->busy_rise_us ?: VFD_BUSY_RISE_US;
	struct device *dev = bus->dev;
	unsigned long edge;
	int irq;

	mb->bus = bus;
	mb->on_bus = on_bus;
	mb->rise_ns = (rise_us + 1) * NSEC_PER_USEC;
	init_waitqueue_head(&mb->queue);

	mb->gpio = devm_gpiod_get_optional(dev, "busy", GPIOD_IN);
	if (IS_ERR(mb->gpio))
		return dev_err_probe(dev, PTR_ERR(mb->gpio), "cannot get busy-gpios\n");

	/* An expander's interrupt comes so late that it could be taken for the next byte's. */
	if (!mb->gpio || gpiod_cansleep(mb->gpio))
		return 0;

	/* Polling does the job on a pin that cannot interrupt. */
	irq = gpiod_to_irq(mb->gpio);
	edge = gpiod_is_active_low(mb->gpio) ? IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING;
	mb->has_irq = irq > 0 &&
		      !devm_request_irq(dev, irq, vfd_handshake_irq, edge, "vfd-busy", mb);

	return 0;
}

/*
 * Bytes have arrived by @time: what the line did before says nothing about them.
 * Returns whether the module is known to have run out of work since the last call.
 */
bool vfd_handshake_arm(struct vfd_handshake *mb, u64 time)
{
	bool ended = READ_ONCE(mb->ended);

	WRITE_ONCE(mb->ended, false);
	mb->valid_at = time + mb->rise_ns;

	return ended;
}

/* A line that cannot be read counts as low, which by itself proves nothing. */
bool vfd_handshake_is_high(struct vfd_handshake *mb)
{
	vfd_sleep_until(mb->valid_at);

	if (mb->on_bus)
		return mb->bus->ops->is_busy(mb->bus) > 0;

	return gpiod_get_value_cansleep(mb->gpio) > 0;
}

static bool vfd_handshake_await_edge(struct vfd_handshake *mb, u64 deadline)
{
	while (ktime_get_ns() < deadline) {
		if (wait_event_hrtimeout(mb->queue, READ_ONCE(mb->ended),
					 vfd_time_left(deadline)))
			break;

		WRITE_ONCE(mb->ended, false);
		if (!vfd_handshake_is_high(mb))
			return true;
	}

	return false;
}

/* Halves the time that is left with each look, to keep the wake-ups few. */
static bool vfd_handshake_poll(struct vfd_handshake *mb, u64 deadline)
{
	u64 now;

	if (!vfd_handshake_is_high(mb)) {
		vfd_sleep_until(deadline);
		return false;
	}

	while ((now = ktime_get_ns()) < deadline) {
		u64 pause = clamp_t(u64, (deadline - now) / 2, VFD_BUSY_POLL_MIN_NS,
				    VFD_BUSY_POLL_MAX_NS);

		vfd_sleep_until(min(now + pause, deadline));
		if (!vfd_handshake_is_high(mb))
			return true;
	}

	return false;
}

/* Waits until @deadline, or returns true as soon as the module has finished. */
bool vfd_handshake_wait_early(struct vfd_handshake *mb, u64 deadline)
{
	if (ktime_get_ns() >= deadline)
		return false;

	/* It may be inverted, and then falls when the module sets to work. */
	if (mb->stuck) {
		vfd_sleep_until(deadline);
		return false;
	}

	if (mb->has_irq)
		return vfd_handshake_await_edge(mb, deadline);

	return vfd_handshake_poll(mb, deadline);
}

/* The datasheet's time is up. Waits for a module that is slower, or has @more_us to do. */
void vfd_handshake_wait_late(struct vfd_handshake *mb, u32 more_us)
{
	u64 deadline = vfd_ms_from_now(VFD_BUSY_GRACE_MS) + (u64)more_us * NSEC_PER_USEC;
	u64 pause = VFD_BUSY_POLL_MIN_NS;

	while (vfd_handshake_is_high(mb)) {
		if (mb->stuck)
			return;

		if (ktime_get_ns() >= deadline) {
			mb->stuck = true;
			WRITE_ONCE(mb->timeouts, mb->timeouts + 1);
			if (vfd_bus_may_warn(mb->bus))
				dev_warn(mb->bus->dev,
					 "busy line stuck, using datasheet times: check its wire and polarity\n");
			return;
		}

		vfd_sleep_until(ktime_get_ns() + pause);
		pause = min_t(u64, 2 * pause, VFD_BUSY_POLL_MAX_NS);
	}

	mb->stuck = false;
}
