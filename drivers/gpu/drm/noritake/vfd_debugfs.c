// SPDX-License-Identifier: GPL-2.0-only
/* Counters, in the card's debugfs folder. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_file.h>

#include "vfd.h"

/* Without the wire lock, so that they can be read while the link is stuck. */
static int vfd_counters_show(struct seq_file *m, void *unused)
{
	struct vfd_device *vfd = m->private;

	seq_printf(m, "frames: %lu\n", data_race(vfd->worker.glass.frames));
	seq_printf(m, "bytes: %lu\n", data_race(vfd->link.bytes));
	seq_printf(m, "busy_timeouts: %lu\n", data_race(vfd->link.busy.timeouts));
	seq_printf(m, "recoveries: %lu\n", data_race(vfd->worker.recovery.recoveries));
	seq_printf(m, "refreshes: %lu\n", data_race(vfd->worker.refresh.rounds));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vfd_counters);

/* The DRM core removes the folder when the card goes. */
void vfd_debugfs_init(struct vfd_device *vfd)
{
	debugfs_create_file("vfd_counters", 0444, vfd->drm.primary->debugfs_root, vfd,
			    &vfd_counters_fops);
}
