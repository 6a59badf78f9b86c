/* SPDX-License-Identifier: GPL-2.0-only */
/* A tty with the line discipline, for the files of noritake-vfd-tty. */

#ifndef VFD_PORT_H
#define VFD_PORT_H

#include <linux/kref.h>
#include <linux/tty.h>

#include "request.h"

/**
 * struct vfd_port - one tty
 * @users: the line discipline, and the file that keeps the panel
 * @tty: valid until @closed
 * @progress: woken when the tty has sent some bytes
 * @closed: the line discipline has left the tty
 * @ended: woken then
 * @lock: protects the members down to @error
 * @dev: the module's device, or NULL
 * @node: its properties
 * @latency_ns: for its probe
 * @powered_at: for its probe
 * @error: what that returned, which the driver core keeps to itself
 * @receive_lock: protects @receiver
 * @receiver: @dev while it can take bytes, or NULL
 */
struct vfd_port {
	struct kref users;
	struct tty_struct *tty;
	wait_queue_head_t progress;
	bool closed;
	wait_queue_head_t ended;
	struct mutex lock; /* see above */
	struct device *dev;
	struct fwnode_handle *node;
	u32 latency_ns;
	u64 powered_at;
	int error;
	struct mutex receive_lock; /* see above */
	struct device *receiver;
};

/* port.c */
int vfd_port_probe(struct device *dev);
void vfd_port_receive(struct vfd_port *port, const u8 *bytes, const u8 *flags, size_t count);

/* attach.c; the first two need &vfd_port.lock */
int vfd_port_attach(struct vfd_port *port, const struct vfd_attach *request);
void vfd_port_detach(struct vfd_port *port);
int vfd_port_bus_register(void);
void vfd_port_bus_unregister(void);

#endif
