// SPDX-License-Identifier: GPL-2.0-only
/* The raw channel's character device: it checks each write and frames it into commands. */

#include <linux/capability.h>
#include <linux/idr.h>
#include <linux/kfifo.h>
#include <linux/miscdevice.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "../compat/compat.h"
#include "controls.h"
#include "relay.h"

#define VFD_RAW_CHUNK		4096
#define VFD_RAW_REPLIES		256

/**
 * struct vfd_raw - the channel of one panel
 * @drm: an opener keeps it, and so this and the engine, alive
 * @engine: lends the module
 * @listener: for the link
 * @misc: the device node
 * @number: the N of /dev/vfdN
 * @name: that name
 * @gone: the driver is unbound
 * @write_lock: protects @fresh, @framer, @trial and @chunk; is held while waiting for the wire
 * @fresh: this opener has not written yet
 * @framer: keeps its modes from one opener to the next, as a serial port would
 * @trial: a copy that tries each write before any of it is sent
 * @chunk: that write
 * @reply_lock: protects @replies
 * @replies: for read(); what does not fit is lost
 * @queue: woken for them, and at unbind
 */
struct vfd_raw {
	struct drm_device *drm;
	struct vfd_engine *engine;
	struct notifier_block listener;
	struct miscdevice misc;
	int number;
	char name[16];
	bool gone;
	struct mutex write_lock; /* see above */
	bool fresh;
	struct vfd_framer *framer;
	struct vfd_framer *trial;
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

static void vfd_raw_pass_on(struct vfd_raw *raw, const u8 *bytes, unsigned int count)
{
	kfifo_in_spinlocked(&raw->replies, bytes, count, &raw->reply_lock);
	wake_up_interruptible(&raw->queue);
}

static int vfd_raw_hear(struct notifier_block *listener, unsigned long news, void *byte)
{
	if (news == VFD_NEWS_BYTE)
		vfd_raw_pass_on(container_of(listener, struct vfd_raw, listener), byte, 1);

	return NOTIFY_OK;
}

/* Sends the command that the framer has completed. */
static int vfd_raw_send(struct vfd_raw *raw)
{
	struct vfd_answer answer = { };
	int ret = vfd_relay(raw->engine, raw->framer, &answer);

	if (answer.count)
		vfd_raw_pass_on(raw, answer.bytes, answer.count);

	return ret == -EIO && READ_ONCE(raw->gone) ? -ENODEV : ret;
}

/* The opener too, or a set-uid program with the node as its output would lend its privilege. */
static bool vfd_raw_may_store(struct file *file)
{
	return file_ns_capable(file, &init_user_ns, CAP_SYS_ADMIN) && capable(CAP_SYS_ADMIN);
}

/* Returns 0 if the chunk holds nothing that would be refused. */
static int vfd_raw_try(struct file *file, size_t count)
{
	struct vfd_raw *raw = to_vfd_raw(file);
	size_t i;
	int ret = 0;

	/* Asking costs an audit record, so ask only if it matters. */
	raw->framer->privileged = false;
	do {
		vfd_framer_copy(raw->trial, raw->framer);
		for (i = 0, ret = 0; i < count && ret >= 0; i++)
			ret = vfd_framer_feed(raw->trial, raw->chunk[i]);
		if (ret != -EPERM || raw->framer->privileged)
			break;
		raw->framer->privileged = vfd_raw_may_store(file);
	} while (raw->framer->privileged);

	return min(ret, 0);
}

static ssize_t vfd_raw_write_chunk(struct file *file, size_t count)
{
	struct vfd_raw *raw = to_vfd_raw(file);
	int ret = vfd_raw_try(file, count);
	size_t i, sent = 0;

	for (i = 0; i < count && !ret; i++) {
		if (vfd_framer_feed(raw->framer, raw->chunk[i]) <= 0)
			continue;

		ret = vfd_raw_send(raw);
		if (!ret)
			sent = i + 1;
		if (!ret && signal_pending(current))
			return sent;
	}
	if (!ret)
		return count;

	vfd_framer_drop(raw->framer);

	return sent ?: ret;
}

/* Not at open, which would then wait for the wire. */
static void vfd_raw_begin(struct vfd_raw *raw)
{
	if (!vfd_engine_is_handed_over(raw->engine))
		vfd_framer_init(raw->framer, vfd_engine_model(raw->engine),
				vfd_engine_dialect(raw->engine));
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
	ret = copy_from_user(raw->chunk, from, count) ? -EFAULT : vfd_raw_write_chunk(file, count);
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
	int ret = vfd_engine_reserve(raw->engine);

	if (ret)
		return ret;

	raw->fresh = true;
	spin_lock(&raw->reply_lock);
	kfifo_reset(&raw->replies);
	spin_unlock(&raw->reply_lock);
	drm_dev_get(raw->drm);

	return stream_open(inode, file);
}

static int vfd_raw_release(struct inode *inode, struct file *file)
{
	struct vfd_raw *raw = to_vfd_raw(file);

	vfd_framer_drop(raw->framer);
	/* As on a serial port, close() waits for what was written: a macro can take seconds. */
	vfd_engine_unreserve(raw->engine);
	drm_dev_put(raw->drm);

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

int vfd_raw_create(struct drm_device *drm, struct vfd_engine *engine, struct vfd_link *link)
{
	struct vfd_raw *raw = drmm_kzalloc(drm, sizeof(*raw), GFP_KERNEL);
	size_t framer_size = vfd_framer_size(vfd_engine_model(engine));
	struct device *dev = drm->dev;
	int ret;

	if (!raw)
		return -ENOMEM;

	raw->framer = drmm_kzalloc(drm, framer_size, GFP_KERNEL);
	raw->trial = drmm_kzalloc(drm, framer_size, GFP_KERNEL);
	if (!raw->framer || !raw->trial)
		return -ENOMEM;

	raw->drm = drm;
	raw->engine = engine;
	mutex_init(&raw->write_lock);
	spin_lock_init(&raw->reply_lock);
	INIT_KFIFO(raw->replies);
	init_waitqueue_head(&raw->queue);
	raw->listener.notifier_call = vfd_raw_hear;
	vfd_link_listen(link, &raw->listener);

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
