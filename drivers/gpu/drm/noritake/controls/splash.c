// SPDX-License-Identifier: GPL-2.0-only
/* The present frame in the fewest bytes, for a macro that draws it at power-on. */

#include <linux/slab.h>

#include "../plan/plan.h"
#include "controls.h"

struct vfd_splash {
	struct vfd_bitmap dark;
	struct vfd_bitmap picture;
	struct vfd_planner planner;
	struct vfd_plan plan;
	struct vfd_encoder encoder;
};

/* On a wire so slow that no busy time counts, the cheapest plan is the shortest. */
static const struct vfd_timing vfd_bytes_only = { .byte_ns = 10 * NSEC_PER_MSEC, .depth = 2 };

ssize_t vfd_splash_show(struct vfd_engine *engine, char *buf)
{
	struct vfd_splash *splash = kvzalloc(sizeof(*splash), GFP_KERNEL);
	struct vfd_encoder *enc;
	unsigned int i;
	int length = 0;

	if (!splash)
		return -ENOMEM;

	vfd_engine_copy_picture(engine, &splash->picture);

	enc = &splash->encoder;
	vfd_encoder_init(enc, vfd_engine_model(engine), vfd_engine_dialect(engine));
	vfd_costs_measure(&splash->planner.costs, enc, &vfd_bytes_only, &splash->dark);
	vfd_plan_update(&splash->plan, &splash->planner, &splash->dark, &splash->picture, false);

	enc->protocol->setup(enc);
	for (i = 0; i < splash->plan.count; i++)
		enc->protocol->draw(enc, &splash->plan.ops[i], &splash->picture);

	for (i = 0; i < enc->stream.count; i++)
		length += sysfs_emit_at(buf, length, "%02x", enc->stream.bytes[i].value);
	kvfree(splash);

	return length + sysfs_emit_at(buf, length, "\n");
}
