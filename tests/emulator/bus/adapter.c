// SPDX-License-Identifier: GPL-2.0-only
/* A tty that behaves like a USB serial adapter's. Unbinding its device unplugs it. */
#include <linux/delay.h>
#include <linux/idr.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>

#include "../compat/compat.h"
#include "bus.h"
#include "chip.h"

#define ADAPTERS	32

/* Its port is counted, since a tty that has hung up may stay open. */
struct adapter {
	struct tty_port port;
	struct chip chip;
	int index;
};

static struct tty_driver *adapter_ttys;
static DEFINE_IDA(adapter_indexes);

static struct chip *chip_of(struct tty_struct *tty)
{
	return &container_of(tty->port, struct adapter, port)->chip;
}

static void adapter_notify(struct vfd_emu_traffic *traffic)
{
	struct adapter *a = container_of(traffic, struct adapter, chip.traffic);
	unsigned long flags = vfd_emu_enter(a->chip.module);
	bool wake = a->chip.transferred, open = tty_port_initialized(&a->port);
	u8 bytes[64];
	unsigned int len = min_t(unsigned int, a->chip.delivered, sizeof(bytes));

	len = kfifo_out(&a->chip.rx.queue, bytes, len);
	a->chip.delivered -= len;
	a->chip.transferred = false;
	vfd_emu_leave(a->chip.module, flags);

	if (open && len) {
		tty_insert_flip_string(&a->port, bytes, len);
		tty_flip_buffer_push(&a->port);
	}
	if (open && wake)
		tty_port_tty_wakeup(&a->port);
}

static VFD_EMU_TTY_RESULT adapter_write(struct tty_struct *tty, const u8 *bytes,
					VFD_EMU_TTY_COUNT len)
{
	struct chip *c = chip_of(tty);
	unsigned long flags = vfd_emu_enter(c->module);
	int written = -EIO;

	if (!emu_bus_error(&c->module->fw))
		written = kfifo_in(&c->host, bytes, len);
	vfd_emu_leave(c->module, flags);
	return written;
}

static unsigned int adapter_chars_in_buffer(struct tty_struct *tty)
{
	struct chip *c = chip_of(tty);
	unsigned long flags = vfd_emu_enter(c->module);
	unsigned int held = kfifo_len(&c->host);

	vfd_emu_leave(c->module, flags);
	return held;
}

static unsigned int adapter_write_room(struct tty_struct *tty)
{
	return LINE_QUEUE_BYTES - adapter_chars_in_buffer(tty);
}

static void adapter_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	struct chip *c = chip_of(tty);
	unsigned long flags = vfd_emu_enter(c->module);

	c->baud = tty_get_baud_rate(tty) ?: c->baud;
	c->parity = !C_PARENB(tty) ? EMU_PARITY_NONE :
		    C_PARODD(tty) ? EMU_PARITY_ODD : EMU_PARITY_EVEN;
	c->two_stop_bits = C_CSTOPB(tty);
	c->flow_control = C_CRTSCTS(tty);
	vfd_emu_leave(c->module, flags);
}

/* The answer is a transfer old. */
static int adapter_tiocmget(struct tty_struct *tty)
{
	struct chip *c = chip_of(tty);
	unsigned long flags = vfd_emu_enter(c->module);
	int lines = emu_clear_to_send(&c->module->fw) ? TIOCM_CTS : 0;
	u32 us = div_u64(vfd_emu_chip_draw(c, &c->latency), NSEC_PER_USEC);

	vfd_emu_leave(c->module, flags);
	usleep_range(us, us + 1);
	return lines;
}

static int adapter_install(struct tty_driver *driver, struct tty_struct *tty)
{
	int err = tty_standard_install(driver, tty);

	if (!err)
		tty->port = tty_port_get(driver->ports[tty->index]);
	return err;
}

static void adapter_cleanup(struct tty_struct *tty)
{
	tty_port_put(tty->port);
}

static int adapter_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void adapter_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void adapter_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

/* As with the real ones, nothing can take back a byte that was written. */
static const struct tty_operations adapter_ops = {
	.install = adapter_install,
	.cleanup = adapter_cleanup,
	.open = adapter_open,
	.close = adapter_close,
	.hangup = adapter_hangup,
	.write = adapter_write,
	.write_room = adapter_write_room,
	.chars_in_buffer = adapter_chars_in_buffer,
	.set_termios = adapter_set_termios,
	.tiocmget = adapter_tiocmget,
};

static int adapter_activate(struct tty_port *port, struct tty_struct *tty)
{
	adapter_set_termios(tty, NULL);
	return 0;
}

static void adapter_destruct(struct tty_port *port)
{
	struct adapter *a = container_of(port, struct adapter, port);

	if (a->index >= 0)
		ida_free(&adapter_indexes, a->index);
	kvfree(a);
}

static const struct tty_port_operations adapter_port_ops = {
	.activate = adapter_activate,
	.destruct = adapter_destruct,
};

static void adapter_connect(struct vfd_emu_module *m, struct vfd_emu_traffic *traffic)
{
	unsigned long flags = vfd_emu_enter(m);

	m->traffic = traffic;
	vfd_emu_leave(m, flags);
}

static void adapter_put(void *port)
{
	tty_port_put(port);
}

/* In the order of the USB serial core */
static void adapter_unplug(void *data)
{
	struct adapter *a = data;
	struct tty_struct *tty = tty_port_tty_get(&a->port);

	adapter_connect(a->chip.module, NULL);
	vfd_emu_flush_timer(a->chip.module);
	if (tty)
		tty_vhangup(tty);
	tty_kref_put(tty);
	tty_port_unregister_device(&a->port, adapter_ttys, a->index);
}

static int read_delay(struct device *dev, const char *name, struct chip_delay *delay)
{
	u32 us[2] = { };

	if (device_property_present(dev, name) &&
	    (device_property_read_u32_array(dev, name, us, 2) || us[0] > us[1]))
		return dev_err_probe(dev, -EINVAL, "%s must be the least and the most\n", name);
	*delay = (struct chip_delay){ us[0], us[1] };
	return 0;
}

static int adapter_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev, *node;
	struct vfd_emu_module *m;
	struct adapter *a;
	int err;

	err = vfd_emu_find_on_bus(dev, EMU_UART, &m, 1);
	if (err <= 0)
		return err ?: dev_err_probe(dev, -EINVAL, "no module is on this bus\n");

	a = kvzalloc(sizeof(*a), GFP_KERNEL);
	if (!a)
		return -ENOMEM;
	tty_port_init(&a->port);
	a->port.ops = &adapter_port_ops;
	a->index = ida_alloc_max(&adapter_indexes, ADAPTERS - 1, GFP_KERNEL);
	err = devm_add_action_or_reset(dev, adapter_put, &a->port) ?: min(a->index, 0) ?:
	      read_delay(dev, "vfd-emu,latency-us", &a->chip.latency) ?:
	      read_delay(dev, "vfd-emu,hold-us", &a->chip.hold);
	if (err)
		return err;

	device_property_read_u32(dev, "vfd-emu,seed", &a->chip.seed);
	vfd_emu_chip_init(&a->chip, m);
	a->chip.traffic.notify = adapter_notify;

	node = tty_port_register_device(&a->port, adapter_ttys, a->index, dev);
	if (IS_ERR(node))
		return PTR_ERR(node);
	adapter_connect(m, &a->chip.traffic);
	return devm_add_action_or_reset(dev, adapter_unplug, a);
}

static const struct of_device_id adapter_ids[] = {
	{ .compatible = "vfd-emu,adapter" },
	{ }
};
MODULE_DEVICE_TABLE(of, adapter_ids);

struct platform_driver vfd_emu_adapter_driver = {
	.probe = adapter_probe,
	.driver = {
		.name = "vfd-emu-adapter",
		.of_match_table = adapter_ids,
	},
};

/* A new port echoes at 9600 baud, as a real one does. */
int vfd_emu_adapter_init(void)
{
	int err;

	adapter_ttys = tty_alloc_driver(ADAPTERS, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(adapter_ttys))
		return PTR_ERR(adapter_ttys);

	adapter_ttys->driver_name = "vfd-emu";
	adapter_ttys->name = "ttyEMU";
	adapter_ttys->type = TTY_DRIVER_TYPE_SERIAL;
	adapter_ttys->subtype = SERIAL_TYPE_NORMAL;
	adapter_ttys->init_termios = tty_std_termios;
	adapter_ttys->init_termios.c_cflag = B9600 | CS8 | CREAD | HUPCL | CLOCAL;
	tty_set_operations(adapter_ttys, &adapter_ops);

	err = tty_register_driver(adapter_ttys);
	if (err)
		tty_driver_kref_put(adapter_ttys);
	return err;
}

void vfd_emu_adapter_exit(void)
{
	tty_unregister_driver(adapter_ttys);
	tty_driver_kref_put(adapter_ttys);
}
