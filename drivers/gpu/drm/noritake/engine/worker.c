// SPDX-License-Identifier: GPL-2.0-only
/* The one thread that sends. Everything else only changes what is wanted and kicks it. */

#include <linux/kthread.h>

#include "../device.h"
#include "../link/link.h"

/* The raw channel may have turned on a module's cursor, which slows each byte by up to this. */
#define VFD_CURSOR_US	50

/* In order of urgency. After each piece of work the search starts again at the top. */
static int (*const vfd_jobs[])(struct vfd_device *vfd) = {
	vfd_keypad_job,
	vfd_light_job,
	vfd_check_job,
	vfd_draw_job,
	vfd_starved_refresh_job,
	vfd_frame_job,
	vfd_refresh_job,
};

/* Tells a job whether @time has come, and wakes the worker then if it has not. */
bool vfd_worker_is_due(struct vfd_device *vfd, u64 time)
{
	if (ktime_get_ns() >= time)
		return true;

	vfd->worker.wake_at = min(vfd->worker.wake_at, time);

	return false;
}

/* Sends what the encoder holds, and empties it. Returns the answer to @question, if any. */
int vfd_worker_ask(struct vfd_device *vfd, enum vfd_question question, u8 checksum)
{
	struct vfd_stream *stream = &vfd->worker.encoder.stream;
	unsigned int i;
	int ret;

	lockdep_assert_held(&vfd->worker.wire);

	for (i = 0; vfd->worker.foreign && i < stream->count; i++)
		stream->bytes[i].busy_us += VFD_CURSOR_US;

	if (stream->overflow)
		ret = -EOVERFLOW;
	else if (question == VFD_ASKED_NOTHING)
		ret = vfd_link_send(vfd->link, stream->bytes, stream->count);
	else
		ret = vfd_link_ask(vfd->link, stream->bytes, stream->count, question, checksum);
	vfd_stream_clear(stream);

	return ret;
}

int vfd_worker_send(struct vfd_device *vfd)
{
	return vfd_worker_ask(vfd, VFD_ASKED_NOTHING, 0);
}

static int vfd_worker_run_job(struct vfd_device *vfd)
{
	unsigned int i;
	int ret = 0;

	if (!vfd->worker.recovery.in_step)
		return vfd_recover_job(vfd);

	for (i = 0; i < ARRAY_SIZE(vfd_jobs) && !ret; i++)
		ret = vfd_jobs[i](vfd);

	return ret;
}

/* Returns when to come back, or 0 for at once. */
static u64 vfd_worker_step(struct vfd_device *vfd)
{
	struct vfd_worker *worker = &vfd->worker;
	int ret = 0;

	guard(mutex)(&worker->wire);

	worker->wake_at = VFD_NEVER;
	if (worker->running)
		ret = vfd_worker_run_job(vfd);
	if (ret < 0)
		vfd_recover_fault(vfd, ret);

	/* Nobody waits for a frame that cannot be shown, or a release that cannot be read. */
	if (!worker->running || !worker->recovery.in_step) {
		vfd_flip_give_up(vfd);
		vfd_keypad_let_go(vfd);
	} else if (READ_ONCE(vfd->wanted.paused)) {
		vfd_flip_give_up(vfd);
	}

	return ret ? 0 : worker->wake_at;
}

static int vfd_worker_thread(void *data)
{
	struct vfd_device *vfd = data;
	struct vfd_worker *worker = &vfd->worker;

	while (!kthread_should_stop()) {
		u64 wake_at;

		WRITE_ONCE(worker->kicked, false);
		wake_at = vfd_worker_step(vfd);
		if (wake_at)
			wait_event_interruptible_hrtimeout(worker->queue,
							   READ_ONCE(worker->kicked) ||
							   kthread_should_stop(),
							   vfd_time_left(wake_at));
	}

	return 0;
}

/* Safe in any context, and after the thread has gone. */
void vfd_worker_kick(struct vfd_device *vfd)
{
	WRITE_ONCE(vfd->worker.kicked, true);
	wake_up(&vfd->worker.queue);
}

/* Takes the wire between two commands, for a caller that needs an answer. 0 means locked. */
int vfd_worker_borrow(struct vfd_device *vfd)
{
	struct vfd_worker *worker = &vfd->worker;
	int ret = 0;

	mutex_lock(&worker->wire);
	if (worker->running && !worker->recovery.in_step)
		ret = min(vfd_recover_job(vfd), 0);
	if (worker->running && worker->recovery.in_step)
		return 0;

	vfd_worker_give_back(vfd, ret);

	return -EIO;
}

/* Returns @error, which if not 0 means that the module may be out of step. */
int vfd_worker_give_back(struct vfd_device *vfd, int error)
{
	if (error)
		vfd_recover_fault(vfd, error);
	mutex_unlock(&vfd->worker.wire);
	vfd_worker_kick(vfd);

	return error;
}

/* Powers the module. The thread then resets it and sends the wanted picture and light. */
int vfd_worker_start(struct vfd_device *vfd)
{
	struct vfd_worker *worker = &vfd->worker;
	int ret;

	guard(mutex)(&worker->wire);

	ret = vfd_link_power_on(vfd->link);
	if (ret)
		return ret;

	vfd_recover_start_over(vfd);
	worker->recovery.cold = true;
	worker->running = true;
	vfd_worker_kick(vfd);

	return 0;
}

/* Lets the command under way finish, and leaves the panel dark. */
void vfd_worker_stop(struct vfd_device *vfd)
{
	struct vfd_worker *worker = &vfd->worker;

	guard(mutex)(&worker->wire);

	if (!worker->running)
		return;
	worker->running = false;

	/* On a dead link there is nothing more to be done about either. */
	if (!worker->recovery.in_step)
		vfd_recover_regain_step(vfd);
	vfd_light_send(vfd, true);

	vfd_link_settle(vfd->link);
	vfd_link_power_off(vfd->link);
	vfd_worker_kick(vfd);
}

static void vfd_worker_destroy(void *data)
{
	struct vfd_device *vfd = data;

	vfd_worker_stop(vfd);
	kthread_stop(vfd->worker.task);
}

int vfd_worker_init(struct vfd_device *vfd)
{
	struct vfd_worker *worker = &vfd->worker;
	struct device *dev = vfd->drm.dev;

	vfd_encoder_init(&worker->encoder, vfd->model, &vfd->config.wiring.dialect);
	vfd_costs_measure(&worker->planner.costs, &worker->encoder, vfd_link_timing(vfd->link),
			  &worker->glass.next);

	worker->task = kthread_run(vfd_worker_thread, vfd, "vfd/%s", dev_name(dev));
	if (IS_ERR(worker->task))
		return PTR_ERR(worker->task);

	/* It wakes for every byte. Waiting its turn each time would stall it under load. */
	sched_set_fifo_low(worker->task);

	return devm_add_action_or_reset(dev, vfd_worker_destroy, vfd);
}
