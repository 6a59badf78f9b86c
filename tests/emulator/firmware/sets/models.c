// SPDX-License-Identifier: GPL-2.0-only
/* One row for each module, from its datasheet. */
#include "../libc/libc.h"
#include "gu7806/gu7806.h"
#include "gu84/gu84.h"
#include "gw64/gw64.h"
#include "k610/k610.h"
#include "sets.h"

static const struct emu_model models[] = {
	{
		.name = "GU84x16D-K610A1", .commands = &emu_gu84_commands,
		.width = 84, .height = 16, .max_luminance = 31,
		.links = BIT(EMU_SPI),
		.buffer = 16, .falling_edge = true,
		.reset_pulse_ns = 500, .reset_us = 300, .power_up_us = 300,
	}, {
		.name = "GW64x16C-K610A", .commands = &emu_gw64_commands,
		.width = 64, .height = 16, .max_luminance = 7,
		.links = BIT(EMU_SPI) | BIT(EMU_UART),
		.buffer = 32, .baud = 19200,
		/* Assumed: the GU84x16D's pulse, and the time of the reset command. */
		.reset_pulse_ns = 500, .reset_us = 5000, .power_up_us = 5000,
	}, {
		.name = "GU126x64D-K610A4", .commands = &emu_k610_commands,
		.width = 126, .height = 64, .max_luminance = 7,
		.links = BIT(EMU_SPI) | BIT(EMU_UART) | BIT(EMU_PARALLEL),
		.has_ss = true, .baud = 19200, .scan_us = 100,
		/* Assumed: the K610A8's pulse. */
		.reset_pulse_ns = 2000, .reset_us = 30000, .power_up_us = 30000,
	}, {
		.name = "GU144x16D-K610A8", .commands = &emu_k610_commands,
		.features = K610_EFFECTS | K610_PACKETS | K610_FULL_COMMS | K610_FIXED_BACKSPACE,
		.width = 144, .height = 16, .max_luminance = 7,
		.links = BIT(EMU_SPI) | BIT(EMU_UART) | BIT(EMU_I2C) | BIT(EMU_PARALLEL),
		.buffer = 256, .has_ss = true, .baud = 19200, .scan_us = 100,
		.reset_pulse_ns = 2000, .reset_us = 60000, .power_up_us = 60000,
		.us = {
			[K610_T_STORE] = 40000,
			[K610_T_PORT_DIRECTION] = 80000,
			[K610_T_ERASE_MACROS] = 250000,
			[K610_T_MACRO_BYTE] = 9000,
			[K610_T_MACRO_LOAD] = 9000,
		},
	}, {
		.name = "GU280X16G-7806A", .commands = &emu_gu7806_commands,
		.width = 280, .height = 16, .max_luminance = 4,
		.links = BIT(EMU_SPI) | BIT(EMU_UART) | BIT(EMU_PARALLEL),
		.has_ss = true, .baud = 9600,
		.reset_pulse_ns = 100, .reset_us = 3000, .power_up_us = 8000,
	},
	{ }
};

const struct emu_model *emu_model_named(const char *name)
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
