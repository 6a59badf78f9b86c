/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs from one module to the next, as constant data. */

#ifndef VFD_MODEL_H
#define VFD_MODEL_H

#include <linux/bitops.h>
#include <linux/types.h>

struct vfd_protocol;

#define VFD_BUS_SPI		BIT(0)
#define VFD_BUS_UART		BIT(1)
#define VFD_BUS_I2C		BIT(2)
#define VFD_BUS_PARALLEL	BIT(3)
#define VFD_BUS_SERIAL		(VFD_BUS_SPI | VFD_BUS_UART | VFD_BUS_I2C)

/* Samples SPI data on the falling edge as it leaves the factory. */
#define VFD_HAS_FALLING_EDGE	BIT(0)
/* Has an MB pin. */
#define VFD_HAS_BUSY_LINE	BIT(1)
/* Its datasheet asks for regular reset pulses, since nothing else mends a slipped bit. */
#define VFD_HAS_REGULAR_RESET	BIT(2)
/* Has a set-up button that changes the clock edge and the bit order. */
#define VFD_HAS_BUTTON		BIT(3)
/* Has 1FH, from firmware 3 on. */
#define VFD_HAS_AREA_WRITE	BIT(4)
/* Takes picture bytes only as a whole screen. */
#define VFD_HAS_SCREEN_WRITE	BIT(5)
/* Has PA0-7, which serve as a keypad, as general-purpose lines or as its parallel bus. */
#define VFD_HAS_PORT		BIT(6)
/* Has the parallel bus of a character LCD, which frees the lines of its serial connector. */
#define VFD_HAS_LCD_BUS		BIT(7)
/* Has a receive buffer and a packet mode, each of which can be off. */
#define VFD_HAS_PACKETS		BIT(8)
/* Has windows, with flashing, wipes and scrolling. */
#define VFD_HAS_EFFECTS		BIT(9)
/* Sends 'E' after an error and 'R' after a reset. */
#define VFD_HAS_COMPLAINTS	BIT(10)
/* Stores macros, and runs the first at power-on. */
#define VFD_HAS_MACROS		BIT(11)

/**
 * struct vfd_model - one Noritake module
 * @name: part number
 * @protocol: command set
 * @buses: VFD_BUS_* flags
 * @features: VFD_HAS_* flags
 * @width: dots across
 * @height: dots down
 * @width_mm: lit area across
 * @height_mm: lit area down
 * @max_luminance: brightest level; 0 is dark
 * @buffer: bytes in a receive buffer that is always on, or 0
 * @scan_us: time that a display scan may add to any byte
 * @reset_us: longest start-up after /RES, stored macros included
 * @eeprom_us: time to store one setting
 * @bauds: the rates of its UART, the factory's first, and then 0
 * @parities: how many of none, even and odd its UART has
 */
struct vfd_model {
	const char *name;
	const struct vfd_protocol *protocol;
	unsigned int buses;
	unsigned int features;
	unsigned int width;
	unsigned int height;
	unsigned int width_mm;
	unsigned int height_mm;
	unsigned int max_luminance;
	unsigned int buffer;
	unsigned int scan_us;
	unsigned int reset_us;
	unsigned int eeprom_us;
	u32 bauds[9];
	unsigned int parities;
};

enum vfd_model_id {
	VFD_GU84X16D,
	VFD_GW64X16C,
	VFD_GU126X64D,
	VFD_GU144X16D,
	VFD_GU280X16G,
	VFD_MODEL_COUNT
};

extern const struct vfd_model noritake_vfd_models[VFD_MODEL_COUNT];

#endif
