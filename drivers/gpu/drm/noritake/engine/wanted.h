/* SPDX-License-Identifier: GPL-2.0-only */
/* What users have asked for. The newest frame wins. */

#ifndef VFD_WANTED_H
#define VFD_WANTED_H

#include <linux/mutex.h>

#include "engine.h"

/**
 * struct vfd_frame - a picture and its number
 * @picture: the dots
 * @serial: counts their changes
 */
struct vfd_frame {
	struct vfd_bitmap *picture;
	u64 serial;
};

/**
 * struct vfd_wanted - what users have asked for
 * @source: draws the frames; set before the thread starts
 * @lock: protects what follows; nests inside &vfd_wire.lock, and never waits for the wire
 * @settings: all but the picture
 * @woken_at: the idle time counts from here
 * @newest: the last frame
 * @on_serial: the frame that must be on the glass before the panel comes on
 * @frozen: @still stands in for @newest
 * @still: @newest at the time that it froze
 */
struct vfd_wanted {
	struct vfd_frame_source *source;
	struct mutex lock; /* see above */
	struct vfd_settings settings;
	u64 woken_at;
	struct vfd_frame newest;
	u64 on_serial;
	bool frozen;
	struct vfd_frame still;
};

int vfd_wanted_init(struct vfd_wanted *wanted, const struct vfd_model *model);
void vfd_wanted_fini(struct vfd_wanted *wanted);
struct vfd_settings vfd_wanted_settings(struct vfd_wanted *wanted);
bool vfd_wanted_is_on(struct vfd_wanted *wanted);
void vfd_wanted_switch(struct vfd_wanted *wanted, bool *setting, bool on);
u64 vfd_wanted_on_serial(struct vfd_wanted *wanted);
u64 vfd_wanted_idle_at(struct vfd_wanted *wanted);
void vfd_wanted_put(struct vfd_wanted *wanted, const struct vfd_bitmap *picture);
u64 vfd_wanted_serial(struct vfd_wanted *wanted);
bool vfd_wanted_take(struct vfd_wanted *wanted, struct vfd_frame *frame, bool again);
int vfd_wanted_freeze(struct vfd_wanted *wanted);
void vfd_wanted_thaw(struct vfd_wanted *wanted);

static inline bool vfd_wanted_is_frozen(const struct vfd_wanted *wanted)
{
	return READ_ONCE(wanted->frozen);
}

#endif
