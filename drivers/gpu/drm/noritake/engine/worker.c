// SPDX-License-Identifier: GPL-2.0-only
/* The thread: which job comes next, and starting and stopping. */

#include <linux/kthread.h>

#include "../compat/compat.h"
#include "worker.h"

/* Also takes the module back from a guest. */
static int vfd_worker_regain_step(struct vfd_engine *engine)
{
	int ret;

	ret = vfd_recovery_regain_step(&engine->recovery, engine->wire.holder == VFD_HOLDER_GUEST);
	if (ret)
		return ret;

	WRITE_ONCE(engine->wire.holder, VFD_HOLDER_ENGINE);
	vfd_refresh_restart(&engine->refresh);

	return vfd_mark_set(&engine->mark) ?: VFD_JOB_WORKED;
}

/* The only job while the module is out of step. */
int vfd_worker_recover_job(struct vfd_engine *engine)
{
	if (!vfd_wire_is_due(&engine->wire, engine->recovery.retry_at))
		return 0;

	return vfd_worker_regain_step(engine);
}

static int vfd_worker_port_job(struct vfd_wire *wire)
{
	return wire->port && wire->port->job ? wire->port->job(wire->port, wire) : 0;
}

static int vfd_worker_check_job(struct vfd_engine *engine)
{
	bool between = vfd_course_is_between_frames(&engine->glass.course);
	int ret = vfd_check_job(&engine->check, between);

	if (ret == VFD_JOB_WORKED)
		vfd_recovery_forgive(&engine->recovery);

	return ret;
}

static int vfd_worker_call_job(struct vfd_engine *engine)
{
	int ret = vfd_check_call_job(&engine->check);

	if (ret == VFD_JOB_WORKED && vfd_link_is_answering(engine->wire.link))
		vfd_recovery_start_over(&engine->recovery, VFD_RESTART_ANSWERED);

	return ret;
}

/* What a guest has left stays until a frame differs. */
static int vfd_worker_reclaim_job(struct vfd_engine *engine)
{
	if (vfd_wanted_is_frozen(&engine->wanted) || !vfd_glass_take_frame(&engine->glass))
		return 0;

	return vfd_glass_skip_frame(&engine->glass) ? VFD_JOB_WORKED :
						      vfd_worker_regain_step(engine);
}

/* In order of urgency. After each piece of work the search starts again at the top. */
static int vfd_worker_run_job(struct vfd_engine *engine)
{
	int ret;

	if (engine->wire.holder == VFD_HOLDER_NOBODY)
		return 0;
	if (!engine->recovery.in_step)
		return vfd_worker_recover_job(engine);

	ret = vfd_worker_port_job(&engine->wire) ?: vfd_glass_light_job(&engine->glass);
	if (ret)
		return ret;

	/* A check would end a guest's self-test, and there is no picture to restore. */
	if (engine->wire.holder == VFD_HOLDER_GUEST)
		return vfd_worker_reclaim_job(engine);

	return vfd_worker_check_job(engine) ?:
	       vfd_worker_call_job(engine) ?:
	       vfd_mark_job(&engine->mark, vfd_course_is_between_frames(&engine->glass.course)) ?:
	       vfd_refresh_starved_job(&engine->refresh) ?:
	       vfd_glass_draw_job(&engine->glass) ?:
	       vfd_refresh_job(&engine->refresh) ?:
	       vfd_check_drain_job(&engine->check);
}

/* Nobody is to wait for a frame that cannot be shown, or a key that cannot be read. */
static void vfd_worker_release_waiters(struct vfd_engine *engine)
{
	bool down = engine->wire.holder == VFD_HOLDER_NOBODY || !engine->recovery.in_step;
	struct vfd_frame_source *source = engine->wanted.source;
	struct vfd_port_user *port = engine->wire.port;

	if (down || vfd_wanted_is_frozen(&engine->wanted))
		source->shown(source, vfd_wanted_serial(&engine->wanted), 0);
	if (down && port && port->cut_off)
		port->cut_off(port);
}

/* Returns when to come back, or 0 for at once. */
static u64 vfd_worker_step(struct vfd_engine *engine)
{
	int ret;

	guard(mutex)(&engine->wire.lock);

	engine->wire.wake_at = VFD_NEVER;
	ret = vfd_worker_run_job(engine);
	if (ret < 0)
		vfd_recovery_fault(&engine->recovery, ret);
	vfd_worker_release_waiters(engine);

	return ret ? 0 : engine->wire.wake_at;
}

static int vfd_worker_thread(void *data)
{
	struct vfd_engine *engine = data;

	while (!kthread_should_stop()) {
		u64 wake_at;

		WRITE_ONCE(engine->kicked, false);
		wake_at = vfd_worker_step(engine);
		if (wake_at)
			wait_event_interruptible_hrtimeout(engine->queue,
							   READ_ONCE(engine->kicked) ||
							   kthread_should_stop(),
							   vfd_time_left(wake_at));
	}

	return 0;
}

/* Has the jobs asked again. Safe in any context, and after the thread has gone. */
void vfd_engine_kick(struct vfd_engine *engine)
{
	WRITE_ONCE(engine->kicked, true);
	wake_up(&engine->queue);
}

/* Powers the module. The thread then resets it and sends the wanted picture and light. */
int vfd_engine_start(struct vfd_engine *engine)
{
	int ret;

	guard(mutex)(&engine->wire.lock);

	ret = vfd_link_power_on(engine->wire.link);
	if (ret)
		return ret;

	engine->glass.dark = false;
	vfd_recovery_start_over(&engine->recovery, VFD_RESTART_COLD);
	WRITE_ONCE(engine->wire.holder, VFD_HOLDER_ENGINE);
	vfd_engine_kick(engine);

	return 0;
}

/* Lets the command under way finish, and leaves the panel dark. */
void vfd_engine_stop(struct vfd_engine *engine)
{
	struct vfd_encoder *enc = &engine->wire.encoder;

	guard(mutex)(&engine->wire.lock);

	if (engine->wire.holder == VFD_HOLDER_NOBODY)
		return;

	/* On a dead link there is nothing more to be done about either. */
	engine->glass.dark = true;
	if (!engine->recovery.in_step)
		vfd_worker_regain_step(engine);
	/* Whoever comes next cannot know of a scroll, nor what a guest has done. */
	if (enc->protocol->tidy)
		enc->protocol->tidy(enc);
	vfd_glass_send_light(&engine->glass);

	vfd_link_settle(engine->wire.link);
	vfd_link_power_off(engine->wire.link);
	WRITE_ONCE(engine->wire.holder, VFD_HOLDER_NOBODY);
	vfd_engine_kick(engine);
}

static void vfd_worker_use_forms(struct vfd_wire *wire, unsigned int forms)
{
	WRITE_ONCE(wire->encoder.dialect.forms, forms);
	vfd_link_set_forms(wire->link, forms);
}

/* Turns a VFD_FORM_* on or off. The old form may have been wrong, so the module is reset. */
int vfd_engine_set_form(struct vfd_engine *engine, unsigned int form, bool on)
{
	struct vfd_wire *wire = &engine->wire;
	unsigned int forms;
	int ret;

	guard(mutex)(&wire->lock);

	forms = wire->encoder.dialect.forms;
	if (!!(forms & form) == on)
		return 0;
	if (vfd_wanted_is_frozen(&engine->wanted))
		return -EBUSY;

	vfd_worker_use_forms(wire, forms ^ form);
	ret = vfd_course_renew_planner(&engine->glass.course);
	if (ret)
		vfd_worker_use_forms(wire, forms);

	vfd_recovery_start_over(&engine->recovery, VFD_RESTART_COLD);
	vfd_engine_kick(engine);

	return ret;
}

static int vfd_worker_hear(struct notifier_block *listener, unsigned long news, void *byte)
{
	if (news == VFD_NEWS_COMPLAINT)
		vfd_engine_kick(container_of(listener, struct vfd_engine, listener));

	return NOTIFY_OK;
}

static void vfd_worker_end(void *data)
{
	struct vfd_engine *engine = data;

	vfd_engine_stop(engine);
	kthread_stop(engine->task);
}

/* Makes the thread, which lives until @dev is unbound. The engine must have its source. */
int vfd_engine_spawn(struct vfd_engine *engine, struct device *dev)
{
	engine->task = kthread_run(vfd_worker_thread, engine, "vfd/%s", dev_name(dev));
	if (IS_ERR(engine->task))
		return PTR_ERR(engine->task);

	/* It wakes for every byte. Waiting its turn each time would stall it under load. */
	sched_set_fifo_low(engine->task);

	engine->listener.notifier_call = vfd_worker_hear;
	vfd_link_listen(engine->wire.link, &engine->listener);

	return devm_add_action_or_reset(dev, vfd_worker_end, engine);
}
