// SPDX-License-Identifier: GPL-2.0-only
/* The settings that every module has: their defaults and their words. */
#include "core-parts.h"

#define NEEDS_SS	BIT(0)
#define SET(member)	offsetof(struct emu_core, set.member)
#define BOUNDS(member)	offsetof(struct emu_core, canvas.bounds.member)

static const struct emu_setting settings[] = {
	{ "edge", SET(falling_edge), .values = { "rising", "falling" } },
	{ "ss", SET(ss), 10, 0, 1, .needs = NEEDS_SS },
	{ "max-hz", SET(max_hz), 10, 1, EMU_A_BILLION },
	{ "baud", SET(baud), 10, 1200, 115200 },
	{ "parity", SET(parity), .values = { "none", "even", "odd" } },
	{ "cts", SET(cts), 10, 0, 1 },
	{ "buffer", SET(buffer), 10, 0, 1 },
	{ "replies", SET(replies), 10, 0, 1 },
	{ "reply-idle", SET(reply_idle), 16, 0, 0xff },
	{ "mb-invert", SET(mb_invert), 10, 0, 1 },
	{ "busy-percent", SET(busy_percent), 10, 0, 1000 },
	{ "scan", SET(scan_us), 10, 0, 10000 },
	{ "text", offsetof(struct emu_core, log.text_fault), .values = { "event", "fault" } },
	{ "irq-period", offsetof(struct emu_core, signals.storm_period_us), 10, 10, EMU_A_BILLION },
	{ }
};

static const struct emu_setting readings[] = {
	{ "off-glass", BOUNDS(lenient), .values = { "fault", "clip" } },
	{ "corners", BOUNDS(exclusive), .values = { "inclusive", "exclusive" } },
	{ "cut-outline", BOUNDS(open_outlines), .values = { "closed", "open" } },
	{ "clock-idle", SET(clock_idle), .values = { "any", "low", "high" } },
	{ "last-byte", SET(last_byte_adds), .values = { "alone", "added" } },
	{ }
};

void emu_factory_settings(struct emu_core *c)
{
	const struct emu_model *model = c->model;

	c->set = (struct emu_settings) {
		.falling_edge = model->falling_edge,
		.ss = model->has_ss,
		.max_hz = 1000000,
		.baud = model->baud,
		.i2c_address = 0x38,
		.buffer = model->buffer > 0,
		.spi_buffer = 1,
		.replies = 1,
		.mb_delay_ns = 10 * EMU_US,
		.busy_percent = 100,
		.scan_us = model->scan_us,
		.reset_us = model->reset_us,
		.power_up_us = model->power_up_us,
	};
	c->canvas.bounds.clips_pictures = 1;
	c->signals.storm_period_us = 50;
}

bool emu_settings_word(struct emu_core *c, const char **at)
{
	if (emu_scan_keyed(at, "reset-us=", 10, EMU_A_BILLION, &c->set.reset_us)) {
		c->set.power_up_us = c->set.reset_us;
		return true;
	}
	return emu_scan_setting(at, settings, c, c->model->has_ss ? NEEDS_SS : 0) ||
	       emu_scan_setting(at, readings, c, 0);
}
