/* SPDX-License-Identifier: GPL-2.0-only */
/* What the SPI and I2C controllers share. */
#ifndef VFD_EMU_BURST_H
#define VFD_EMU_BURST_H

#include "../module/module.h"

/**
 * struct vfd_emu_burst - one SPI or I2C transfer, whose bytes follow without a gap unless held
 * @traffic: what the modules see of it
 * @module: the modules that hear it
 * @modules: how many those are
 * @start: when the first byte starts, plus the time for which bytes were held
 * @byte_ns: the time of each byte
 * @len: the number of bytes
 * @done: how many have been handed over
 * @exchange: hands over byte number @done
 * @hold: optional; returns when that byte, which is due at the given time, can end
 */
struct vfd_emu_burst {
	struct vfd_emu_traffic traffic;
	struct vfd_emu_module **module;
	unsigned int modules;
	u64 start, byte_ns;
	unsigned int len, done;
	void (*exchange)(struct vfd_emu_burst *burst, u64 start, u64 end);
	u64 (*hold)(struct vfd_emu_burst *burst, u64 end);
};

void vfd_emu_wait_until(u64 time);
/* Returns when the last byte has ended. */
void vfd_emu_run_burst(struct vfd_emu_burst *burst);

#endif
