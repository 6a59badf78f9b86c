// SPDX-License-Identifier: GPL-2.0-only
/* The five modules' figures. */
#include "internal.h"

static const struct emu_model models[] = {
	{
		.name = "GU84x16D-K610A1", .part = EMU_GU84,
		.width = 84, .height = 16, .max_luminance = 31,
		.links = BIT(EMU_SPI),
		.buffer = 16, .falling_edge = true,
		.reset_pulse_ns = 500, .reset_us = 300, .power_up_us = 300,
		.boot = emu_defaults, .take = emu_gu84_take,
	}, {
		.name = "GW64x16C-K610A", .part = EMU_GW64,
		.width = 64, .height = 16, .max_luminance = 7,
		.links = BIT(EMU_SPI) | BIT(EMU_UART),
		.buffer = 32, .baud = 19200,
		/* Assumed: the GU84x16D's pulse, and the time of the reset command. */
		.reset_pulse_ns = 500, .reset_us = 5000, .power_up_us = 5000,
		.boot = emu_gw64_boot, .take = emu_gw64_take,
	}, {
		.name = "GU126x64D-K610A4", .part = EMU_K610A4,
		.width = 126, .height = 64, .max_luminance = 7,
		.links = BIT(EMU_SPI) | BIT(EMU_UART) | BIT(EMU_PARALLEL),
		.has_ss = true, .baud = 19200, .scan_us = 100,
		/* Assumed: the K610A8's pulse. */
		.reset_pulse_ns = 2000, .reset_us = 30000, .power_up_us = 30000,
		.boot = emu_k610_boot, .take = emu_k610_take,
	}, {
		.name = "GU144x16D-K610A8", .part = EMU_K610A8,
		.width = 144, .height = 16, .max_luminance = 7,
		.links = BIT(EMU_SPI) | BIT(EMU_UART) | BIT(EMU_I2C) | BIT(EMU_PARALLEL),
		.buffer = 256, .has_ss = true, .baud = 19200, .scan_us = 100,
		.reset_pulse_ns = 2000, .reset_us = 60000, .power_up_us = 60000,
		.boot = emu_k610_boot, .take = emu_k610_take,
	}, {
		.name = "GU280X16G-7806A", .part = EMU_7806A,
		.width = 280, .height = 16, .max_luminance = 4,
		.links = BIT(EMU_SPI) | BIT(EMU_UART) | BIT(EMU_PARALLEL),
		.has_ss = true, .baud = 9600,
		.reset_pulse_ns = 100, .reset_us = 3000, .power_up_us = 8000,
		.boot = emu_7806_boot, .take = emu_7806_take,
	},
	{ }
};

const struct emu_model *emu_find_model(const char *name)
{
	const struct emu_model *m;

	for (m = models; m->name; m++) {
		size_t i = 0;

		while (name[i] && tolower((u8)name[i]) == tolower(m->name[i]))
			i++;
		if (!name[i] && (!m->name[i] || m->name[i] == '-'))
			return m;
	}
	return NULL;
}
