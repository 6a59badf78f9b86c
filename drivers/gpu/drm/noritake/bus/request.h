/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The line discipline's interface to user space. It has no pointer and no padding, so
 * it is the same for 32-bit programs.
 */

#ifndef VFD_REQUEST_H
#define VFD_REQUEST_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define VFD_ATTACH_PROPERTIES		32
#define VFD_ATTACH_MAX_LATENCY_US	200000

/**
 * struct vfd_attach_property - one property of the device-tree binding
 * @name: ends with a zero
 * @text: its string, which ends with a zero; or empty
 * @count: of @cells; with none and no @text, the property is a flag
 * @cells: its numbers
 */
struct vfd_attach_property {
	char name[32];
	char text[32];
	__u32 count;
	__u32 cells[16];
};

/**
 * struct vfd_attach - the module on a tty
 * @latency_us: how long the port may hold a byte after its driver has let go of it
 * @powered_ms: for how long the module has had its supply, at least
 * @count: of @properties
 * @properties: as its node in a device tree would have them, with the compatible
 */
struct vfd_attach {
	__u32 latency_us;
	__u32 powered_ms;
	__u32 count;
	struct vfd_attach_property properties[VFD_ATTACH_PROPERTIES];
};

/* Makes the panel, and returns a file that keeps it. That polls EPOLLHUP once it has gone. */
#define VFD_IOC_ATTACH	_IOW('N', 0xd0, struct vfd_attach)

#endif
