// SPDX-License-Identifier: GPL-2.0-only
/*
 * The module's busy line, MB.
 *
 * Low counts as "finished" only after the line was seen high for the same
 * bytes. A line that is stuck or cut thus costs speed and never a byte: the
 * link falls back on the datasheet's times.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "../noritake.h"
#include "handshake.h"
#include "deadline.h"

#define VFD_BUSY_RISE_NS	(11 * NSEC_PER_USEC)
#define VFD_BUSY_POLL_MIN_NS	(40 * NSEC_PER_USEC)
#define VFD_BUSY_POLL_MAX_NS	(2 * NSEC_PER_MSEC)

/* How far the module may overrun its datasheet before the line counts as stuck. */
#define VFD_BUSY_GRACE_MS	50

static irqreturn_t vfd_busy_irq(int irq, void *data)
{
	struct vfd_busy *busy = data;

	WRITE_ONCE(busy->ended, true);
	wake_up(&busy->queue);

	return IRQ_HANDLED;
}

int vfd_busy_init(struct vfd_busy *busy, struct vfd_bus *bus)
{
	struct device *dev = bus->dev;
	unsigned long edge;
	int irq;

	busy->bus = bus;
	init_waitqueue_head(&busy->queue);

	busy->gpio = devm_gpiod_get_optional(dev, "busy", GPIOD_IN);
	if (IS_ERR(busy->gpio))
		return dev_err_probe(dev, PTR_ERR(busy->gpio), "cannot get busy-gpios\n");

	/* An expander's interrupt comes so late that it could be taken for the next byte's. */
	if (!busy->gpio || gpiod_cansleep(busy->gpio))
		return 0;

	/* Polling does the job on a pin that cannot interrupt. */
	irq = gpiod_to_irq(busy->gpio);
	edge = gpiod_is_active_low(busy->gpio) ? IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING;
	busy->has_irq = irq > 0 &&
			!devm_request_irq(dev, irq, vfd_busy_irq, edge, "vfd-busy", busy);

	return 0;
}

/* Bytes have just arrived: what the line did before says nothing about them. */
void vfd_busy_arm(struct vfd_busy *busy, u64 now)
{
	WRITE_ONCE(busy->ended, false);
	busy->valid_at = now + VFD_BUSY_RISE_NS;
}

/* A line that cannot be read counts as low, which by itself proves nothing. */
static bool vfd_busy_is_high(struct vfd_busy *busy)
{
	vfd_sleep_until(busy->valid_at);

	if (busy->on_bus)
		return busy->bus->ops->is_busy(busy->bus) > 0;

	return gpiod_get_value_cansleep(busy->gpio) > 0;
}

static bool vfd_busy_await_edge(struct vfd_busy *busy, u64 deadline)
{
	while (ktime_get_ns() < deadline) {
		if (wait_event_hrtimeout(busy->queue, READ_ONCE(busy->ended),
					 vfd_time_left(deadline)))
			break;

		WRITE_ONCE(busy->ended, false);
		if (!vfd_busy_is_high(busy))
			return true;
	}

	return false;
}

/* Halves the time that is left with each look, to keep the wake-ups few. */
static bool vfd_busy_poll(struct vfd_busy *busy, u64 deadline)
{
	u64 now;

	if (!vfd_busy_is_high(busy)) {
		vfd_sleep_until(deadline);
		return false;
	}

	while ((now = ktime_get_ns()) < deadline) {
		u64 pause = clamp_t(u64, (deadline - now) / 2, VFD_BUSY_POLL_MIN_NS,
				    VFD_BUSY_POLL_MAX_NS);

		vfd_sleep_until(min(now + pause, deadline));
		if (!vfd_busy_is_high(busy))
			return true;
	}

	return false;
}

/* Waits until @deadline, or returns true as soon as the module has finished. */
bool vfd_busy_wait_early(struct vfd_busy *busy, u64 deadline)
{
	if (ktime_get_ns() >= deadline)
		return false;

	return busy->has_irq ? vfd_busy_await_edge(busy, deadline) : vfd_busy_poll(busy, deadline);
}

/* The datasheet's time is up. Waits for a module that is slower than that. */
void vfd_busy_wait_late(struct vfd_busy *busy)
{
	u64 deadline = vfd_ms_from_now(VFD_BUSY_GRACE_MS);
	u64 pause = VFD_BUSY_POLL_MIN_NS;

	while (vfd_busy_is_high(busy)) {
		if (busy->stuck)
			return;

		if (ktime_get_ns() >= deadline) {
			busy->stuck = true;
			busy->timeouts++;
			vfd_warn(busy->bus,
				 "busy line stuck, using datasheet times: check its wire and polarity\n");
			return;
		}

		vfd_sleep_until(ktime_get_ns() + pause);
		pause = min_t(u64, 2 * pause, VFD_BUSY_POLL_MAX_NS);
	}

	busy->stuck = false;
}
