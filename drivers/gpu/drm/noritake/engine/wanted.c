// SPDX-License-Identifier: GPL-2.0-only
/* What users have asked for. The newest frame wins. */

#include "../compat/compat.h"
#include "wanted.h"

#define VFD_DEFAULT_REFRESH_INTERVAL	60

int vfd_wanted_init(struct vfd_wanted *wanted, const struct vfd_model *model)
{
	mutex_init(&wanted->lock);
	wanted->settings.refresh_interval = VFD_DEFAULT_REFRESH_INTERVAL;
	wanted->newest.picture = vfd_bitmap_create(model->width);
	wanted->still.picture = vfd_bitmap_create(model->width);

	return wanted->newest.picture && wanted->still.picture ? 0 : -ENOMEM;
}

void vfd_wanted_fini(struct vfd_wanted *wanted)
{
	kfree(wanted->newest.picture);
	kfree(wanted->still.picture);
}

struct vfd_settings vfd_wanted_settings(struct vfd_wanted *wanted)
{
	guard(mutex)(&wanted->lock);

	return wanted->settings;
}

bool vfd_wanted_is_on(struct vfd_wanted *wanted)
{
	return vfd_settings_are_on(vfd_wanted_settings(wanted));
}

/* Changes @setting, which is &vfd_settings.power or &vfd_settings.active. */
void vfd_wanted_switch(struct vfd_wanted *wanted, bool *setting, bool on)
{
	bool was_on = vfd_settings_are_on(wanted->settings);

	lockdep_assert_held(&wanted->lock);

	*setting = on;

	/* The newest frame was given up while the panel was off, so it counts as a new one. */
	if (!was_on && vfd_settings_are_on(wanted->settings))
		wanted->on_serial = ++wanted->newest.serial;
}

u64 vfd_wanted_on_serial(struct vfd_wanted *wanted)
{
	guard(mutex)(&wanted->lock);

	return wanted->on_serial;
}

/* When the panel is to dim. */
u64 vfd_wanted_idle_at(struct vfd_wanted *wanted)
{
	guard(mutex)(&wanted->lock);

	if (!wanted->settings.idle_timeout)
		return VFD_NEVER;

	return wanted->woken_at + (u64)wanted->settings.idle_timeout * NSEC_PER_SEC;
}

void vfd_wanted_put(struct vfd_wanted *wanted, const struct vfd_bitmap *picture)
{
	guard(mutex)(&wanted->lock);

	if (!vfd_bitmap_equal(wanted->newest.picture, picture)) {
		vfd_bitmap_copy(wanted->newest.picture, picture);
		wanted->newest.serial++;
	}
}

u64 vfd_wanted_serial(struct vfd_wanted *wanted)
{
	guard(mutex)(&wanted->lock);

	return wanted->newest.serial;
}

static void vfd_frame_copy(struct vfd_frame *to, const struct vfd_frame *from)
{
	vfd_bitmap_copy(to->picture, from->picture);
	to->serial = from->serial;
}

/* Brings @frame up to date. Returns false if it was so already, unless it is wanted @again. */
bool vfd_wanted_take(struct vfd_wanted *wanted, struct vfd_frame *frame, bool again)
{
	const struct vfd_frame *due;

	guard(mutex)(&wanted->lock);

	due = wanted->frozen ? &wanted->still : &wanted->newest;
	if (due->serial == frame->serial && !again)
		return false;

	vfd_frame_copy(frame, due);

	return true;
}

/* Makes later frames wait. Returns -EBUSY if they do so already. */
int vfd_wanted_freeze(struct vfd_wanted *wanted)
{
	guard(mutex)(&wanted->lock);

	if (wanted->frozen)
		return -EBUSY;

	WRITE_ONCE(wanted->frozen, true);
	vfd_frame_copy(&wanted->still, &wanted->newest);

	return 0;
}

void vfd_wanted_thaw(struct vfd_wanted *wanted)
{
	guard(mutex)(&wanted->lock);

	WRITE_ONCE(wanted->frozen, false);
}
