// SPDX-License-Identifier: GPL-2.0-only
/*
 * Noritake VFD modules on any tty, through a line discipline.
 *
 * A program sets the line discipline, and then describes the module with VFD_IOC_ATTACH. No
 * device tree describes such a module, so this file creates its device, on its own bus and with
 * the program's properties as a software node. From there on uart.c treats it like any UART.
 *
 * The ioctl returns a "panel file", and the panel is removed when that file is closed. Closing
 * the tty would not be enough, because a line discipline stays until every program has closed the
 * tty, and on a pty until the master is closed too.
 *
 * The line discipline has no read(), no write() and no termios ioctls, so other programs that
 * open the tty cannot reach the module.
 *
 * A virtual panel is made in the same way, on a pty. Its bytes go to virtual.c instead of the tty.
 */

#include <linux/anon_inodes.h>
#include <linux/capability.h>
#include <linux/kref.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "../compat/compat.h"
#include "request.h"
#include "uart.h"
#include "virtual.h"

/* Not every tty driver wakes its writer, so a write also polls. The period is our own choice. */
#define VFD_TTY_POLL_NS	NSEC_PER_MSEC

/*
 * N_DEVELOPMENT is the only number that is set aside for code outside the kernel's tree. This
 * module has no alias for it, so that it is never loaded in place of another user of the number.
 */
static int ldisc = N_DEVELOPMENT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline, which must be free (default 29)");

/**
 * struct vfd_tty - a tty that has the line discipline
 * @ref: held by the line discipline and by the panel file
 * @tty: the tty, valid until @closed is set
 * @write_queue: woken when the tty has sent some bytes
 * @closed: the line discipline has been removed from the tty
 * @close_queue: woken when @closed is set
 * @lock: serializes attach and detach, and protects the members from @dev to @probe_error
 * @dev: the module's device, or NULL
 * @node: the properties of @dev
 * @latency_ns: passed to the probe, for &vfd_uart.latency_ns
 * @powered_at: passed to the probe, for &vfd_bus.powered_at
 * @probe_error: the result of the probe, which device_add() does not return
 * @receive_lock: protects @receiver, and is held while bytes are delivered to it
 * @receiver: @dev while its link can take bytes, or NULL
 */
struct vfd_tty {
	struct kref ref;
	struct tty_struct *tty;
	wait_queue_head_t write_queue;
	bool closed;
	wait_queue_head_t close_queue;
	struct mutex lock; /* protects dev to probe_error */
	struct device *dev;
	struct fwnode_handle *node;
	u32 latency_ns;
	u64 powered_at;
	int probe_error;
	struct mutex receive_lock; /* protects receiver */
	struct device *receiver;
};

static struct vfd_tty *to_vfd_tty(struct vfd_uart *uart)
{
	return dev_get_platdata(uart->bus.dev);
}

/* A hang-up drops the bytes in flight, after which the module would misread any further bytes. */
static bool vfd_tty_is_gone(struct tty_struct *tty)
{
	return test_bit(TTY_HUPPING, &tty->flags) || tty_io_error(tty);
}

/* Returns the bytes that the tty driver holds, up to @most: some drivers count whole buffers. */
static unsigned int vfd_tty_queued(struct tty_struct *tty, unsigned int most)
{
	return min(tty_chars_in_buffer(tty), most);
}

/*
 * Writes @bytes, and waits until the tty driver holds none of them, which is all that every tty
 * driver can report. A USB adapter may then still hold them for &vfd_uart.latency_ns. Bytes are
 * only added to an empty queue, so that retries cannot pile up behind a write that has failed.
 */
static int vfd_tty_write(struct vfd_uart *uart, const u8 *bytes, unsigned int count)
{
	u64 deadline = vfd_ms_from_now(VFD_UART_TIMEOUT_MS) + (u64)count * uart->slowest_byte_ns;
	struct vfd_tty *vtty = to_vfd_tty(uart);
	struct tty_struct *tty = vtty->tty;
	unsigned int queued = vfd_tty_queued(tty, VFD_MAX_TRANSFER);

	while (count || queued) {
		unsigned int left = count + queued;

		if (vfd_tty_is_gone(tty)) {
			/* The panel is about to be removed, so do not warn about the cable. */
			uart->bus.silent = true;
			return -ENODEV;
		}
		if (ktime_get_ns() > deadline) {
			tty_driver_flush_buffer(tty);
			return -ETIMEDOUT;
		}

		if (!queued) {
			ssize_t written;

			set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
			written = tty->ops->write(tty, bytes, count);
			if (written < 0)
				return written;

			bytes += written;
			count -= written;
			queued = written;
		}

		wait_event_hrtimeout(vtty->write_queue, vfd_tty_queued(tty, queued) < queued,
				     VFD_TTY_POLL_NS);
		queued = vfd_tty_queued(tty, queued);
		if (count + queued < left)
			vfd_uart_taken(uart, left);
	}

	return 0;
}

static int vfd_tty_get_tiocm(struct vfd_uart *uart)
{
	struct tty_struct *tty = to_vfd_tty(uart)->tty;

	if (vfd_tty_is_gone(tty))
		return -ENODEV;

	return tty->ops->tiocmget ? tty->ops->tiocmget(tty) : -ENOTTY;
}

static void vfd_tty_set_format(struct tty_struct *tty, struct vfd_uart_format *format)
{
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);

	/* These settings outlast the line discipline, so no echo reaches the module afterwards. */
	termios.c_iflag = IGNBRK | IGNPAR;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag = CS8 | CREAD | CLOCAL | (format->two_stop_bits ? CSTOPB : 0) |
			  (format->parity != VFD_PARITY_NONE ? PARENB : 0) |
			  (format->parity == VFD_PARITY_ODD ? PARODD : 0);
	tty_termios_encode_baud_rate(&termios, format->baud, format->baud);
	tty_set_termios(tty, &termios);

	/* Such a tty only forwards bytes. The user sets up the real UART, with one stop bit. */
	if (tty->driver->type == TTY_DRIVER_TYPE_PTY || !tty->ops->set_termios) {
		format->two_stop_bits = false;
		return;
	}

	format->baud = tty->termios.c_ospeed;
	format->two_stop_bits = C_CSTOPB(tty);
	if (!C_PARENB(tty))
		format->parity = VFD_PARITY_NONE;
}

static void vfd_tty_stop_receiving(void *data)
{
	struct vfd_tty *vtty = data;

	scoped_guard(mutex, &vtty->receive_lock)
		vtty->receiver = NULL;
}

static int vfd_tty_start_receiving(struct device *dev)
{
	struct vfd_tty *vtty = dev_get_platdata(dev);

	scoped_guard(mutex, &vtty->receive_lock)
		vtty->receiver = dev;

	return devm_add_action_or_reset(dev, vfd_tty_stop_receiving, vtty);
}

static int vfd_tty_open(struct vfd_uart *uart, struct vfd_uart_format *format)
{
	struct vfd_tty *vtty = to_vfd_tty(uart);

	if (vfd_tty_is_gone(vtty->tty))
		return -EIO;

	vfd_tty_set_format(vtty->tty, format);

	return vfd_tty_start_receiving(uart->bus.dev);
}

static const struct vfd_uart_ops vfd_tty_uart_ops = {
	.open = vfd_tty_open,
	.write = vfd_tty_write,
	.get_tiocm = vfd_tty_get_tiocm,
};

static int vfd_tty_create_panel(struct device *dev)
{
	struct vfd_tty *vtty = dev_get_platdata(dev);
	struct vfd_uart *uart;

	if (device_property_present(dev, VFD_VIRTUAL_PROPERTY))
		return vfd_virtual_probe(dev) ?: vfd_tty_start_receiving(dev);

	uart = devm_kzalloc(dev, sizeof(*uart), GFP_KERNEL);
	if (!uart)
		return -ENOMEM;

	uart->latency_ns = vtty->latency_ns;
	uart->bus.powered_at = vtty->powered_at;

	return noritake_vfd_uart_probe(uart, dev, &vfd_tty_uart_ops);
}

static void vfd_tty_clear_node(void *dev)
{
	device_set_node(dev, NULL);
}

/*
 * The device has its software node only while the driver is bound. If device_add() saw the node
 * and had no memory for a sysfs link, device_del() would drop a reference that was never taken.
 */
static int vfd_tty_probe(struct device *dev)
{
	struct vfd_tty *vtty = dev_get_platdata(dev);

	device_set_node(dev, vtty->node);
	vtty->probe_error = devm_add_action_or_reset(dev, vfd_tty_clear_node, dev) ?:
			    vfd_tty_create_panel(dev);

	return vtty->probe_error;
}

static vfd_bus_type vfd_tty_bus = {
	.name = "vfd-tty",
};

static struct device_driver vfd_tty_driver = {
	.name = VFD_DRIVER_NAME,
	.owner = THIS_MODULE,
	.bus = &vfd_tty_bus,
	.dev_groups = noritake_vfd_groups,
	.pm = pm_sleep_ptr(&noritake_vfd_pm_ops),
	.probe = vfd_tty_probe,
	.probe_type = PROBE_FORCE_SYNCHRONOUS,
};

/* The parent of the devices on ttys that have no hardware, such as ptys. */
static struct device *vfd_tty_root;

static bool vfd_tty_property_is_valid(const struct vfd_attach_property *property)
{
	return property->name[0] && memchr(property->name, 0, sizeof(property->name)) &&
	       memchr(property->text, 0, sizeof(property->text)) &&
	       property->count <= (property->text[0] ? 0 : ARRAY_SIZE(property->cells));
}

static struct property_entry vfd_tty_property_entry(const struct vfd_attach_property *property)
{
	if (property->count)
		return PROPERTY_ENTRY_U32_ARRAY_LEN(property->name, property->cells,
						    property->count);
	if (property->text[0])
		return PROPERTY_ENTRY_STRING(property->name, property->text);

	return PROPERTY_ENTRY_BOOL(property->name);
}

static struct fwnode_handle *vfd_tty_create_node(const struct vfd_attach *request)
{
	struct property_entry *entries;
	struct fwnode_handle *node;
	unsigned int i;

	if (request->count > ARRAY_SIZE(request->properties))
		return ERR_PTR(-EINVAL);
	for (i = 0; i < request->count; i++)
		if (!vfd_tty_property_is_valid(&request->properties[i]))
			return ERR_PTR(-EINVAL);

	entries = kcalloc(request->count + 1, sizeof(*entries), GFP_KERNEL);
	if (!entries)
		return ERR_PTR(-ENOMEM);

	for (i = 0; i < request->count; i++)
		entries[i] = vfd_tty_property_entry(&request->properties[i]);
	node = fwnode_create_software_node(entries, NULL);
	kfree(entries);

	return node;
}

static int vfd_tty_add_device(struct vfd_tty *vtty)
{
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	struct tty_struct *tty = vtty->tty;
	const char *name = tty_name(tty);
	int ret;

	if (!dev)
		return -ENOMEM;

	device_initialize(dev);
	dev->bus = &vfd_tty_bus;
	/* The tty's own device cannot be the parent: the serial core removes it before hang-up. */
	dev->parent = tty->dev && tty->dev->parent ? tty->dev->parent : vfd_tty_root;
	dev->platform_data = vtty;
	dev->release = noritake_vfd_uart_free_device;

	/* A label replaces the tty's name, which for a pty differs from one run to the next. */
	fwnode_property_read_string(vtty->node, "label", &name);
	ret = dev_set_name(dev, "%s", name) ?: device_add(dev);
	if (ret)
		put_device(dev);
	else
		vtty->dev = dev;

	return ret;
}

static void vfd_tty_detach(struct vfd_tty *vtty)
{
	struct device *dev = vtty->dev;

	lockdep_assert_held(&vtty->lock);

	if (!dev)
		return;

	vtty->dev = NULL;
	device_del(dev);
	fwnode_remove_software_node(vtty->node);

	/* An open file may keep the device after @vtty is freed and this code is unloaded. */
	dev->platform_data = NULL;
	dev->bus = NULL;
	put_device(dev);
}

static void vfd_tty_free(struct kref *ref)
{
	kfree(container_of(ref, struct vfd_tty, ref));
}

static __poll_t vfd_panel_file_poll(struct file *file, poll_table *table)
{
	struct vfd_tty *vtty = file->private_data;

	poll_wait(file, &vtty->close_queue, table);

	return READ_ONCE(vtty->closed) ? EPOLLHUP : 0;
}

static int vfd_panel_file_release(struct inode *inode, struct file *file)
{
	struct vfd_tty *vtty = file->private_data;

	scoped_guard(mutex, &vtty->lock)
		vfd_tty_detach(vtty);
	kref_put(&vtty->ref, vfd_tty_free);

	return 0;
}

static const struct file_operations vfd_panel_file_fops = {
	.owner = THIS_MODULE,
	.poll = vfd_panel_file_poll,
	.release = vfd_panel_file_release,
};

/* Creates and probes the module's device. Returns the panel file's descriptor, or an error. */
static int vfd_tty_attach(struct vfd_tty *vtty, const struct vfd_attach *request)
{
	u64 now;
	int ret;

	guard(mutex)(&vtty->lock);

	if (vtty->dev)
		return -EBUSY;
	if (request->latency_us > VFD_ATTACH_MAX_LATENCY_US)
		return -EINVAL;

	now = ktime_get_ns();
	vtty->powered_at = now - min(now, (u64)request->powered_ms * NSEC_PER_MSEC);
	vtty->latency_ns = request->latency_us * NSEC_PER_USEC;
	vtty->probe_error = 0;
	vtty->node = vfd_tty_create_node(request);
	if (IS_ERR(vtty->node))
		return PTR_ERR(vtty->node);

	ret = vfd_tty_add_device(vtty);
	if (ret) {
		fwnode_remove_software_node(vtty->node);
		return ret;
	}
	if (!vtty->dev->driver) {
		vfd_tty_detach(vtty);
		return vtty->probe_error ?: -ENODEV;
	}

	ret = anon_inode_getfd("[noritake-vfd]", &vfd_panel_file_fops, vtty, O_RDONLY | O_CLOEXEC);
	if (ret < 0)
		vfd_tty_detach(vtty);
	else
		kref_get(&vtty->ref);

	return ret;
}

static int vfd_ldisc_ioctl(struct tty_struct *tty, unsigned int command, unsigned long argument)
{
	struct vfd_attach *request;
	int ret;

	if (command != VFD_IOC_ATTACH)
		return -ENOIOCTLCMD;
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	request = memdup_user((void __user *)argument, sizeof(*request));
	if (IS_ERR(request))
		return PTR_ERR(request);

	ret = vfd_tty_attach(tty->disc_data, request);
	kfree(request);

	return ret;
}

/* Passes on the bytes that arrived without a framing, parity or other error. */
static void vfd_ldisc_receive(struct tty_struct *tty, const u8 *bytes, const vfd_tty_flag *flags,
			      vfd_tty_count count)
{
	struct vfd_tty *vtty = tty->disc_data;
	vfd_tty_count i;

	guard(mutex)(&vtty->receive_lock);

	for (i = 0; i < count && vtty->receiver; i++)
		if (!flags || flags[i] == TTY_NORMAL)
			noritake_vfd_receive(vtty->receiver, &bytes[i], 1);
}

static void vfd_ldisc_write_wakeup(struct tty_struct *tty)
{
	struct vfd_tty *vtty = tty->disc_data;

	wake_up(&vtty->write_queue);
}

static int vfd_ldisc_open(struct tty_struct *tty)
{
	const struct tty_driver *driver = tty->driver;
	struct vfd_tty *vtty;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	/* A virtual terminal could be shown on the panel, and a pty's master has no termios. */
	if (!tty->ops->write || driver->type == TTY_DRIVER_TYPE_CONSOLE ||
	    (driver->type == TTY_DRIVER_TYPE_PTY && driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;

	vtty = kzalloc(sizeof(*vtty), GFP_KERNEL);
	if (!vtty)
		return -ENOMEM;

	kref_init(&vtty->ref);
	vtty->tty = tty;
	init_waitqueue_head(&vtty->write_queue);
	init_waitqueue_head(&vtty->close_queue);
	mutex_init(&vtty->lock);
	mutex_init(&vtty->receive_lock);
	tty->disc_data = vtty;
	tty->receive_room = U16_MAX;

	return 0;
}

/* The tty core also calls this on a hang-up, before it tells the tty driver. */
static void vfd_ldisc_close(struct tty_struct *tty)
{
	struct vfd_tty *vtty = tty->disc_data;

	scoped_guard(mutex, &vtty->lock)
		vfd_tty_detach(vtty);
	WRITE_ONCE(vtty->closed, true);
	wake_up(&vtty->close_queue);

	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	tty->disc_data = NULL;
	kref_put(&vtty->ref, vfd_tty_free);
}

static struct tty_ldisc_ops vfd_ldisc_ops = {
	.owner = THIS_MODULE,
	.name = "noritake-vfd",
	.open = vfd_ldisc_open,
	.close = vfd_ldisc_close,
	.ioctl = vfd_ldisc_ioctl,
	.receive_buf = vfd_ldisc_receive,
	.write_wakeup = vfd_ldisc_write_wakeup,
};

static int __init vfd_tty_init(void)
{
	int ret;

	/* The tty core needs N_TTY and N_NULL, but would not stop us from replacing them. */
	if (ldisc <= N_TTY || ldisc == N_NULL || ldisc >= NR_LDISCS) {
		pr_err("%s: ldisc=%d is no number for a line discipline\n", KBUILD_MODNAME, ldisc);
		return -EINVAL;
	}

	vfd_tty_root = root_device_register(vfd_tty_bus.name);
	if (IS_ERR(vfd_tty_root))
		return PTR_ERR(vfd_tty_root);

	ret = bus_register(&vfd_tty_bus);
	if (ret)
		goto unregister_root;

	ret = driver_register(&vfd_tty_driver);
	if (ret)
		goto unregister_bus;

	vfd_ldisc_ops.num = ldisc;
	ret = tty_register_ldisc(&vfd_ldisc_ops);
	if (ret)
		goto unregister_driver;

	return 0;

unregister_driver:
	driver_unregister(&vfd_tty_driver);
unregister_bus:
	bus_unregister(&vfd_tty_bus);
unregister_root:
	root_device_unregister(vfd_tty_root);

	return ret;
}
module_init(vfd_tty_init);

static void __exit vfd_tty_exit(void)
{
	tty_unregister_ldisc(&vfd_ldisc_ops);
	driver_unregister(&vfd_tty_driver);
	bus_unregister(&vfd_tty_bus);
	root_device_unregister(vfd_tty_root);
}
module_exit(vfd_tty_exit);

MODULE_DESCRIPTION("Noritake Itron graphic VFD modules on any tty");
MODULE_LICENSE("GPL");
