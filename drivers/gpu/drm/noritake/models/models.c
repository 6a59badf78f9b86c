// SPDX-License-Identifier: GPL-2.0-only
/* The table of modules. */

#include <linux/export.h>

#include "k610/k610.h"
#include "../protocol/model.h"
#include "../protocol/protocol.h"

#define K610_FEATURES	(VFD_HAS_BUSY_LINE | VFD_HAS_BUTTON | VFD_HAS_AREA_WRITE | \
			 VFD_HAS_PORT | VFD_HAS_MACROS)

/* A K610 runs macro 0 as it starts, and the K610A8 first checks every stored byte. */
#define K610_MACRO_CHECK_US	(K610_MACRO_BYTES * K610_MACRO_BYTE_US)

const struct vfd_model noritake_vfd_models[VFD_MODEL_COUNT] = {
	[VFD_GU84X16D] = {
		.name = "GU84x16D-K610A1",
		.protocol = &vfd_protocol_gu84,
		.buses = VFD_BUS_SPI,
		.features = VFD_HAS_FALLING_EDGE | VFD_HAS_REGULAR_RESET | VFD_HAS_SCREEN_WRITE,
		.width = 84,
		.height = 16,
		.width_mm = 35,
		.height_mm = 9,
		.max_luminance = 31,
		.buffer = 16,
		.reset_us = 300,
	},
	[VFD_GW64X16C] = {
		.name = "GW64x16C-K610A",
		.protocol = &vfd_protocol_gw64,
		.buses = VFD_BUS_SPI | VFD_BUS_UART,
		.features = VFD_HAS_BUSY_LINE | VFD_HAS_COMPLAINTS,
		.width = 64,
		.height = 16,
		.width_mm = 20,
		.height_mm = 10,
		.max_luminance = 7,
		.buffer = 32,
		/* The datasheet's text has no figure: this is its slowest sibling's. */
		.reset_us = 60000,
		.bauds = { 19200, 2400, 4800, 9600 },
		.parities = 3,
	},
	[VFD_GU126X64D] = {
		.name = "GU126x64D-K610A4",
		.protocol = &vfd_protocol_k610,
		.buses = VFD_BUS_SPI | VFD_BUS_UART | VFD_BUS_PARALLEL,
		.features = K610_FEATURES,
		.width = 126,
		.height = 64,
		.width_mm = 57,
		.height_mm = 29,
		.max_luminance = 7,
		.scan_us = 100,
		.reset_us = 30000 + K610_MACRO_RUN_US,
		.eeprom_us = 10000,
		.bauds = { 19200, 4800, 9600, 38400 },
		.parities = 2,
	},
	[VFD_GU144X16D] = {
		.name = "GU144x16D-K610A8",
		.protocol = &vfd_protocol_k610,
		.buses = VFD_BUS_SERIAL | VFD_BUS_PARALLEL,
		.features = K610_FEATURES | VFD_HAS_PACKETS | VFD_HAS_EFFECTS,
		.width = 144,
		.height = 16,
		.width_mm = 57,
		.height_mm = 8,
		.max_luminance = 7,
		.scan_us = 100,
		.reset_us = 60000 + K610_MACRO_CHECK_US + K610_MACRO_RUN_US,
		.eeprom_us = 40000,
		.bauds = { 19200, 1200, 2400, 4800, 9600, 38400, 57600, 76800 },
		.parities = 2,
	},
	[VFD_GU280X16G] = {
		.name = "GU280X16G-7806A",
		.protocol = &vfd_protocol_7806,
		.buses = VFD_BUS_SPI | VFD_BUS_UART | VFD_BUS_PARALLEL,
		.features = VFD_HAS_BUSY_LINE | VFD_HAS_LCD_BUS,
		.width = 280,
		.height = 16,
		.width_mm = 137,
		.height_mm = 11,
		.max_luminance = 4,
		.reset_us = 3000,
		.bauds = { 9600, 19200, 38400 },
		.parities = 1,
	},
};
EXPORT_SYMBOL_GPL(noritake_vfd_models);
