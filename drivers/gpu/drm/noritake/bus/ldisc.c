// SPDX-License-Identifier: GPL-2.0-only
/*
 * Noritake VFD modules on any tty, through a line discipline.
 *
 * It has no read(), no write() and no termios, so whoever else opens the port
 * cannot reach the module.
 *
 * The panel lives as long as a file of its own. The tty would not do for that: its line
 * discipline stays until every opener has gone, and on a pty until the master has.
 */

#include <linux/anon_inodes.h>
#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "../compat/compat.h"
#include "port.h"

/* Any other number is assigned, or may come to be. No alias loads this over its rightful user. */
static int ldisc = N_DEVELOPMENT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline, which must be free (default 29)");

static void vfd_ldisc_free(struct kref *users)
{
	kfree(container_of(users, struct vfd_port, users));
}

static __poll_t vfd_keeper_poll(struct file *file, poll_table *table)
{
	struct vfd_port *port = file->private_data;

	poll_wait(file, &port->ended, table);

	return READ_ONCE(port->closed) ? EPOLLHUP : 0;
}

static int vfd_keeper_release(struct inode *inode, struct file *file)
{
	struct vfd_port *port = file->private_data;

	scoped_guard(mutex, &port->lock)
		vfd_port_detach(port);
	kref_put(&port->users, vfd_ldisc_free);

	return 0;
}

static const struct file_operations vfd_keeper_fops = {
	.owner = THIS_MODULE,
	.poll = vfd_keeper_poll,
	.release = vfd_keeper_release,
};

static int vfd_ldisc_attach(struct vfd_port *port, const struct vfd_attach *request)
{
	int ret;

	guard(mutex)(&port->lock);

	ret = vfd_port_attach(port, request);
	if (ret)
		return ret;

	ret = anon_inode_getfd("[noritake-vfd]", &vfd_keeper_fops, port, O_RDONLY | O_CLOEXEC);
	if (ret < 0)
		vfd_port_detach(port);
	else
		kref_get(&port->users);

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

	ret = vfd_ldisc_attach(tty->disc_data, request);
	kfree(request);

	return ret;
}

static void vfd_ldisc_receive(struct tty_struct *tty, const u8 *bytes, const vfd_tty_flag *flags,
			      vfd_tty_count count)
{
	vfd_port_receive(tty->disc_data, bytes, (const u8 *)flags, count);
}

static void vfd_ldisc_write_wakeup(struct tty_struct *tty)
{
	struct vfd_port *port = tty->disc_data;

	wake_up(&port->progress);
}

/* A virtual terminal could be on the panel itself, and a pty's master has no termios. */
static bool vfd_ldisc_suits(const struct tty_struct *tty)
{
	const struct tty_driver *driver = tty->driver;

	return tty->ops->write && driver->type != TTY_DRIVER_TYPE_CONSOLE &&
	       !(driver->type == TTY_DRIVER_TYPE_PTY && driver->subtype == PTY_TYPE_MASTER);
}

static int vfd_ldisc_open(struct tty_struct *tty)
{
	struct vfd_port *port;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!vfd_ldisc_suits(tty))
		return -EOPNOTSUPP;

	port = kzalloc(sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	kref_init(&port->users);
	port->tty = tty;
	init_waitqueue_head(&port->progress);
	init_waitqueue_head(&port->ended);
	mutex_init(&port->lock);
	mutex_init(&port->receive_lock);
	tty->disc_data = port;
	tty->receive_room = U16_MAX;

	return 0;
}

/* A hang-up comes here too, before the tty's driver hears of it. */
static void vfd_ldisc_close(struct tty_struct *tty)
{
	struct vfd_port *port = tty->disc_data;

	scoped_guard(mutex, &port->lock)
		vfd_port_detach(port);
	WRITE_ONCE(port->closed, true);
	wake_up(&port->ended);

	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	tty->disc_data = NULL;
	kref_put(&port->users, vfd_ldisc_free);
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

static int __init vfd_ldisc_init(void)
{
	int ret;

	/* The tty core cannot do without these two, and would let them be replaced. */
	if (ldisc <= N_TTY || ldisc == N_NULL || ldisc >= NR_LDISCS) {
		pr_err("%s: ldisc=%d is no number for a line discipline\n", KBUILD_MODNAME, ldisc);
		return -EINVAL;
	}

	ret = vfd_port_bus_register();
	if (ret)
		return ret;

	vfd_ldisc_ops.num = ldisc;
	ret = tty_register_ldisc(&vfd_ldisc_ops);
	if (ret)
		vfd_port_bus_unregister();

	return ret;
}
module_init(vfd_ldisc_init);

static void __exit vfd_ldisc_exit(void)
{
	tty_unregister_ldisc(&vfd_ldisc_ops);
	vfd_port_bus_unregister();
}
module_exit(vfd_ldisc_exit);

MODULE_DESCRIPTION("Noritake Itron graphic VFD modules on any tty");
MODULE_LICENSE("GPL");
