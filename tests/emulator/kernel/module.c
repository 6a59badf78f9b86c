// SPDX-License-Identifier: GPL-2.0-only
/* Runs a module's firmware on the kernel's clock. module.h describes the interface. */
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "compat.h"
#include "module.h"

DEFINE_SPINLOCK(vfd_emu_lock);

void vfd_emu_catch_up(struct vfd_emu_module *m)
{
	u64 now = ktime_get_ns();

	if (m->traffic)
		m->traffic->run(m->traffic, now);
	emu_advance(&m->fw, now);
}

void vfd_emu_notify(struct vfd_emu_module *m)
{
	/*
	 * waitqueue_active() needs no barrier here. A poller calls this function
	 * under vfd_emu_lock after it has joined the queue.
	 */
	bool polled = waitqueue_active(&m->glass_wait);
	u64 next = polled ? emu_next_event(&m->fw) : emu_next_alarm(&m->fw);

	if (m->changes != emu_glass_changes(&m->fw)) {
		m->changes = emu_glass_changes(&m->fw);
		if (polled)
			wake_up_interruptible(&m->glass_wait);
	}
	if (m->pin_listener)
		next = min(next, m->pin_listener->raise_irqs(m->pin_listener));
	if (m->traffic)
		next = min(next, m->traffic->schedule(m->traffic, polled));

	if (next == m->timer_at)
		return;
	m->timer_at = next;
	if (next == EMU_NEVER)
		hrtimer_try_to_cancel(&m->timer);
	else
		hrtimer_start(&m->timer, ns_to_ktime(next), HRTIMER_MODE_ABS);
}

unsigned long vfd_emu_begin(struct vfd_emu_module *m) __acquires(&vfd_emu_lock)
{
	unsigned long flags;

	spin_lock_irqsave(&vfd_emu_lock, flags);
	vfd_emu_catch_up(m);
	return flags;
}

void vfd_emu_end(struct vfd_emu_module *m, unsigned long flags) __releases(&vfd_emu_lock)
{
	vfd_emu_notify(m);
	spin_unlock_irqrestore(&vfd_emu_lock, flags);
}

static enum hrtimer_restart module_timer(struct hrtimer *timer)
{
	struct vfd_emu_module *m = container_of(timer, struct vfd_emu_module, timer);
	unsigned long flags = vfd_emu_begin(m);
	/*
	 * An SPI or I2C transfer is on its sender's stack, and may be gone once
	 * the lock is dropped. Such traffic has no notify callback, so look for
	 * the callback now.
	 */
	struct vfd_emu_traffic *traffic = m->traffic && m->traffic->notify ? m->traffic : NULL;

	m->timer_at = EMU_NEVER;
	vfd_emu_end(m, flags);
	if (traffic)
		traffic->notify(traffic);
	return HRTIMER_NORESTART;
}

void vfd_emu_flush_timer(struct vfd_emu_module *m)
{
	unsigned long flags;

	hrtimer_cancel(&m->timer);
	flags = vfd_emu_begin(m);
	m->timer_at = EMU_NEVER;
	vfd_emu_end(m, flags);
}

static void module_free(void *data)
{
	struct vfd_emu_module *m = data;

	hrtimer_cancel(&m->timer);
	kvfree(m);
}

struct vfd_emu_module *vfd_emu_module_alloc(struct device *dev)
{
	struct vfd_emu_module *m = kvzalloc(sizeof(*m), GFP_KERNEL);

	if (!m)
		return NULL;
	m->dev = dev;
	m->timer_at = EMU_NEVER;
	init_waitqueue_head(&m->glass_wait);
	vfd_emu_timer_setup(&m->timer, module_timer);
	return devm_add_action_or_reset(dev, module_free, m) ? NULL : m;
}

/*
 * The list of modules, in which each controller finds those that are connected
 * to it.
 */

static LIST_HEAD(modules);
static DEFINE_MUTEX(modules_lock);	/* protects the list of modules */

static const char * const link_names[] = {
	[EMU_SPI] = "spi", [EMU_UART] = "uart", [EMU_I2C] = "i2c", [EMU_PARALLEL] = "parallel",
};

int vfd_emu_link_named(const char *name)
{
	return match_string(link_names, ARRAY_SIZE(link_names), name);
}

static void remove_from_list(void *data)
{
	struct vfd_emu_module *m = data;

	mutex_lock(&modules_lock);
	list_del(&m->node);
	mutex_unlock(&modules_lock);
}

int vfd_emu_register_module(struct vfd_emu_module *m)
{
	int err = devm_add_action(m->dev, remove_from_list, m);

	if (err)
		return err;
	mutex_lock(&modules_lock);
	list_add_tail(&m->node, &modules);
	mutex_unlock(&modules_lock);
	return 0;
}

static struct vfd_emu_module *module_of_node(const struct device_node *np)
{
	struct vfd_emu_module *m, *found = NULL;

	mutex_lock(&modules_lock);
	list_for_each_entry(m, &modules, node)
		if (m->dev->of_node == np)
			found = m;
	mutex_unlock(&modules_lock);
	return found;
}

int vfd_emu_find_modules(struct device *dev, const char *property,
			 struct vfd_emu_module **found, unsigned int max)
{
	struct device_node *np;
	unsigned int count = 0;

	/* A controller from board.c has no node, and is the child of its one module. */
	if (!dev->of_node) {
		*found = dev_get_drvdata(dev->parent);
		return 1;
	}

	for_each_compatible_node(np, NULL, "vfd-emu,module") {
		struct device_node *target = of_parse_phandle(np, property, 0);
		struct vfd_emu_module *m = module_of_node(np);
		int err = 0;

		of_node_put(target);
		if (target != dev->of_node || !of_device_is_available(np))
			continue;
		if (!m)
			err = dev_err_probe(dev, -EPROBE_DEFER, "waiting for %pOF\n", np);
		else if (count == max)
			err = dev_err_probe(dev, -EINVAL, "more than %u modules\n", max);
		else if (!device_link_add(dev, m->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
			err = dev_err_probe(dev, -EINVAL, "no device link to %pOF\n", np);
		if (err) {
			of_node_put(np);
			return err;
		}
		found[count++] = m;
	}
	return count;
}

int vfd_emu_find_on_bus(struct device *dev, enum emu_link link,
			struct vfd_emu_module **found, unsigned int max)
{
	int count = vfd_emu_find_modules(dev, "bus", found, max);
	int i;

	for (i = 0; i < count; i++)
		if (emu_link_of(&found[i]->fw) != link)
			return dev_err_probe(dev, -EINVAL, "interface of %s is not %s\n",
					     found[i]->label, link_names[link]);
	return count;
}
