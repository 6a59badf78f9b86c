// SPDX-License-Identifier: GPL-2.0-only
/* The present frame in the fewest bytes, for a macro that draws it at power-on. */

#include <linux/slab.h>

#include "../device.h"

struct vfd_splash {
	struct vfd_bitmap dark;
	struct vfd_bitmap picture;
	struct vfd_planner planner;
	struct vfd_plan plan;
	struct vfd_encoder encoder;
};

/* On a wire so slow that no busy time counts, the cheapest plan is the shortest. */
static const struct vfd_timing vfd_bytes_only = { .byte_ns = 10 * NSEC_PER_MSEC, .depth = 2 };

ssize_t vfd_splash_show(struct vfd_device *vfd, char *buf)
{
	const struct vfd_protocol *protocol = vfd->model->firmware->protocol;
	struct vfd_splash *splash = kvzalloc(sizeof(*splash), GFP_KERNEL);
	struct vfd_encoder *enc;
	unsigned int i;
	int length = 0;

	if (!splash)
		return -ENOMEM;

	vfd_fbdev_flush(vfd);
	scoped_guard(mutex, &vfd->lock)
		splash->picture = vfd->wanted.picture;

	enc = &splash->encoder;
	vfd_encoder_init(enc, vfd->model, &vfd->config.wiring.dialect);
	vfd_costs_measure(&splash->planner.costs, enc, &vfd_bytes_only, &splash->dark);
	vfd_plan_update(&splash->plan, &splash->planner, &splash->dark, &splash->picture, false);

	protocol->setup(enc);
	for (i = 0; i < splash->plan.count; i++)
		protocol->draw(enc, &splash->plan.ops[i], &splash->picture);

	for (i = 0; i < enc->stream.count; i++)
		length += sysfs_emit_at(buf, length, "%02x", enc->stream.bytes[i].value);
	kvfree(splash);

	return length + sysfs_emit_at(buf, length, "\n");
}
