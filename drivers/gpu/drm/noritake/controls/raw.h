/* SPDX-License-Identifier: GPL-2.0-only */
/* The raw channel: /dev/vfdN takes the module's own commands. */

#ifndef VFD_RAW_H
#define VFD_RAW_H

#include <linux/errno.h>
#include <linux/kconfig.h>
#include <linux/kfifo.h>
#include <linux/miscdevice.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "../protocol/protocol.h"

struct vfd_device;

#define VFD_RAW_CHUNK		4096
#define VFD_RAW_REPLIES		256

/**
 * struct vfd_raw - the channel of one panel; lives as long as its DRM device
 * @vfd: the panel
 * @misc: the device node
 * @number: the N of /dev/vfdN
 * @name: that name
 * @gone: the driver is unbound
 * @write_lock: protects @fresh, @framer, @trial and @chunk; nests outside &vfd_worker.wire
 * @fresh: this opener has not written yet
 * @framer: keeps its modes from one opener to the next, as a serial port would
 * @trial: a copy that tries each write before any of it is sent
 * @chunk: that write
 * @reply_lock: protects @replies
 * @replies: for read(); what does not fit is lost
 * @queue: woken for them, and at unbind
 */
struct vfd_raw {
	struct vfd_device *vfd;
	struct miscdevice misc;
	int number;
	char name[16];
	bool gone;
	struct mutex write_lock; /* see above */
	bool fresh;
	struct vfd_framer framer;
	struct vfd_framer trial;
	u8 chunk[VFD_RAW_CHUNK];
	spinlock_t reply_lock; /* see above */
	DECLARE_KFIFO(replies, u8, VFD_RAW_REPLIES);
	wait_queue_head_t queue;
};

#if IS_ENABLED(CONFIG_DRM_NORITAKE_VFD_RAW)
int vfd_raw_init(struct vfd_device *vfd);
int vfd_raw_send(struct vfd_raw *raw);
void vfd_raw_heard(struct vfd_device *vfd, u8 byte);
ssize_t vfd_splash_show(struct vfd_device *vfd, char *buf);
#else
static inline int vfd_raw_init(struct vfd_device *vfd)
{
	return 0;
}

static inline void vfd_raw_heard(struct vfd_device *vfd, u8 byte)
{
}

static inline ssize_t vfd_splash_show(struct vfd_device *vfd, char *buf)
{
	return -EOPNOTSUPP;
}
#endif

#endif
