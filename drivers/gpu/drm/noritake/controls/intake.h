/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes the raw channel's writes: checks each, and has its commands sent. */

#ifndef VFD_INTAKE_H
#define VFD_INTAKE_H

#include <linux/fs.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "../engine/engine.h"

#define VFD_INTAKE_CHUNK	4096

struct drm_device;

/**
 * struct vfd_intake - the way from write() to the module
 * @dev: the module's device
 * @engine: lends the module
 * @reply: takes what the module answers
 * @timeout: ends the wait for the rest of what may be a packet
 * @lock: protects what follows; is held while waiting for the wire
 * @fresh: this opener has not written yet
 * @framer: keeps its modes from one opener to the next, as a serial port would
 * @trial: a copy that tries each write before any of it is sent
 * @held: bytes at the start of @chunk that may be the start of a packet
 * @trusted: all who wrote those may write the EEPROM
 * @chunk: those, and the write in hand
 */
struct vfd_intake {
	struct device *dev;
	struct vfd_engine *engine;
	void (*reply)(struct vfd_intake *intake, const u8 *bytes, unsigned int count);
	struct delayed_work timeout;
	struct mutex lock; /* see above */
	bool fresh;
	struct vfd_framer *framer;
	struct vfd_framer *trial;
	unsigned int held;
	bool trusted;
	u8 chunk[VFD_PACKET_SIZE + VFD_INTAKE_CHUNK];
};

int vfd_intake_init(struct vfd_intake *intake, struct drm_device *drm, struct vfd_engine *engine);
ssize_t vfd_intake_write(struct vfd_intake *intake, struct file *file, const char __user *from,
			 size_t count);
void vfd_intake_close(struct vfd_intake *intake);

#endif
