// SPDX-License-Identifier: GPL-2.0-only
/* /sys/kernel/debug/vfd-emu/LABEL/: where tests watch a module and disturb it. */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "vfd-emu.h"

#define MAX_CONTROL_BYTES	16384
#define MAX_TRACE_LINE		32

static struct dentry *root;

/* Printing takes too long to be done with interrupts off, so it works on a copy. */
struct snapshot {
	struct emu fw;
	bool bytes_on_the_way;
};

static int show_snapshot(struct seq_file *s,
			 void (*show)(struct seq_file *s, const struct snapshot *copy))
{
	struct snapshot *copy = kvmalloc(sizeof(*copy), GFP_KERNEL);
	struct vfd_emu_module *m = s->private;
	unsigned long flags;

	if (!copy)
		return -ENOMEM;
	flags = vfd_emu_enter(m);
	copy->fw = m->fw;
	copy->bytes_on_the_way = m->traffic && m->traffic->pending;
	vfd_emu_leave(m, flags);
	show(s, copy);
	kvfree(copy);
	return 0;
}

static void show_k610(struct seq_file *s, const struct emu *e)
{
	const struct emu_k610 *k = &e->k610;
	unsigned int i, bytes = 0;

	seq_printf(s, "hex=%d\nchecksum=%02x\npacket=%u\nauto_send=%u\nlocked=%u\n",
		   k->hex, k->checksum, e->set.packet, e->set.auto_send, e->set.locked);
	seq_printf(s, "key_scan=%u\nkey=%02x\nlast_press_ns=%llu\nirq_pulses=%u\n",
		   e->set.key_scan, k->key_down, e->last_press_ns, e->irq_pulses);
	seq_printf(s, "port_dir=%02x\nwindows=%d\nscrolling=%d\n",
		   e->set.port_dir, k->window[0].active + k->window[1].active, k->scrolling);
	for (i = 0; i < ARRAY_SIZE(k->macro); i++)
		bytes += k->macro_len[i];
	seq_printf(s, "macro_bytes=%u\n", bytes);
}

static void show_7806(struct seq_file *s, const struct emu *e)
{
	const struct emu_7806 *l = &e->lcd;

	seq_printf(s, "graphic=%d\naddress=%02x\nbus_bits=%d\nport_config=%02x\nport_dir=%02x\n",
		   l->graphic, l->address, l->four_bit ? 4 : 8, l->port_config,
		   l->port_config & 0x7f);
	seq_printf(s, "line0=%40phN\nline1=%40phN\ncgram=%64phN\n",
		   l->ddram, l->ddram + 0x40, l->cgram);
}

static void show_state(struct seq_file *s, const struct snapshot *copy)
{
	const struct emu *e = &copy->fw;
	const struct emu_counters *n = &e->count;

	seq_printf(s, "model=%s\nwidth=%d\nheight=%d\nmax_luminance=%u\n",
		   e->model->name, e->model->width, e->model->height, e->model->max_luminance);
	seq_printf(s, "luminance=%u\npower=%d\nsupply=%d\nlit=%d\n",
		   e->luminance, e->power, e->powered, emu_lit(e));
	seq_printf(s, "bytes=%llu\nlost=%llu\nignored=%llu\nfaults=%llu\nevents=%llu\n",
		   n->bytes, n->lost, n->ignored, n->faults, n->events);
	seq_printf(s, "characters=%llu\neeprom_writes=%llu\nresets=%llu\nline_busy_ns=%llu\n",
		   n->characters, n->eeprom_writes, n->resets, n->line_busy_ns);
	seq_printf(s, "in_command=%d\nidle=%d\nmb=%d\nqueued=%u\n", emu_in_command(e),
		   emu_idle(e) && !copy->bytes_on_the_way, emu_mb(e), e->queued);
	seq_printf(s, "now_ns=%llu\nlast_byte_ns=%llu\nlast_change_ns=%llu\n",
		   e->now, e->last_byte_ns, e->last_change_ns);
	seq_printf(s, "touched=%u\nflicker=%u\nunknown_dots=%u\n",
		   emu_touched(e), emu_flicker(e), emu_unknown_dots(e));
	seq_printf(s, "write_mode=%02x\nfont=%02x\nx=%d\ny=%d\ncursor=%d\nlatched=%d\n",
		   e->write_mode, e->font, e->x, e->y, e->cursor_on, e->glass.latched);
	seq_printf(s, "baud=%u\nbuffer=%u\nicons=%04x\nport_in=%02x\nport_out=%02x\n",
		   e->set.baud, e->set.buffer, e->icons_stored, e->port_in, e->port_out);

	if (e->model->part == EMU_K610A4 || e->model->part == EMU_K610A8)
		show_k610(s, e);
	else if (e->model->part == EMU_7806A)
		show_7806(s, e);
}

static void show_faults(struct seq_file *s, const struct snapshot *copy)
{
	const struct emu_fault *f;
	unsigned int i;

	for (i = 0; (f = emu_fault_at(&copy->fw, i)); i++)
		seq_printf(s, "%s %llu %s (byte %02x)\n",
			   emu_fault_name(f->kind), f->time, f->cause, f->byte);
}

static void show_events(struct seq_file *s, const struct snapshot *copy)
{
	const struct emu_event *ev;
	unsigned int i;

	for (i = 0; (ev = emu_event_at(&copy->fw, i)); i++)
		seq_printf(s, "%s %llu %d %d%s%*phN\n", ev->name, ev->time, ev->x, ev->y,
			   ev->len ? " " : "", ev->len, ev->data);
}

static void show_macros(struct seq_file *s, const struct snapshot *copy)
{
	const struct emu_k610 *k = &copy->fw.k610;
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(k->macro); i++) {
		seq_printf(s, "%u=", i);
		for (j = 0; j < k->macro_len[i]; j++)
			seq_printf(s, "%02x", k->macro[i][j]);
		seq_putc(s, '\n');
	}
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
		r->changes = m->fw.changes;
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
	changed = !r->len || r->changes != m->fw.changes;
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
	debugfs_create_file("glass", 0444, dir, m, &glass_fops);
	debugfs_create_file("state", 0444, dir, m, &state_fops);
	debugfs_create_file("faults", 0444, dir, m, &faults_fops);
	debugfs_create_file("events", 0444, dir, m, &events_fops);
	debugfs_create_file("macros", 0444, dir, m, &macros_fops);
	debugfs_create_file("trace", 0444, dir, m, &trace_fops);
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
