// SPDX-License-Identifier: GPL-2.0-only
/* One emulated module: its device-tree node, and its firmware on the kernel's clock. */
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/pm.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "compat.h"
#include "vfd-emu.h"

DEFINE_SPINLOCK(vfd_emu_lock);

static LIST_HEAD(modules);
static DEFINE_MUTEX(modules_lock);	/* protects the list */

static const char * const link_names[] = {
	[EMU_SPI] = "spi", [EMU_UART] = "uart", [EMU_I2C] = "i2c", [EMU_PARALLEL] = "parallel",
};

static const char * const pin_names[EMU_PINS] = {
	"d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7",
	[EMU_PIN_ENABLE] = "enable", [EMU_PIN_RS] = "rs", [EMU_PIN_RW] = "rw",
	[EMU_PIN_RES] = "res", [EMU_PIN_VCC] = "vcc", [EMU_PIN_MB] = "mb", [EMU_PIN_IRQ] = "irq",
};

void vfd_emu_sync(struct vfd_emu_module *m)
{
	u64 now = ktime_get_ns();

	if (m->traffic)
		m->traffic->run(m->traffic, now);
	emu_advance(&m->fw, now);
}

void vfd_emu_react(struct vfd_emu_module *m)
{
	/* Pollers pass through here after they have queued, so the lock orders this test. */
	bool watched = waitqueue_active(&m->glass_wait);
	u64 next = watched ? emu_next_event(&m->fw) : m->fw.next_alarm;

	if (m->changes != m->fw.changes) {
		m->changes = m->fw.changes;
		if (watched)
			wake_up_interruptible(&m->glass_wait);
	}
	if (m->header)
		next = min(next, vfd_emu_header_react(m));
	if (m->traffic)
		next = min(next, m->traffic->plan(m->traffic, watched));

	if (next == m->timer_at)
		return;
	m->timer_at = next;
	if (next == EMU_NEVER)
		hrtimer_try_to_cancel(&m->timer);
	else
		hrtimer_start(&m->timer, ns_to_ktime(next), HRTIMER_MODE_ABS);
}

unsigned long vfd_emu_enter(struct vfd_emu_module *m) __acquires(&vfd_emu_lock)
{
	unsigned long flags;

	spin_lock_irqsave(&vfd_emu_lock, flags);
	vfd_emu_sync(m);
	return flags;
}

void vfd_emu_leave(struct vfd_emu_module *m, unsigned long flags) __releases(&vfd_emu_lock)
{
	vfd_emu_react(m);
	spin_unlock_irqrestore(&vfd_emu_lock, flags);
}

static enum hrtimer_restart module_timer(struct hrtimer *timer)
{
	struct vfd_emu_module *m = container_of(timer, struct vfd_emu_module, timer);
	unsigned long flags = vfd_emu_enter(m);
	/* A burst lives on a stack and may be gone once the lock is dropped. */
	struct vfd_emu_traffic *traffic = m->traffic && m->traffic->notify ? m->traffic : NULL;

	m->timer_at = EMU_NEVER;
	vfd_emu_leave(m, flags);
	if (traffic)
		traffic->notify(traffic);
	return HRTIMER_NORESTART;
}

/* Waits for a timer callback that may be running. */
void vfd_emu_flush_timer(struct vfd_emu_module *m)
{
	unsigned long flags;

	hrtimer_cancel(&m->timer);
	flags = vfd_emu_enter(m);
	m->timer_at = EMU_NEVER;
	vfd_emu_leave(m, flags);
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

/*
 * Finds the modules whose @property points at @dev, and returns their number.
 * A bus or header waits for them all, so no byte or edge comes before its module.
 * A device link makes it and its clients shut down before them too.
 */
int vfd_emu_find_modules(struct device *dev, const char *property,
			 struct vfd_emu_module **found, unsigned int max)
{
	struct device_node *np;
	unsigned int count = 0;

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
		if (found[i]->fw.link != link)
			return dev_err_probe(dev, -EINVAL, "interface of %s is not %s\n",
					     found[i]->label, link_names[link]);
	return count;
}

static int parse_pins(struct vfd_emu_module *m, const char *text, u32 *wired)
{
	char *rest = devm_kstrdup(m->dev, text, GFP_KERNEL);
	char *number;

	if (!rest)
		return -ENOMEM;
	while ((number = strsep(&rest, " "))) {
		const char *name = strsep(&number, "=");
		int pin = match_string(pin_names, EMU_PINS, name);
		u8 offset;

		if (!*name)
			continue;
		if (pin < 0 || !number || kstrtou8(number, 10, &offset))
			return dev_err_probe(m->dev, -EINVAL, "pins: bad word %s\n", name);
		m->pin[pin] = offset;
		*wired |= BIT(pin);
	}
	return 0;
}

static int parse_node(struct vfd_emu_module *m)
{
	const char *model = "", *interface = "spi", *pins = "", *settings = "";
	struct device_node *np = m->dev->of_node;
	u32 wired = 0;
	int link, err;

	if (of_property_read_string(np, "label", &m->label))
		return dev_err_probe(m->dev, -EINVAL, "no label\n");
	of_property_read_string(np, "model", &model);
	of_property_read_string(np, "interface", &interface);
	of_property_read_string(np, "pins", &pins);
	of_property_read_string(np, "settings", &settings);
	of_property_read_u32(np, "chip-select", &m->chip_select);

	link = match_string(link_names, ARRAY_SIZE(link_names), interface);
	if (link < 0 || emu_init(&m->fw, emu_find_model(model), link, NULL))
		return dev_err_probe(m->dev, -EINVAL, "no model %s with interface %s\n",
				     model, interface);
	m->fw.trace = &m->trace;
	emu_advance(&m->fw, ktime_get_ns());

	memset(m->pin, -1, sizeof(m->pin));
	err = parse_pins(m, pins, &wired);
	if (err)
		return err;
	if (wired && !of_find_property(np, "header", NULL))
		return dev_err_probe(m->dev, -EINVAL, "pins without a header\n");
	emu_wire_pins(&m->fw, wired);

	if (emu_control(&m->fw, settings))
		return dev_err_probe(m->dev, -EINVAL, "bad settings: %s\n", settings);
	return 0;
}

static void module_free(void *data)
{
	struct vfd_emu_module *m = data;

	mutex_lock(&modules_lock);
	list_del(&m->node);
	mutex_unlock(&modules_lock);
	hrtimer_cancel(&m->timer);
	kvfree(m);
}

static int module_probe(struct platform_device *pdev)
{
	struct vfd_emu_module *m = kvzalloc(sizeof(*m), GFP_KERNEL);
	int err;

	if (!m)
		return -ENOMEM;
	m->dev = &pdev->dev;
	platform_set_drvdata(pdev, m);
	m->timer_at = EMU_NEVER;
	INIT_LIST_HEAD(&m->node);
	init_waitqueue_head(&m->glass_wait);
	vfd_emu_timer_setup(&m->timer, module_timer);

	err = devm_add_action_or_reset(m->dev, module_free, m);
	if (!err)
		err = parse_node(m);
	if (!err)
		err = vfd_emu_debugfs_add(m);
	if (err)
		return err;

	vfd_emu_leave(m, vfd_emu_enter(m));
	mutex_lock(&modules_lock);
	list_add_tail(&m->node, &modules);
	mutex_unlock(&modules_lock);
	return 0;
}

/* For the moments when no test can read debugfs */
static void log_state(struct vfd_emu_module *m, const char *moment)
{
	unsigned long flags = vfd_emu_enter(m);
	bool lit = emu_lit(&m->fw), in_command = emu_in_command(&m->fw);
	struct emu_counters count = m->fw.count;

	vfd_emu_leave(m, flags);
	pr_notice("vfd-emu: %s at %s: lit=%d faults=%llu eeprom_writes=%llu in_command=%d\n",
		  m->label, moment, lit, count.faults, count.eeprom_writes, in_command);
}

static int module_suspend_late(struct device *dev)
{
	log_state(dev_get_drvdata(dev), "suspend");
	return 0;
}

static void module_shutdown(struct platform_device *pdev)
{
	log_state(platform_get_drvdata(pdev), "shutdown");
}

static const struct dev_pm_ops module_pm = {
	LATE_SYSTEM_SLEEP_PM_OPS(module_suspend_late, NULL)
};

static const struct of_device_id module_ids[] = {
	{ .compatible = "vfd-emu,module" },
	{ }
};
MODULE_DEVICE_TABLE(of, module_ids);

struct platform_driver vfd_emu_module_driver = {
	.probe = module_probe,
	.shutdown = module_shutdown,
	.driver = {
		.name = "vfd-emu-module",
		.of_match_table = module_ids,
		.pm = pm_sleep_ptr(&module_pm),
		.suppress_bind_attrs = true,
	},
};
