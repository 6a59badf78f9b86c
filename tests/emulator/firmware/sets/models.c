// SPDX-License-Identifier: GPL-2.0-only
/* One row for each module, from its datasheet. The GU-7000 series lists its own. */
#include "../libc/libc.h"
#include "gu7000/gu7000.h"
#include "gu7806/gu7806.h"
#include "gu84/gu84.h"
#include "gw64/gw64.h"
#include "k610/k610.h"
#include "sets.h"

#define SERIAL		(BIT(EMU_SPI) | BIT(EMU_UART))
#define PARALLEL	BIT(EMU_PARALLEL)

/* What siblings share. The K610A4's /RES pulse is assumed to be the K610A8's. */
#define K610A4 \
	.commands = &emu_k610_commands, .max_luminance = 7, \
	.has_ss = true, .baud = 19200, .scan_us = 100, \
	.reset_pulse_ns = 2000, .reset_us = 30000, .power_up_us = 30000

#define K610A8 \
	.commands = &emu_k610_commands, .max_luminance = 7, \
	.features = K610_EFFECTS | K610_PACKETS | K610_FULL_COMMS | K610_FIXED_BACKSPACE, \
	.links = SERIAL | BIT(EMU_I2C) | PARALLEL, \
	.buffer = 256, .has_ss = true, .baud = 19200, .scan_us = 100, \
	.reset_pulse_ns = 2000, .reset_us = 60000, .power_up_us = 60000, \
	.us = { \
		[K610_T_STORE] = 40000, \
		[K610_T_PORT_DIRECTION] = 80000, \
		[K610_T_ERASE_MACROS] = 250000, \
		[K610_T_MACRO_BYTE] = 9000, \
		[K610_T_MACRO_LOAD] = 9000, \
	}

#define GU7806A \
	.commands = &emu_gu7806_commands, .max_luminance = 4, \
	.links = SERIAL | PARALLEL, .has_ss = true, .baud = 9600, \
	.reset_pulse_ns = 100, .reset_us = 3000, .power_up_us = 8000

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
		.links = SERIAL,
		.buffer = 32, .baud = 19200,
		/* Assumed: the GU84x16D's pulse, and the time of the reset command. */
		.reset_pulse_ns = 500, .reset_us = 5000, .power_up_us = 5000,
	},
	{ "GU126x64D-K610A4", K610A4, .width = 126, .height = 64, .links = SERIAL | PARALLEL },
	{ "GU144x40D-K610A4", K610A4, .width = 144, .height = 40, .links = SERIAL | PARALLEL },
	{ "GU180x32D-K610A4", K610A4, .width = 180, .height = 32, .links = SERIAL | PARALLEL },
	{ "GU126x32F-K612A4", K610A4, .width = 126, .height = 32, .links = SERIAL },
	{ "GU144x16D-K610A8", K610A8, .width = 144, .height = 16 },
	{ "GU128x64D-K610A8", K610A8, .width = 128, .height = 64 },
	{ "GU160x32D-K610A8", K610A8, .width = 160, .height = 32 },
	{ "GU256x32D-K610A8", K610A8, .width = 256, .height = 32 },
	{ "GU240x64D-K612A8", K610A8, .width = 240, .height = 64 },
	{ "GU280X16G-7806A", GU7806A, .width = 280, .height = 16 },
	{ "GU140x32F-7806A", GU7806A, .width = 140, .height = 32,
	  .features = GU7806_SHORT_X | GU7806_SWAPS_V },
	{ }
};

static const struct emu_model *find(const struct emu_model *m, const char *name, bool by_glass)
{
	for (; m->name; m++) {
		size_t i = 0;

		while (name[i] && tolower((u8)name[i]) == tolower(m->name[i]))
			i++;
		if (!name[i] && (!m->name[i] || (by_glass && m->name[i] == '-')))
			return m;
	}
	return NULL;
}

/* A GU-7000's glass comes with several endings, so it names no model. */
const struct emu_model *emu_model_named(const char *name)
{
	return find(models, name, true) ?: find(emu_gu7000_models, name, false);
}
