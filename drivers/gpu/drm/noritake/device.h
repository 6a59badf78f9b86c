/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of one panel, and the core's internal interfaces. */

#ifndef VFD_H
#define VFD_H

#include <linux/hrtimer.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "compat/compat.h"
#include "display/convert.h"
#include "config.h"
#include "noritake.h"
#include "controls/port.h"
#include "controls/raw.h"
#include "engine/worker.h"

/* The rate of the mode, and the most page flips that complete in a second. */
#define VFD_FRAME_HZ	60

enum vfd_update {
	VFD_UPDATE_AUTO,
	VFD_UPDATE_FULL,
};

/**
 * struct vfd_wanted - what users have asked for; protected by &vfd_device.lock
 * @levels: the newest frame, kept so that a new @reduction applies at once
 * @reduction: how @levels become @picture
 * @picture: the dots
 * @serial: counts the changes of @picture
 * @paused: the raw channel is open, so @held stands in for @picture
 * @held: @picture at the time that it was opened
 * @held_serial: @serial at that time
 * @luminance: from the backlight device
 * @power: from the backlight device
 * @active: the CRTC is on
 * @update: an &enum vfd_update
 * @refresh_interval: seconds between background repaints, or 0
 */
struct vfd_wanted {
	u8 levels[VFD_MAX_DOTS];
	struct vfd_reduction reduction;
	struct vfd_bitmap picture;
	u64 serial;
	bool paused;
	struct vfd_bitmap held;
	u64 held_serial;
	unsigned int luminance;
	bool power;
	bool active;
	unsigned int update;
	unsigned int refresh_interval;
};

/**
 * struct vfd_kms - the display pipeline
 * @mode: the only mode, as the user sees it after rotation
 * @plane: primary plane
 * @crtc: the CRTC
 * @encoder: the encoder
 * @connector: the connector
 * @row: one row of pixels on its way to levels; under &vfd_device.lock
 * @restore: gives the panel back to fbdev
 */
struct vfd_kms {
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	u8 row[VFD_MAX_WIDTH * sizeof(u32)];
	struct work_struct restore;
};

/**
 * struct vfd_flip - page-flip completion; protected by &drm_device.event_lock
 * @timer: sends @event
 * @event: the flip that waits, or NULL
 * @serial: the &vfd_wanted.serial that @event waits for
 * @shown_serial: the newest frame that was sent or given up
 * @shown_at: when the module has drawn it
 * @due_at: when @timer fires, or last fired
 * @earliest: the next flip may not complete before this
 */
struct vfd_flip {
	struct hrtimer timer;
	struct drm_pending_vblank_event *event;
	u64 serial;
	u64 shown_serial;
	u64 shown_at;
	u64 due_at;
	u64 earliest;
};

/**
 * struct vfd_device - one panel; lives as long as its DRM device
 * @drm: the DRM device
 * @model: the module
 * @config: its installation
 * @lock: protects @wanted and @scratch; never held while waiting for the wire
 * @wanted: what users have asked for
 * @scratch: a picture on its way into @wanted
 * @kms: the display pipeline
 * @flip: page-flip completion
 * @backlight: holds luminance and power for both user interfaces
 * @reboot: darkens the panel before the host goes down
 * @listener: passes on the link's news
 * @bus: carries the bytes; gone after unbind
 * @link: the wire; gone after unbind
 * @worker: the sending side
 * @keypad: the keypad, if any
 * @gpio: the gpiochip, if any
 * @raw: the raw channel, or NULL
 */
struct vfd_device {
	struct drm_device drm;
	const struct vfd_model *model;
	struct vfd_config config;
	struct mutex lock; /* see above */
	struct vfd_wanted wanted;
	struct vfd_bitmap scratch;
	struct vfd_kms kms;
	struct vfd_flip flip;
	struct backlight_device *backlight;
	struct notifier_block reboot;
	struct notifier_block listener;
	struct vfd_bus *bus;
	struct vfd_link *link;
	struct vfd_worker worker;
	struct vfd_keypad keypad;
	struct vfd_gpio gpio;
	struct vfd_raw *raw;
};

static inline struct vfd_device *drm_to_vfd(struct drm_device *drm)
{
	return container_of(drm, struct vfd_device, drm);
}

static inline struct vfd_device *dev_to_vfd(struct device *dev)
{
	return dev_get_drvdata(dev);
}

int vfd_kms_init(struct vfd_device *vfd);
int vfd_plane_init(struct vfd_device *vfd);
void vfd_plane_reduce(struct vfd_device *vfd);

int vfd_flip_init(struct vfd_device *vfd);
void vfd_flip_queue(struct vfd_device *vfd, struct drm_pending_vblank_event *event);
void vfd_flip_shown(struct vfd_device *vfd, u64 serial, u64 time);
void vfd_flip_give_up(struct vfd_device *vfd);

int vfd_fbdev_init(struct vfd_device *vfd);
int vfd_fbdev_start(struct vfd_device *vfd);
void vfd_fbdev_flush(struct vfd_device *vfd);
void vfd_fbdev_master_drop(struct drm_device *drm, struct drm_file *file);

int vfd_backlight_init(struct vfd_device *vfd);
int vfd_backlight_set_power(struct vfd_device *vfd, bool power);

void vfd_debugfs_init(struct vfd_device *vfd);

#endif
