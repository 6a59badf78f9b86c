// SPDX-License-Identifier: GPL-2.0-only
/*
 * The entry point of vfd-emu.ko, and the driver that makes an emulated module
 * from each vfd-emu,module node of the device tree, and from the device that
 * board.c adds.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/string.h>

#include "drivers.h"
#include "module.h"

static const char * const pin_names[EMU_PINS] = {
	"d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7",
	[EMU_PIN_ENABLE] = "enable", [EMU_PIN_RS] = "rs", [EMU_PIN_RW] = "rw",
	[EMU_PIN_RES] = "res", [EMU_PIN_VCC] = "vcc", [EMU_PIN_MB] = "mb", [EMU_PIN_IRQ] = "irq",
};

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
	u32 wired = 0;
	int link, err;

	if (device_property_read_string(m->dev, "label", &m->label))
		return dev_err_probe(m->dev, -EINVAL, "no label\n");
	device_property_read_string(m->dev, "model", &model);
	device_property_read_string(m->dev, "interface", &interface);
	device_property_read_string(m->dev, "pins", &pins);
	device_property_read_string(m->dev, "settings", &settings);
	device_property_read_u32(m->dev, "chip-select", &m->chip_select);

	link = vfd_emu_link_named(interface);
	if (link < 0 || emu_init(&m->fw, emu_find_model(model), link, NULL))
		return dev_err_probe(m->dev, -EINVAL, "no model %s with interface %s\n",
				     model, interface);
	emu_set_trace(&m->fw, &m->trace);
	emu_advance(&m->fw, ktime_get_ns());

	memset(m->pin, -1, sizeof(m->pin));
	err = parse_pins(m, pins, &wired);
	if (err)
		return err;
	if (wired && !device_property_present(m->dev, "header"))
		return dev_err_probe(m->dev, -EINVAL, "pins without a header\n");
	emu_connect_pins(&m->fw, wired);

	if (emu_control(&m->fw, settings))
		return dev_err_probe(m->dev, -EINVAL, "bad settings: %s\n", settings);
	return 0;
}

static int module_probe(struct platform_device *pdev)
{
	struct vfd_emu_module *m = vfd_emu_module_alloc(&pdev->dev);
	int err;

	if (!m)
		return -ENOMEM;
	platform_set_drvdata(pdev, m);
	err = parse_node(m);
	if (!err)
		err = vfd_emu_debugfs_add(m);
	if (err)
		return err;

	vfd_emu_end(m, vfd_emu_begin(m));
	return vfd_emu_register_module(m);
}

/* Logs the module's state at suspend and shutdown, when no test can read debugfs. */
static void log_state(struct vfd_emu_module *m, const char *moment)
{
	unsigned long flags = vfd_emu_begin(m);
	bool lit = emu_lit(&m->fw), in_command = emu_in_command(&m->fw);
	struct emu_counters count = *emu_counters(&m->fw);

	vfd_emu_end(m, flags);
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

static struct platform_driver vfd_emu_module_driver = {
	.probe = module_probe,
	.shutdown = module_shutdown,
	.driver = {
		.name = "vfd-emu-module",
		.of_match_table = module_ids,
		.pm = pm_sleep_ptr(&module_pm),
		.suppress_bind_attrs = true,
	},
};

/*
 * The modules' driver is registered first and removed last, because controllers
 * point at modules.
 */
static struct platform_driver * const drivers[] = {
	&vfd_emu_module_driver,
	&vfd_emu_gpio_driver,
	&vfd_emu_spi_driver,
	&vfd_emu_i2c_driver,
	&vfd_emu_uart_driver,
	&vfd_emu_adapter_driver,
};

static int __init vfd_emu_init(void)
{
	int err = vfd_emu_adapter_init();

	if (err)
		return err;
	vfd_emu_debugfs_init();
	err = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (!err) {
		err = vfd_emu_board_init();
		if (err)
			platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	}
	if (err) {
		vfd_emu_debugfs_exit();
		vfd_emu_adapter_exit();
	}
	return err;
}
module_init(vfd_emu_init);

static void __exit vfd_emu_exit(void)
{
	vfd_emu_board_exit();
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	vfd_emu_debugfs_exit();
	vfd_emu_adapter_exit();
}
module_exit(vfd_emu_exit);

MODULE_DESCRIPTION("Emulated Noritake VFD modules and their buses, for tests");
MODULE_LICENSE("GPL");
