/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A panel's kernel interfaces besides the display: backlight, keypad, GPIO, the raw
 * channel and the power-on picture. None of them knows another.
 *
 * Each is registered until unbind. Files may stay open for longer, so its memory
 * lives as long as @drm, which is used for nothing else.
 *
 * It may use engine/, plan/, link/, protocol/ and compat/.
 */

#ifndef VFD_CONTROLS_H
#define VFD_CONTROLS_H

#include "../engine/engine.h"

struct backlight_device;
struct drm_device;
struct vfd_gpio;
struct vfd_keypad;

/**
 * struct vfd_keypad_config - how a keypad is wired
 * @input_type: the BUS_* of the input device
 * @has_irq: /IRQ is wired
 * @follow_held_keys: poll for releases, rather than report one with each press
 * @poll_ms: time between two polls
 */
struct vfd_keypad_config {
	u16 input_type;
	bool has_irq;
	bool follow_held_keys;
	u32 poll_ms;
};

/**
 * struct vfd_gpio_config - the port at probe
 * @known: the module is said to have @inputs
 * @inputs: a set bit is an input
 */
struct vfd_gpio_config {
	bool known;
	u32 inputs;
};

struct backlight_device *vfd_backlight_create(struct device *dev, struct vfd_engine *engine);
int vfd_backlight_set_power(struct backlight_device *backlight, bool power);

struct vfd_keypad *vfd_keypad_create(struct drm_device *drm, struct vfd_engine *engine,
				     struct vfd_link *link, const struct vfd_keypad_config *config);
bool vfd_keypad_is_scanning(const struct vfd_keypad *keypad);
void vfd_keypad_set_scan(struct vfd_keypad *keypad, bool scan);
ssize_t vfd_keypad_show_last(const struct vfd_keypad *keypad, char *buf);

struct vfd_gpio *vfd_gpio_create(struct drm_device *drm, struct vfd_engine *engine,
				 const struct vfd_gpio_config *config);
int vfd_gpio_register(struct vfd_gpio *gpio);

#if IS_ENABLED(CONFIG_DRM_NORITAKE_VFD_RAW)
int vfd_raw_create(struct drm_device *drm, struct vfd_engine *engine, struct vfd_link *link);
ssize_t vfd_splash_show(struct vfd_engine *engine, char *buf);
#else
static inline int vfd_raw_create(struct drm_device *drm, struct vfd_engine *engine,
				 struct vfd_link *link)
{
	return 0;
}

static inline ssize_t vfd_splash_show(struct vfd_engine *engine, char *buf)
{
	return -EOPNOTSUPP;
}
#endif

#endif
