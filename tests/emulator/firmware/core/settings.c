// SPDX-License-Identifier: GPL-2.0-only
/* The settings that every module has: their defaults and their words. */
#include "core-parts.h"

#define NEEDS_SS	BIT(0)
#define SET(member)	offsetof(struct emu_core, set.member)

static const struct emu_setting settings[] = {
	{ "edge", SET(falling_edge), .values = { "rising", "falling" } },
	{ "ss", SET(ss), 10, 0, 1, .needs = NEEDS_SS },
	{ "max-hz", SET(max_hz), 10, 1, EMU_A_BILLION },
	{ "baud", SET(baud), 10, 1200, 76800 },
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

void emu_factory_settings(struct emu_core *c)
{
	const struct emu_model *model = c->model;

	c->set = (struct emu_settings) {
		.falling_edge = model->falling_edge,
		.ss = model->has_ss,
		.max_hz = 1000000,
		.baud = model->baud,
		.buffer = model->buffer > 0,
		.replies = 1,
		.busy_percent = 100,
		.scan_us = model->scan_us,
	};
	c->signals.storm_period_us = 50;
}

bool emu_settings_word(struct emu_core *c, const char **at)
{
	return emu_scan_setting(at, settings, c, c->model->has_ss ? NEEDS_SS : 0);
}
