// SPDX-License-Identifier: GPL-2.0-only
/*
 * The device of a module on a tty. No firmware describes it, so it gets its properties
 * from user space, as a software node, and sits on a bus of its own.
 */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "../compat/compat.h"
#include "port.h"
#include "uart.h"

static vfd_bus_type vfd_port_bus = {
	.name = "vfd-tty",
};

/* The parent on a tty that has no hardware, such as a pty. */
static struct device *vfd_port_root;

static void vfd_attach_take_node(void *dev)
{
	device_set_node(dev, NULL);
}

/*
 * The node is there only while the driver is. If device_add() saw it and had no memory
 * for a link, device_del() would drop a reference that was never taken.
 */
static int vfd_attach_probe(struct device *dev)
{
	struct vfd_port *port = dev_get_platdata(dev);

	device_set_node(dev, port->node);
	port->error = devm_add_action_or_reset(dev, vfd_attach_take_node, dev) ?:
		      vfd_port_probe(dev);

	return port->error;
}

static struct device_driver vfd_port_driver = {
	.name = VFD_DRIVER_NAME,
	.owner = THIS_MODULE,
	.bus = &vfd_port_bus,
	.dev_groups = noritake_vfd_groups,
	.pm = pm_sleep_ptr(&noritake_vfd_pm_ops),
	.probe = vfd_attach_probe,
	.probe_type = PROBE_FORCE_SYNCHRONOUS,
};

static bool vfd_attach_is_valid(const struct vfd_attach_property *property)
{
	return property->name[0] && memchr(property->name, 0, sizeof(property->name)) &&
	       memchr(property->text, 0, sizeof(property->text)) &&
	       property->count <= (property->text[0] ? 0 : ARRAY_SIZE(property->cells));
}

static struct property_entry vfd_attach_entry(const struct vfd_attach_property *property)
{
	if (property->count)
		return PROPERTY_ENTRY_U32_ARRAY_LEN(property->name, property->cells,
						    property->count);
	if (property->text[0])
		return PROPERTY_ENTRY_STRING(property->name, property->text);

	return PROPERTY_ENTRY_BOOL(property->name);
}

static struct fwnode_handle *vfd_attach_create_node(const struct vfd_attach *request)
{
	struct property_entry *entries;
	struct fwnode_handle *node;
	unsigned int i;

	if (request->count > ARRAY_SIZE(request->properties))
		return ERR_PTR(-EINVAL);
	for (i = 0; i < request->count; i++)
		if (!vfd_attach_is_valid(&request->properties[i]))
			return ERR_PTR(-EINVAL);

	entries = kcalloc(request->count + 1, sizeof(*entries), GFP_KERNEL);
	if (!entries)
		return ERR_PTR(-ENOMEM);

	for (i = 0; i < request->count; i++)
		entries[i] = vfd_attach_entry(&request->properties[i]);
	node = fwnode_create_software_node(entries, NULL);
	kfree(entries);

	return node;
}

/* Not the tty's own device, which the serial core removes before it hangs up. */
static struct device *vfd_attach_parent(struct tty_struct *tty)
{
	return tty->dev && tty->dev->parent ? tty->dev->parent : vfd_port_root;
}

static int vfd_attach_add_device(struct vfd_port *port)
{
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	int ret;

	if (!dev)
		return -ENOMEM;

	device_initialize(dev);
	dev->bus = &vfd_port_bus;
	dev->parent = vfd_attach_parent(port->tty);
	dev->platform_data = port;
	dev->release = noritake_vfd_uart_free_device;

	ret = dev_set_name(dev, "%s", tty_name(port->tty)) ?: device_add(dev);
	if (ret)
		put_device(dev);
	else
		port->dev = dev;

	return ret;
}

int vfd_port_attach(struct vfd_port *port, const struct vfd_attach *request)
{
	u64 now = ktime_get_ns();
	int ret;

	lockdep_assert_held(&port->lock);

	if (port->dev)
		return -EBUSY;
	if (request->latency_us > VFD_ATTACH_MAX_LATENCY_US)
		return -EINVAL;

	port->node = vfd_attach_create_node(request);
	if (IS_ERR(port->node))
		return PTR_ERR(port->node);

	port->latency_ns = request->latency_us * NSEC_PER_USEC;
	port->powered_at = now - min(now, (u64)request->powered_ms * NSEC_PER_MSEC);
	port->error = 0;

	ret = vfd_attach_add_device(port);
	if (ret) {
		fwnode_remove_software_node(port->node);
		return ret;
	}
	if (port->dev->driver)
		return 0;

	vfd_port_detach(port);

	return port->error ?: -ENODEV;
}

void vfd_port_detach(struct vfd_port *port)
{
	struct device *dev = port->dev;

	lockdep_assert_held(&port->lock);

	if (!dev)
		return;

	port->dev = NULL;
	device_del(dev);
	fwnode_remove_software_node(port->node);

	/* An open file may keep the device beyond the port, and beyond this module. */
	dev->platform_data = NULL;
	dev->bus = NULL;
	put_device(dev);
}

int vfd_port_bus_register(void)
{
	int ret;

	vfd_port_root = root_device_register(vfd_port_bus.name);
	if (IS_ERR(vfd_port_root))
		return PTR_ERR(vfd_port_root);

	ret = bus_register(&vfd_port_bus);
	if (ret)
		goto drop_root;

	ret = driver_register(&vfd_port_driver);
	if (ret)
		goto drop_bus;

	return 0;

drop_bus:
	bus_unregister(&vfd_port_bus);
drop_root:
	root_device_unregister(vfd_port_root);

	return ret;
}

void vfd_port_bus_unregister(void)
{
	driver_unregister(&vfd_port_driver);
	bus_unregister(&vfd_port_bus);
	root_device_unregister(vfd_port_root);
}
