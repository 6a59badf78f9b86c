/* SPDX-License-Identifier: GPL-2.0-only */
/* Sends the raw channel's commands. */

#ifndef VFD_RELAY_H
#define VFD_RELAY_H

#include "../engine/engine.h"

/**
 * struct vfd_answer - the reply to one command, as a serial port would have it
 * @count: of @bytes
 * @bytes: any prefix, and the answer
 */
struct vfd_answer {
	unsigned int count;
	u8 bytes[2];
};

int vfd_relay(struct vfd_engine *engine, struct vfd_framer *framer, struct vfd_answer *answer);

#endif
