// SPDX-License-Identifier: GPL-2.0-only
/* The text files: state, macros, faults, events and trace. */
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "files.h"

#define MAX_TRACE_LINE	32

/* Printing takes too long to be done with interrupts off, so it works on a copy. */
struct snapshot {
	struct emu fw;
	bool bytes_on_the_way;
	char text[EMU_TEXT_MAX];
};

static int show_snapshot(struct seq_file *s,
			 void (*show)(struct seq_file *s, struct snapshot *copy))
{
	struct snapshot *copy = kvmalloc(sizeof(*copy), GFP_KERNEL);
	struct vfd_emu_module *m = s->private;
	unsigned long flags;

	if (!copy)
		return -ENOMEM;
	flags = vfd_emu_enter(m);
	emu_copy(&copy->fw, &m->fw);
	copy->bytes_on_the_way = m->traffic && m->traffic->pending;
	vfd_emu_leave(m, flags);
	show(s, copy);
	kvfree(copy);
	return 0;
}

static void show_state(struct seq_file *s, struct snapshot *copy)
{
	seq_write(s, copy->text, emu_state(&copy->fw, copy->bytes_on_the_way, copy->text));
}

static void show_faults(struct seq_file *s, struct snapshot *copy)
{
	const struct emu_fault *f;
	unsigned int i;

	for (i = 0; (f = emu_fault_at(&copy->fw, i)); i++)
		seq_printf(s, "%s %llu %s (byte %02x)\n",
			   emu_fault_name(f->kind), f->time, f->cause, f->byte);
}

static void show_events(struct seq_file *s, struct snapshot *copy)
{
	const struct emu_event *ev;
	unsigned int i;

	for (i = 0; (ev = emu_event_at(&copy->fw, i)); i++)
		seq_printf(s, "%s %llu %d %d%s%*phN\n", ev->name, ev->time, ev->x, ev->y,
			   ev->len ? " " : "", ev->len, ev->data);
}

static void show_macros(struct seq_file *s, struct snapshot *copy)
{
	seq_write(s, copy->text, emu_macros(&copy->fw, copy->text));
}

static int state_show(struct seq_file *s, void *unused)
{
	return show_snapshot(s, show_state);
}
DEFINE_SHOW_ATTRIBUTE(state);

static int faults_show(struct seq_file *s, void *unused)
{
	return show_snapshot(s, show_faults);
}
DEFINE_SHOW_ATTRIBUTE(faults);

static int events_show(struct seq_file *s, void *unused)
{
	return show_snapshot(s, show_events);
}
DEFINE_SHOW_ATTRIBUTE(events);

static int macros_show(struct seq_file *s, void *unused)
{
	return show_snapshot(s, show_macros);
}
DEFINE_SHOW_ATTRIBUTE(macros);

static int trace_show(struct seq_file *s, void *unused)
{
	struct emu_trace *t = kvmalloc(sizeof(*t), GFP_KERNEL);
	struct vfd_emu_module *m = s->private;
	unsigned long flags;
	u64 i;

	if (!t)
		return -ENOMEM;
	flags = vfd_emu_enter(m);
	t->count = m->trace.count;
	memcpy(t->entry, m->trace.entry, min_t(u64, t->count, EMU_TRACE) * sizeof(t->entry[0]));
	vfd_emu_leave(m, flags);

	for (i = t->count > EMU_TRACE ? t->count - EMU_TRACE : 0; i < t->count; i++)
		seq_printf(s, "%llu %02x%s\n", t->entry[i % EMU_TRACE].time,
			   t->entry[i % EMU_TRACE].byte, t->entry[i % EMU_TRACE].rs ? "" : " cmd");
	kvfree(t);
	return 0;
}

static int trace_open(struct inode *inode, struct file *file)
{
	return single_open_size(file, trace_show, inode->i_private, EMU_TRACE * MAX_TRACE_LINE);
}

static const struct file_operations trace_fops = {
	.owner = THIS_MODULE,
	.open = trace_open,
	.read = seq_read,
	.llseek = seq_lseek,
	.release = single_release,
};

void vfd_emu_add_listings(struct dentry *dir, struct vfd_emu_module *m)
{
	debugfs_create_file("state", 0444, dir, m, &state_fops);
	debugfs_create_file("faults", 0444, dir, m, &faults_fops);
	debugfs_create_file("events", 0444, dir, m, &events_fops);
	debugfs_create_file("macros", 0444, dir, m, &macros_fops);
	debugfs_create_file("trace", 0444, dir, m, &trace_fops);
}
