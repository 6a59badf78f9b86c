// SPDX-License-Identifier: GPL-2.0-only
/*
 * The raw channel. Only whole commands go out, each between two of the driver's
 * own, so the keypad and sysfs work on and the module never falls out of step.
 */

#include <linux/capability.h>
#include <linux/idr.h>
#include <linux/kfifo.h>
#include <linux/miscdevice.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "vfd.h"
#include "vfd_compat.h"
#include "vfd_framer.h"

#define VFD_RAW_CHUNK		4096
#define VFD_RAW_REPLIES		256

/**
 * struct vfd_raw - the channel of one panel; lives as long as its DRM device
 * @vfd: the panel
 * @misc: the device node
 * @number: the N of /dev/vfdN
 * @name: that name
 * @bus: the panel's VFD_BUS_* flag, which files need after unbind too
 * @gone: the driver is unbound
 * @write_lock: protects @fresh, @framer, @trial and @chunk; nests outside &vfd_worker.wire
 * @fresh: this opener has not written yet
 * @framer: keeps its modes from one opener to the next, as a serial port would
 * @trial: a copy that tries each write before any of it is sent
 * @chunk: that write
 * @reply_lock: protects @replies
 * @replies: for read(); what does not fit is lost
 * @queue: woken for them, and at unbind
 */
struct vfd_raw {
	struct vfd_device *vfd;
	struct miscdevice misc;
	int number;
	char name[16];
	unsigned int bus;
	bool gone;
	struct mutex write_lock; /* see above */
	bool fresh;
	struct vfd_framer framer;
	struct vfd_framer trial;
	u8 chunk[VFD_RAW_CHUNK];
	spinlock_t reply_lock; /* see above */
	DECLARE_KFIFO(replies, u8, VFD_RAW_REPLIES);
	wait_queue_head_t queue;
};

static DEFINE_IDA(vfd_raw_numbers);

static struct vfd_raw *to_vfd_raw(struct file *file)
{
	return container_of(file->private_data, struct vfd_raw, misc);
}

/* Passes on a byte from the module. Safe before vfd_raw_init(), and with no opener. */
void vfd_raw_heard(struct vfd_device *vfd, u8 byte)
{
	/* Pairs with the release in vfd_raw_init(). */
	struct vfd_raw *raw = smp_load_acquire(&vfd->raw);

	if (!raw)
		return;

	kfifo_in_spinlocked(&raw->replies, &byte, 1, &raw->reply_lock);
	wake_up_interruptible(&raw->queue);
}

/* Finishes the frame that was there at open, and gives the module its power-on modes. */
static int vfd_raw_take_over(struct vfd_raw *raw)
{
	struct vfd_device *vfd = raw->vfd;
	int ret;

	if (vfd->worker.foreign)
		return 0;

	do {
		ret = vfd_draw_job(vfd) ?: vfd_frame_job(vfd);
	} while (ret > 0);
	if (ret)
		return ret;

	WRITE_ONCE(vfd->worker.foreign, true);
	raw->framer.set->release(&vfd->worker.encoder);

	return vfd_worker_send(vfd);
}

/* Sends the request in the encoder, and returns the answer as a serial port would have it. */
static int vfd_raw_ask(struct vfd_raw *raw)
{
	struct vfd_device *vfd = raw->vfd;
	struct vfd_stream *stream = &vfd->worker.encoder.stream;
	bool checksum = raw->framer.command.flags & VFD_COMMAND_CHECKSUM;
	bool prefixed = READ_ONCE(vfd->link.replies.parser.prefixed);
	u8 sum = vfd->link.sum + vfd_sum(stream->bytes, stream->count);
	int answer;

	answer = vfd_worker_ask(vfd, checksum ? VFD_ASKED_ANY_CHECKSUM : VFD_ASKED_PORT, 0);
	if (answer < 0)
		return answer == -ENODATA ? 0 : answer;

	if (prefixed)
		vfd_raw_heard(vfd, checksum ? VFD_PREFIX_CHECKSUM : VFD_PREFIX_PORT);

	/* The user's sum lacks the driver's own bytes, and has the hex digits. */
	vfd_raw_heard(vfd, checksum ? answer - sum + raw->framer.sum : answer);

	return 0;
}

static int vfd_raw_read_bus(struct vfd_raw *raw, unsigned int flags)
{
	struct vfd_byte read = raw->vfd->model->protocol->nop[0];
	int ret;

	read.flags = flags & VFD_COMMAND_READ_RS_LOW ? VFD_BYTE_RS_LOW : 0;
	ret = vfd_link_fetch(&raw->vfd->link, &read);
	if (ret >= 0)
		vfd_raw_heard(raw->vfd, ret);

	return min(ret, 0);
}

static int vfd_raw_transmit(struct vfd_raw *raw)
{
	unsigned int flags = raw->framer.command.flags;
	struct vfd_device *vfd = raw->vfd;
	struct vfd_stream *stream = &vfd->worker.encoder.stream;
	int ret;

	if (flags & VFD_COMMAND_READ && raw->bus == VFD_BUS_PARALLEL)
		return vfd_raw_read_bus(raw, flags);

	vfd_framer_encode(&raw->framer, &vfd->worker.encoder);
	if (flags & VFD_COMMAND_REPLY)
		return vfd_raw_ask(raw);

	/* Past vfd_worker_send(), since the framer has allowed for a cursor already. */
	ret = vfd_link_send(&vfd->link, stream->bytes, stream->count);
	vfd_stream_clear(stream);
	if (flags & VFD_COMMAND_CLEARS_SUM)
		vfd->link.sum = 0;

	return ret;
}

/* An idle line would pass for an answer. Of a 7806A on a serial link we cannot tell. */
static bool vfd_raw_is_deaf(struct vfd_raw *raw)
{
	return !raw->vfd->link.replies.wired &&
	       (raw->bus == VFD_BUS_PARALLEL || raw->vfd->model->protocol->ask_checksum);
}

/* Sends the command that the framer has completed. */
static int vfd_raw_send(struct vfd_raw *raw)
{
	unsigned int flags = raw->framer.command.flags;
	struct vfd_device *vfd = raw->vfd;
	int ret = vfd_worker_borrow(vfd);

	if (ret)
		return READ_ONCE(raw->gone) ? -ENODEV : ret;

	if (flags & VFD_COMMAND_REPLY && vfd_raw_is_deaf(raw)) {
		vfd_worker_give_back(vfd, 0);
		return -EOPNOTSUPP;
	}

	ret = vfd_raw_take_over(raw) ?: vfd_raw_transmit(raw);
	if (flags & VFD_COMMAND_CLEARS_SUM)
		raw->framer.sum = 0;

	return vfd_worker_give_back(vfd, ret) ? -EIO : 0;
}

/* Returns 0 if the chunk holds nothing that would be refused. */
static int vfd_raw_try(struct vfd_raw *raw, size_t count)
{
	size_t i;
	int ret = 0;

	/* Asking costs an audit record, so ask only if it matters. */
	raw->framer.privileged = false;
	do {
		raw->trial = raw->framer;
		for (i = 0, ret = 0; i < count && ret >= 0; i++)
			ret = vfd_framer_feed(&raw->trial, raw->chunk[i]);
		if (ret != -EPERM || raw->framer.privileged)
			break;
		raw->framer.privileged = capable(CAP_SYS_ADMIN);
	} while (raw->framer.privileged);

	return min(ret, 0);
}

static ssize_t vfd_raw_write_chunk(struct vfd_raw *raw, size_t count)
{
	int ret = vfd_raw_try(raw, count);
	size_t i, sent = 0;

	for (i = 0; i < count && !ret; i++) {
		if (vfd_framer_feed(&raw->framer, raw->chunk[i]) <= 0)
			continue;

		ret = vfd_raw_send(raw);
		if (!ret)
			sent = i + 1;
		if (!ret && signal_pending(current))
			return sent;
	}
	if (!ret)
		return count;

	vfd_framer_drop(&raw->framer);

	return sent ?: ret;
}

/* Not at open, when the worker may be halfway through taking the module back. */
static void vfd_raw_begin(struct vfd_raw *raw)
{
	struct vfd_device *vfd = raw->vfd;

	guard(mutex)(&vfd->worker.wire);

	if (!vfd->worker.foreign)
		vfd_framer_init(&raw->framer, vfd->model, &vfd->config, raw->bus);
	raw->fresh = false;
}

static ssize_t vfd_raw_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	struct vfd_raw *raw = to_vfd_raw(file);
	ssize_t ret;

	if (READ_ONCE(raw->gone))
		return -ENODEV;
	if (mutex_lock_interruptible(&raw->write_lock))
		return -ERESTARTSYS;

	if (raw->fresh)
		vfd_raw_begin(raw);
	count = min(count, sizeof(raw->chunk));
	ret = copy_from_user(raw->chunk, from, count) ? -EFAULT : vfd_raw_write_chunk(raw, count);
	mutex_unlock(&raw->write_lock);

	return ret;
}

static ssize_t vfd_raw_read(struct file *file, char __user *to, size_t count, loff_t *pos)
{
	struct vfd_raw *raw = to_vfd_raw(file);
	u8 bytes[VFD_RAW_REPLIES];
	unsigned int got;

	count = min(count, sizeof(bytes));
	while (count) {
		got = kfifo_out_spinlocked(&raw->replies, bytes, count, &raw->reply_lock);
		if (got)
			return copy_to_user(to, bytes, got) ? -EFAULT : (ssize_t)got;
		if (READ_ONCE(raw->gone))
			return -ENODEV;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible(raw->queue, !kfifo_is_empty(&raw->replies) ||
					     READ_ONCE(raw->gone)))
			return -ERESTARTSYS;
	}

	return 0;
}

static __poll_t vfd_raw_poll(struct file *file, poll_table *table)
{
	struct vfd_raw *raw = to_vfd_raw(file);

	poll_wait(file, &raw->queue, table);
	if (READ_ONCE(raw->gone))
		return EPOLLERR | EPOLLHUP;

	return EPOLLOUT | EPOLLWRNORM | (kfifo_is_empty(&raw->replies) ? 0 : EPOLLIN | EPOLLRDNORM);
}

static int vfd_raw_open(struct inode *inode, struct file *file)
{
	struct vfd_raw *raw = to_vfd_raw(file);
	struct vfd_device *vfd = raw->vfd;
	struct vfd_wanted *wanted = &vfd->wanted;

	vfd_fbdev_flush(vfd);
	scoped_guard(mutex, &vfd->lock) {
		if (wanted->paused)
			return -EBUSY;

		WRITE_ONCE(wanted->paused, true);
		wanted->held = wanted->picture;
		wanted->held_serial = wanted->serial;
	}

	raw->fresh = true;
	spin_lock(&raw->reply_lock);
	kfifo_reset(&raw->replies);
	spin_unlock(&raw->reply_lock);
	drm_dev_get(&vfd->drm);

	return stream_open(inode, file);
}

static int vfd_raw_release(struct inode *inode, struct file *file)
{
	struct vfd_raw *raw = to_vfd_raw(file);
	struct vfd_device *vfd = raw->vfd;
	int idx;

	/* Or a frame that has been drawn over since could still count as one that differs. */
	if (drm_dev_enter(&vfd->drm, &idx)) {
		vfd_fbdev_flush(vfd);
		drm_dev_exit(idx);
	}

	/* As on a serial port, close() waits for what was written: a macro can take seconds. */
	if (READ_ONCE(vfd->worker.foreign) && !vfd_worker_borrow(vfd)) {
		vfd_link_settle(&vfd->link);
		vfd_worker_give_back(vfd, 0);
	}

	vfd_framer_drop(&raw->framer);
	scoped_guard(mutex, &vfd->lock)
		WRITE_ONCE(vfd->wanted.paused, false);
	vfd_worker_kick(vfd);
	drm_dev_put(&vfd->drm);

	return 0;
}

static const struct file_operations vfd_raw_fops = {
	.owner = THIS_MODULE,
	.open = vfd_raw_open,
	.release = vfd_raw_release,
	.read = vfd_raw_read,
	.write = vfd_raw_write,
	.poll = vfd_raw_poll,
};

static void vfd_raw_remove(void *data)
{
	struct vfd_raw *raw = data;

	misc_deregister(&raw->misc);
	ida_free(&vfd_raw_numbers, raw->number);
	WRITE_ONCE(raw->gone, true);
	wake_up_interruptible(&raw->queue);
}

int vfd_raw_init(struct vfd_device *vfd)
{
	struct vfd_raw *raw = drmm_kzalloc(&vfd->drm, sizeof(*raw), GFP_KERNEL);
	struct device *dev = vfd->drm.dev;
	int ret;

	if (!raw)
		return -ENOMEM;

	raw->vfd = vfd;
	raw->bus = vfd->link.bus->ops->type;
	mutex_init(&raw->write_lock);
	spin_lock_init(&raw->reply_lock);
	INIT_KFIFO(raw->replies);
	init_waitqueue_head(&raw->queue);
	/* A UART may be bringing bytes already. */
	smp_store_release(&vfd->raw, raw);

	raw->number = ida_alloc(&vfd_raw_numbers, GFP_KERNEL);
	if (raw->number < 0)
		return raw->number;

	snprintf(raw->name, sizeof(raw->name), "vfd%d", raw->number);
	raw->misc = (struct miscdevice){
		.minor = MISC_DYNAMIC_MINOR,
		.name = raw->name,
		.fops = &vfd_raw_fops,
		.parent = dev,
		.mode = 0600,
	};
	ret = misc_register(&raw->misc);
	if (ret) {
		ida_free(&vfd_raw_numbers, raw->number);
		return dev_err_probe(dev, ret, "cannot add /dev/%s\n", raw->name);
	}

	return devm_add_action_or_reset(dev, vfd_raw_remove, raw);
}
