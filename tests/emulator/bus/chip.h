/* SPDX-License-Identifier: GPL-2.0-only */
/* The way through a USB serial adapter, for adapter.c. All of it is under vfd_emu_lock. */
#ifndef VFD_EMU_CHIP_H
#define VFD_EMU_CHIP_H

#include "../module/module.h"
#include "line.h"

/* A time that is drawn anew each time */
struct chip_delay {
	u32 least_us, most_us;
};

/**
 * struct chip - an adapter and its USB
 * @traffic: for the module; its owner sets &vfd_emu_traffic.notify
 * @module: on the far side
 * @latency: of a transfer, until which the host's driver holds the bytes
 * @hold: how long the chip then keeps them, which the host cannot see
 * @seed: for both
 * @baud: of the host
 * @parity: of the host
 * @two_stop_bits: of the host
 * @flow_control: CTS stops the chip, some bytes late
 * @host: the driver's queue
 * @tx: the chip's buffer and its wire
 * @rx: the way back
 * @ready: bytes in @tx that the chip no longer keeps
 * @overshoot: bytes since CTS fell
 * @transfer_at: when @host next goes to the chip
 * @release_at: when all of @tx is @ready
 * @deliver_at: when all of @rx has reached the host
 * @transferred: for the owner: @host has shrunk
 * @delivered: for the owner: bytes in @rx that have reached the host
 */
struct chip {
	struct vfd_emu_traffic traffic;
	struct vfd_emu_module *module;
	struct chip_delay latency, hold;
	u32 seed;
	u32 baud;
	enum emu_parity parity;
	bool two_stop_bits, flow_control;
	DECLARE_KFIFO(host, u8, LINE_QUEUE_BYTES);
	struct line tx, rx;
	unsigned int ready, overshoot;
	u64 transfer_at, release_at, deliver_at;
	bool transferred;
	unsigned int delivered;
};

void vfd_emu_chip_init(struct chip *c, struct vfd_emu_module *m);
u64 vfd_emu_chip_draw(struct chip *c, const struct chip_delay *delay);

#endif
