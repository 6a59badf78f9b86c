// SPDX-License-Identifier: GPL-2.0-only
/* Each module's folder, and its file "control". */
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "debugfs.h"
#include "files.h"

#define MAX_CONTROL_BYTES	16384

static struct dentry *root;

static ssize_t control_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	struct vfd_emu_module *m = file->private_data;
	unsigned long flags;
	char *words;
	int err;

	if (count > MAX_CONTROL_BYTES)
		return -E2BIG;
	words = memdup_user_nul(from, count);
	if (IS_ERR(words))
		return PTR_ERR(words);

	flags = vfd_emu_enter(m);
	err = emu_control(&m->fw, words);
	vfd_emu_leave(m, flags);
	kfree(words);
	return err ?: count;
}

static const struct file_operations control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = control_write,
	.llseek = noop_llseek,
};

static void remove_directory(void *dir)
{
	debugfs_remove(dir);
}

int vfd_emu_debugfs_add(struct vfd_emu_module *m)
{
	struct dentry *dir = debugfs_create_dir(m->label, root);

	/* The emulator is of no use without these files. */
	if (IS_ERR(dir))
		return dev_err_probe(m->dev, PTR_ERR(dir), "no debugfs folder for %s\n", m->label);
	vfd_emu_add_picture(dir, m);
	vfd_emu_add_listings(dir, m);
	debugfs_create_file("control", 0200, dir, m, &control_fops);
	return devm_add_action_or_reset(m->dev, remove_directory, dir);
}

void vfd_emu_debugfs_init(void)
{
	root = debugfs_create_dir("vfd-emu", NULL);
}

void vfd_emu_debugfs_exit(void)
{
	debugfs_remove(root);
}
