// SPDX-License-Identifier: GPL-2.0-only
/* The raw channel's character device: it checks each write and frames it into commands. */

#include <linux/capability.h>
#include <linux/idr.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "../device.h"
#include "../compat/compat.h"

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
	raw->framer.privileged = false;
	do {
		raw->trial = raw->framer;
		for (i = 0, ret = 0; i < count && ret >= 0; i++)
			ret = vfd_framer_feed(&raw->trial, raw->chunk[i]);
		if (ret != -EPERM || raw->framer.privileged)
			break;
		raw->framer.privileged = vfd_raw_may_store(file);
	} while (raw->framer.privileged);

	return min(ret, 0);
}

static ssize_t vfd_raw_write_chunk(struct file *file, size_t count)
{
	struct vfd_raw *raw = to_vfd_raw(file);
	int ret = vfd_raw_try(file, count);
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
		vfd_framer_init(&raw->framer, vfd->model, &vfd->config.wiring.dialect);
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
		vfd_link_settle(vfd->link);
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
