// SPDX-License-Identifier: GPL-2.0-only
/* Counters, in the card's debugfs folder. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_file.h>

#include "device.h"

static void vfd_counter_show(struct seq_file *m, const char *name, const unsigned long *counter)
{
	/* Without the wire lock, so that they can be read while the link is stuck. */
	seq_printf(m, "%s: %lu\n", name, data_race(*counter));
}

static int vfd_counters_show(struct seq_file *m, void *unused)
{
	struct vfd_device *vfd = m->private;
	struct vfd_link_counters link = vfd_link_counters(vfd->link);

	vfd_counter_show(m, "frames", &vfd->worker.glass.frames);
	vfd_counter_show(m, "plan_ns", &vfd->worker.glass.plan_ns);
	vfd_counter_show(m, "bytes", &link.bytes);
	vfd_counter_show(m, "busy_timeouts", &link.busy_timeouts);
	vfd_counter_show(m, "checksum_errors", &vfd->worker.check.errors);
	vfd_counter_show(m, "resends", &link.resends);
	vfd_counter_show(m, "recoveries", &vfd->worker.recovery.recoveries);
	vfd_counter_show(m, "refreshes", &vfd->worker.refresh.rounds);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vfd_counters);

/* The DRM core removes the folder when the card goes. */
void vfd_debugfs_init(struct vfd_device *vfd)
{
	debugfs_create_file("vfd_counters", 0444, vfd->drm.primary->debugfs_root, vfd,
			    &vfd_counters_fops);
}
