// SPDX-License-Identifier: GPL-2.0-only
/* The file "glass": the dots as a PBM, and a poll() for their next change. */
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "files.h"

struct glass_reader {
	struct vfd_emu_module *module;
	u32 changes;
	size_t len;
	u8 pbm[EMU_PBM_MAX];
};

static int glass_open(struct inode *inode, struct file *file)
{
	struct glass_reader *r = kzalloc(sizeof(*r), GFP_KERNEL);

	if (!r)
		return -ENOMEM;
	r->module = inode->i_private;
	file->private_data = r;
	return 0;
}

/* A read from offset 0 takes a new picture. */
static ssize_t glass_read(struct file *file, char __user *to, size_t count, loff_t *pos)
{
	struct glass_reader *r = file->private_data;
	struct vfd_emu_module *m = r->module;

	if (!*pos || !r->len) {
		unsigned long flags = vfd_emu_enter(m);

		r->len = emu_pbm(&m->fw, r->pbm);
		r->changes = emu_glass_changes(&m->fw);
		vfd_emu_leave(m, flags);
	}
	return simple_read_from_buffer(to, count, pos, r->pbm, r->len);
}

static __poll_t glass_poll(struct file *file, poll_table *table)
{
	struct glass_reader *r = file->private_data;
	struct vfd_emu_module *m = r->module;
	unsigned long flags;
	bool changed;

	poll_wait(file, &m->glass_wait, table);
	flags = vfd_emu_enter(m);
	changed = !r->len || r->changes != emu_glass_changes(&m->fw);
	vfd_emu_leave(m, flags);
	return changed ? EPOLLIN | EPOLLRDNORM | EPOLLPRI : 0;
}

static int glass_release(struct inode *inode, struct file *file)
{
	kfree(file->private_data);
	return 0;
}

static const struct file_operations glass_fops = {
	.owner = THIS_MODULE,
	.open = glass_open,
	.read = glass_read,
	.poll = glass_poll,
	.llseek = default_llseek,
	.release = glass_release,
};

void vfd_emu_add_picture(struct dentry *dir, struct vfd_emu_module *m)
{
	debugfs_create_file("glass", 0444, dir, m, &glass_fops);
}
