// SPDX-License-Identifier: GPL-2.0-only
/* The link owns the wire: supply, reset line, busy line and pacing. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "link.h"
#include "deadline.h"

/* For the module's own converter and brown-out detector. */
#define VFD_POWER_UP_US		100000
#define VFD_RESET_PULSE_US	100

/* MB may float while the firmware starts, so it cannot cut this much of a reset short. */
#define VFD_RESET_BLIND_US	60000U

#define VFD_WAKE_STEP_NS	200

#define VFD_WARNING_PERIOD	(10 * 60 * HZ)
#define VFD_WARNING_BURST	5

int vfd_link_init(struct vfd_link *link, struct vfd_bus *bus, struct vfd_config *config)
{
	struct vfd_timing *timing = &link->pacer.timing;
	struct device *dev = bus->dev;
	int ret;

	link->bus = bus;
	link->packet_mode = config->dialect.packet_mode;
	link->busy.on_bus = config->busy_cts;
	mutex_init(&link->replies.lock);
	init_waitqueue_head(&link->replies.queue);
	ratelimit_state_init(&bus->warnings, VFD_WARNING_PERIOD, VFD_WARNING_BURST);
	ratelimit_set_flags(&bus->warnings, RATELIMIT_MSG_ON_RELEASE);

	timing->scan_ns = bus->model->firmware->scan_us * NSEC_PER_USEC;
	timing->depth = config->dialect.buffered ? VFD_MAX_DEPTH : max(bus->model->firmware->buffer, 1U);
	timing->max_burst = VFD_MAX_BURST;
	ret = bus->ops->setup(bus, config, timing);
	if (ret)
		return ret;

	link->supply = devm_regulator_get_optional(dev, "vcc");
	if (PTR_ERR(link->supply) == -ENODEV && !device_property_present(dev, "vcc-supply"))
		link->supply = NULL;
	if (IS_ERR(link->supply))
		return dev_err_probe(dev, PTR_ERR(link->supply), "cannot get vcc-supply\n");

	link->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(link->reset))
		return dev_err_probe(dev, PTR_ERR(link->reset), "cannot get reset-gpios\n");

	return vfd_busy_init(&link->busy, bus);
}

/* The module is starting up, and takes nothing before @time unless MB says so. */
static void vfd_link_hold_until(struct vfd_link *link, u64 time)
{
	vfd_pacer_set_idle_at(&link->pacer, time);
	vfd_busy_arm(&link->busy, ktime_get_ns());
}

int vfd_link_power_on(struct vfd_link *link)
{
	u64 start_up_ns = (u64)(VFD_POWER_UP_US + link->bus->model->firmware->reset_us) * NSEC_PER_USEC;
	int ret;

	/* With no supply to switch, the module came up no later than the kernel's clock began. */
	if (!link->supply) {
		vfd_link_hold_until(link, start_up_ns);
		return 0;
	}

	ret = regulator_enable(link->supply);
	if (ret) {
		dev_err(link->bus->dev, "cannot enable vcc-supply: %pe\n", ERR_PTR(ret));
		return ret;
	}

	start_up_ns += ktime_get_ns();
	fsleep(VFD_POWER_UP_US);
	vfd_link_hold_until(link, start_up_ns);

	return 0;
}

void vfd_link_power_off(struct vfd_link *link)
{
	if (link->supply)
		regulator_disable(link->supply);
}

void vfd_link_pulse_reset(struct vfd_link *link)
{
	unsigned int reset_us = link->bus->model->firmware->reset_us;
	u64 released;

	gpiod_set_value_cansleep(link->reset, 1);
	fsleep(VFD_RESET_PULSE_US);
	gpiod_set_value_cansleep(link->reset, 0);
	released = ktime_get_ns();

	vfd_link_hold_until(link, released + (u64)reset_us * NSEC_PER_USEC);
	vfd_sleep_until(released + (u64)min(reset_us, VFD_RESET_BLIND_US) * NSEC_PER_USEC);
}

/* Waking takes time, which would add to every byte. So wake that much early, and spin any rest. */
static void vfd_link_sleep_until(struct vfd_link *link, u64 deadline)
{
	u64 alarm = deadline - link->wake_ns;

	if (deadline > ktime_get_ns() + link->wake_ns + VFD_SPIN_US * NSEC_PER_USEC) {
		vfd_sleep_until(alarm);
		link->wake_ns = min3(ktime_get_ns() - alarm, (u64)link->wake_ns + VFD_WAKE_STEP_NS,
				     (u64)VFD_SPIN_US * NSEC_PER_USEC);
	}
	vfd_sleep_until(deadline);
}

/* Waits until @deadline, which MB may bring forward or, once all work is due, put off. */
static void vfd_link_wait(struct vfd_link *link, u64 deadline)
{
	if (!vfd_busy_is_wired(&link->busy))
		vfd_link_sleep_until(link, deadline);
	else if (vfd_busy_wait_early(&link->busy, deadline))
		vfd_pacer_set_idle_at(&link->pacer, 0);
	else if (ktime_get_ns() >= vfd_pacer_idle_at(&link->pacer))
		vfd_busy_wait_late(&link->busy);
}

/* Waits until the module has finished all that was sent. */
void vfd_link_settle(struct vfd_link *link)
{
	vfd_link_wait(link, vfd_pacer_idle_at(&link->pacer));
}

/* Waits for room in the module, and returns how many of @bytes fit. */
static unsigned int vfd_link_next_burst(struct vfd_link *link, const struct vfd_byte *bytes,
					unsigned int count)
{
	struct vfd_pacer *pacer = &link->pacer;
	u64 room_at = vfd_pacer_room_at(pacer, count);
	u32 lead_ns = pacer->timing.lead_ns;

	/*
	 * Shake hands over every bufferful where that is free. On a bus with a
	 * lead it leaves the line idle, so do it only after a long command.
	 */
	if (vfd_busy_is_wired(&link->busy) && (!lead_ns || room_at > ktime_get_ns() + lead_ns)) {
		vfd_link_settle(link);
		count = min(count, pacer->timing.depth);
	} else {
		vfd_link_wait(link, room_at);
	}

	return vfd_pacer_burst(pacer, bytes, count, ktime_get_ns());
}

/* Call it after an error too: some of the bytes may have got through. */
void vfd_link_sent(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count)
{
	u64 now = ktime_get_ns();

	vfd_pacer_sent(&link->pacer, bytes, count, now);
	vfd_busy_arm(&link->busy, now);
	link->bytes += count;
}

int vfd_link_transmit(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count)
{
	while (count) {
		unsigned int burst = vfd_link_next_burst(link, bytes, count);
		int ret = link->bus->ops->send(link->bus, bytes, burst);

		vfd_link_sent(link, bytes, burst);
		if (ret)
			return ret;

		bytes += burst;
		count -= burst;
	}

	return 0;
}

/* Returns once the last byte has arrived; the wait for its busy time falls to the next call. */
int vfd_link_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int count)
{
	link->sum += vfd_sum(bytes, count);

	return link->packet_mode ? vfd_packet_send(link, bytes, count) :
				   vfd_link_transmit(link, bytes, count);
}
