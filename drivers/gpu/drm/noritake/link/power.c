// SPDX-License-Identifier: GPL-2.0-only
/* The module's supply and /RES, and the start-up time that follows either. */

#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "deadline.h"
#include "power.h"

/* For the module's own converter and brown-out detector. */
#define VFD_POWER_UP_US		100000
#define VFD_RESET_PULSE_US	100

/* MB may float while the firmware starts, so it cannot cut this much of a reset short. */
#define VFD_RESET_BLIND_US	60000U

int vfd_power_init(struct vfd_power *power, struct vfd_sender *sender)
{
	struct device *dev = sender->bus->dev;

	power->sender = sender;
	power->reset_us = sender->bus->model->firmware->reset_us;

	power->supply = devm_regulator_get_optional(dev, "vcc");
	if (PTR_ERR(power->supply) == -ENODEV && !device_property_present(dev, "vcc-supply"))
		power->supply = NULL;
	if (IS_ERR(power->supply))
		return dev_err_probe(dev, PTR_ERR(power->supply), "cannot get vcc-supply\n");

	power->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(power->reset))
		return dev_err_probe(dev, PTR_ERR(power->reset), "cannot get reset-gpios\n");

	return 0;
}

int vfd_power_on(struct vfd_power *power)
{
	u64 start_up_ns = (u64)(VFD_POWER_UP_US + power->reset_us) * NSEC_PER_USEC;
	int ret;

	/*
	 * With no supply to switch, the module came up with the host or with its adapter. It
	 * may also still be at a command from before a suspend.
	 */
	if (!power->supply) {
		vfd_sender_hold_until(power->sender,
				      max(power->sender->bus->powered_at + start_up_ns,
					  vfd_pacer_idle_at(&power->sender->pacer)));
		return 0;
	}

	ret = regulator_enable(power->supply);
	if (ret) {
		dev_err(power->sender->bus->dev, "cannot enable vcc-supply: %pe\n", ERR_PTR(ret));
		return ret;
	}

	start_up_ns += ktime_get_ns();
	fsleep(VFD_POWER_UP_US);
	vfd_sender_hold_until(power->sender, start_up_ns);

	return 0;
}

void vfd_power_off(struct vfd_power *power)
{
	if (power->supply)
		regulator_disable(power->supply);
}

void vfd_power_pulse_reset(struct vfd_power *power)
{
	unsigned int reset_us = power->reset_us;
	u64 released;

	gpiod_set_value_cansleep(power->reset, 1);
	fsleep(VFD_RESET_PULSE_US + power->sender->bus->model->firmware->reset_pulse_us);
	gpiod_set_value_cansleep(power->reset, 0);
	released = ktime_get_ns();

	vfd_sender_hold_until(power->sender, released + (u64)reset_us * NSEC_PER_USEC);
	vfd_sleep_until(released + (u64)min(reset_us, VFD_RESET_BLIND_US) * NSEC_PER_USEC);
}
