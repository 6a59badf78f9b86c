// SPDX-License-Identifier: GPL-2.0-only
/* Joins the parts of the engine, and takes what users ask for. */

#include <linux/slab.h>

#include "../compat/compat.h"
#include "worker.h"

/**
 * vfd_engine_create() - make a stopped engine
 * @link: an open link
 * @model: the module
 * @dialect: its installation
 * @refresh_reset: the background repaint pulses /RES, if that is wired
 *
 * Return: the engine, or NULL if there is no memory.
 */
struct vfd_engine *vfd_engine_create(struct vfd_link *link, const struct vfd_model *model,
				     const struct vfd_dialect *dialect, bool refresh_reset)
{
	struct vfd_engine *engine = kzalloc(sizeof(*engine), GFP_KERNEL);
	struct vfd_wire *wire;

	if (!engine)
		return NULL;

	wire = &engine->wire;
	wire->link = link;
	mutex_init(&wire->next);
	mutex_init(&wire->lock);
	init_waitqueue_head(&engine->queue);
	engine->check = (struct vfd_check){ .wire = wire, .wanted = &engine->wanted };
	engine->mark = (struct vfd_mark){ .wire = wire, .wanted = &engine->wanted };
	engine->recovery = (struct vfd_recovery){
		.wire = wire,
		.glass = &engine->glass,
		.check = &engine->check,
	};
	engine->refresh = (struct vfd_refresh){
		.wire = wire,
		.wanted = &engine->wanted,
		.glass = &engine->glass,
		.check = &engine->check,
		.recovery = &engine->recovery,
		.by_reset = refresh_reset && vfd_link_has_reset(link),
	};

	if (vfd_encoder_init(&wire->encoder, model, dialect, vfd_link_timing(link)) ||
	    vfd_wanted_init(&engine->wanted, model) ||
	    vfd_glass_init(&engine->glass, wire, &engine->wanted)) {
		vfd_engine_destroy(engine);
		return NULL;
	}
	engine->screen_ns = (u64)engine->glass.course.costs->full * NSEC_PER_USEC;

	return engine;
}

/* If it has had a thread, then only after unbind. */
void vfd_engine_destroy(struct vfd_engine *engine)
{
	vfd_glass_fini(&engine->glass);
	vfd_wanted_fini(&engine->wanted);
	vfd_encoder_fini(&engine->wire.encoder);
	kfree(engine);
}

void vfd_engine_set_source(struct vfd_engine *engine, struct vfd_frame_source *source)
{
	engine->wanted.source = source;
}

/* Before the engine first starts. @user must outlive the thread. */
void vfd_engine_set_port_user(struct vfd_engine *engine, struct vfd_port_user *user)
{
	vfd_wire_lock(&engine->wire);
	engine->wire.port = user;
	vfd_wire_unlock(&engine->wire);
}

const struct vfd_model *vfd_engine_model(const struct vfd_engine *engine)
{
	return engine->wire.encoder.model;
}

const struct vfd_dialect *vfd_engine_dialect(const struct vfd_engine *engine)
{
	return &engine->wire.encoder.dialect;
}

/* About how long a full screen takes. */
u64 vfd_engine_screen_ns(const struct vfd_engine *engine)
{
	return engine->screen_ns;
}

/* With no lock, so that they can be read while the link is stuck. */
struct vfd_engine_counters vfd_engine_counters(const struct vfd_engine *engine)
{
	return (struct vfd_engine_counters){
		.frames = READ_ONCE(engine->glass.course.frames),
		.plan_ns = READ_ONCE(engine->glass.plan_ns),
		.checksum_errors = READ_ONCE(engine->check.errors),
		.recoveries = READ_ONCE(engine->recovery.recoveries),
		.refreshes = READ_ONCE(engine->refresh.rounds),
	};
}

/* Makes a copy of @picture the newest frame. */
void vfd_engine_show(struct vfd_engine *engine, const struct vfd_bitmap *picture)
{
	vfd_wanted_put(&engine->wanted, picture);
	vfd_engine_kick(engine);
}

/* The newest frame's number. */
u64 vfd_engine_serial(struct vfd_engine *engine)
{
	return vfd_wanted_serial(&engine->wanted);
}

/* Gives @copy all that has been drawn so far. */
void vfd_engine_copy_picture(struct vfd_engine *engine, struct vfd_bitmap *copy)
{
	engine->wanted.source->flush(engine->wanted.source);
	scoped_guard(mutex, &engine->wanted.lock)
		vfd_bitmap_copy(copy, engine->wanted.newest.picture);
}

struct vfd_settings vfd_engine_settings(struct vfd_engine *engine)
{
	return vfd_wanted_settings(&engine->wanted);
}

void vfd_engine_set_light(struct vfd_engine *engine, unsigned int luminance, bool power)
{
	scoped_guard(mutex, &engine->wanted.lock) {
		engine->wanted.settings.luminance = luminance;
		vfd_wanted_switch(&engine->wanted, &engine->wanted.settings.power, power);
	}
	vfd_engine_kick(engine);
}

void vfd_engine_set_active(struct vfd_engine *engine, bool active)
{
	scoped_guard(mutex, &engine->wanted.lock)
		vfd_wanted_switch(&engine->wanted, &engine->wanted.settings.active, active);
	vfd_engine_wake(engine);
}

void vfd_engine_set_update(struct vfd_engine *engine, enum vfd_update update, bool trusted)
{
	scoped_guard(mutex, &engine->wanted.lock) {
		engine->wanted.settings.update = update;
		engine->wanted.settings.update_trusted = trusted;
	}
	vfd_engine_kick(engine);
}

void vfd_engine_set_refresh_interval(struct vfd_engine *engine, unsigned int seconds)
{
	scoped_guard(mutex, &engine->wanted.lock)
		engine->wanted.settings.refresh_interval = seconds;
	vfd_engine_kick(engine);
}

/* The time counts from now. */
void vfd_engine_set_idle_timeout(struct vfd_engine *engine, unsigned int seconds)
{
	scoped_guard(mutex, &engine->wanted.lock) {
		engine->wanted.settings.idle_timeout = seconds;
		engine->wanted.woken_at = ktime_get_ns();
	}
	vfd_engine_kick(engine);
}

void vfd_engine_set_idle_luminance(struct vfd_engine *engine, unsigned int luminance)
{
	scoped_guard(mutex, &engine->wanted.lock)
		engine->wanted.settings.idle_luminance = luminance;
	vfd_engine_kick(engine);
}

/* Something has happened that is worth seeing. */
void vfd_engine_wake(struct vfd_engine *engine)
{
	scoped_guard(mutex, &engine->wanted.lock)
		engine->wanted.woken_at = ktime_get_ns();
	vfd_engine_kick(engine);
}

bool vfd_engine_is_idle(struct vfd_engine *engine)
{
	return ktime_get_ns() >= vfd_wanted_idle_at(&engine->wanted);
}
