/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What becomes of a byte between the host and the module: SPI, UART, I2C and
 * single pins, their faults, and the faults that a test injects. It hands the
 * core the bytes that arrive, and knows no command.
 *
 * May use core/, log/, words/, base/ and libc/.
 */
#ifndef EMU_WIRE_H
#define EMU_WIRE_H

#include "../core/core.h"

struct emu_inject {
	/* Each counts down the bytes until it strikes. */
	__u32 drop, twice, flip, slip;
	__u32 flip_mask, seed, flood_byte;
	/* How many are still to come. */
	__u32 bus_errors, naks, garbage, flood;
};

/**
 * struct emu_wire - the connection to one module; others only read it
 * @core: the module
 * @last_byte_ns: when the last byte ended
 */
struct emu_wire {
	struct emu_core *core;
	__u64 last_byte_ns;
	/* private: */
	struct emu_inject inject;
	struct emu_strobe pins;
	__u8 last_on_wire, last_shifted, slipped;
};

/* @w must be zeroed, and be joined next. */
void emu_wire_init(struct emu_wire *w);
/* Points @w and @core at each other, as a copy needs too. */
void emu_wire_join(struct emu_wire *w, struct emu_core *core);
/* Takes a control word that injects a fault. */
bool emu_wire_word(struct emu_wire *w, const char **at);

/* emu.h describes the rest. */
bool emu_wire_feed(struct emu_wire *w, __u8 byte, bool rs, __u64 start, __u64 end);
__u8 emu_wire_spi(struct emu_wire *w, __u8 byte, unsigned int mode, __u32 hz,
		  __u64 start, __u64 end);
void emu_wire_spi_deselect(struct emu_wire *w);
void emu_wire_uart(struct emu_wire *w, __u8 byte, __u32 baud, enum emu_parity parity,
		   __u64 start, __u64 end);
__u8 emu_wire_uart_sample(__u8 byte, __u32 tx_baud, __u32 rx_baud);
bool emu_wire_i2c_address(struct emu_wire *w, unsigned int address, __u64 now);
__u64 emu_wire_i2c_stretch(struct emu_wire *w, __u64 end);
bool emu_wire_bus_error(struct emu_wire *w);
bool emu_wire_has_reply(const struct emu_wire *w);
int emu_wire_reply(struct emu_wire *w);

void emu_wire_connect_pins(struct emu_wire *w, __u32 wired);
void emu_wire_set_pins(struct emu_wire *w, __u32 levels, __u32 driven, __u64 now);
__u32 emu_wire_get_pins(const struct emu_wire *w);

#endif
