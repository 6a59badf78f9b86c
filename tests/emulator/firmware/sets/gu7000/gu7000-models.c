// SPDX-License-Identifier: GPL-2.0-only
/* The parts of the series. Each is a glass and an ending, which picks links and features. */
#include "gu7000-parts.h"

#define GLASS_GU112X16G	.width = 112, .height = 16, .memory_width = 512
#define GLASS_GU140X16G	.width = 140, .height = 16, .memory_width = 512
#define GLASS_GU140X16J	.width = 140, .height = 16, .memory_width = 512
#define GLASS_GU280X16G	.width = 280, .height = 16, .memory_width = 512
#define GLASS_GU128X32D	.width = 128, .height = 32, .memory_width = 256
#define GLASS_GU140X32F	.width = 140, .height = 32, .memory_width = 256
#define GLASS_GU128X64D	.width = 128, .height = 64, .memory_width = 512
#define GLASS_GU128X64F	.width = 128, .height = 64, .memory_width = 512
#define GLASS_GU256X64C	.width = 256, .height = 64, .memory_width = 512
#define GLASS_GU256X64D	.width = 256, .height = 64, .memory_width = 512

#define LINKS_0		(BIT(EMU_UART) | BIT(EMU_PARALLEL))
#define LINKS_3		(BIT(EMU_UART) | BIT(EMU_SPI))
#define HAS_79		(GU7000_FLASH | GU7000_REWRITE)
#define HAS_B		GU7000_DOT_UNITS

#define ENDING_7000	.links = LINKS_0, .buffer = 12, .features = GU7000_RS232
#define ENDING_7000B	.links = LINKS_0, .buffer = 60, .features = GU7000_RS232 | HAS_B
#define ENDING_7900	.links = LINKS_0, .buffer = 12, .features = GU7000_RS232 | HAS_79
#define ENDING_7900B	.links = LINKS_0, .buffer = 60, .features = GU7000_RS232 | HAS_79 | HAS_B
#define ENDING_7003	.links = LINKS_3, .buffer = 12
#define ENDING_7003B	.links = LINKS_3 | BIT(EMU_I2C), .buffer = 60, .features = HAS_B, \
			.has_ss = true
#define ENDING_7903	.links = LINKS_3, .buffer = 12, .features = HAS_79
#define ENDING_7903B	.links = LINKS_3, .buffer = 60, .features = HAS_79 | HAS_B
#define ENDING_7703A	ENDING_7003

#define PART(glass, ending) { \
	.name = #glass "-" #ending, GLASS_##glass, ENDING_##ending, \
	.commands = &emu_gu7000_commands, .max_luminance = 8, .baud = 38400, \
	.reset_pulse_ns = 1000000, .reset_us = 100000, .power_up_us = 100000, \
}

const struct emu_model emu_gu7000_models[] = {
	PART(GU112X16G, 7000), PART(GU112X16G, 7003), PART(GU112X16G, 7900),
	PART(GU112X16G, 7000B), PART(GU112X16G, 7003B), PART(GU112X16G, 7900B),
	PART(GU140X16G, 7000), PART(GU140X16G, 7003), PART(GU140X16G, 7900),
	PART(GU140X16G, 7000B), PART(GU140X16G, 7003B), PART(GU140X16G, 7900B),
	PART(GU140X16G, 7903), PART(GU140X16G, 7903B),
	PART(GU140X16J, 7000), PART(GU140X16J, 7003), PART(GU140X16J, 7900),
	PART(GU140X16J, 7000B), PART(GU140X16J, 7003B), PART(GU140X16J, 7900B),
	PART(GU280X16G, 7000), PART(GU280X16G, 7003),
	PART(GU280X16G, 7000B), PART(GU280X16G, 7003B),
	PART(GU128X32D, 7000), PART(GU128X32D, 7003), PART(GU128X32D, 7900),
	PART(GU128X32D, 7000B), PART(GU128X32D, 7003B), PART(GU128X32D, 7900B),
	PART(GU140X32F, 7000), PART(GU140X32F, 7003), PART(GU140X32F, 7900),
	PART(GU140X32F, 7000B), PART(GU140X32F, 7003B), PART(GU140X32F, 7900B),
	PART(GU140X32F, 7903), PART(GU140X32F, 7903B), PART(GU140X32F, 7703A),
	PART(GU128X64D, 7000), PART(GU128X64D, 7003), PART(GU128X64D, 7900),
	PART(GU128X64D, 7000B), PART(GU128X64D, 7003B), PART(GU128X64D, 7900B),
	PART(GU128X64F, 7000), PART(GU128X64F, 7003), PART(GU128X64F, 7900),
	PART(GU128X64F, 7000B), PART(GU128X64F, 7003B), PART(GU128X64F, 7900B),
	PART(GU256X64C, 7000), PART(GU256X64C, 7003), PART(GU256X64C, 7900),
	PART(GU256X64C, 7000B), PART(GU256X64C, 7003B), PART(GU256X64C, 7900B),
	PART(GU256X64D, 7000), PART(GU256X64D, 7900),
	PART(GU256X64D, 7000B), PART(GU256X64D, 7900B),
	{ }
};
