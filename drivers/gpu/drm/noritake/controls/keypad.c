// SPDX-License-Identifier: GPL-2.0-only
/*
 * The keypad of the K610A4 and K610A8. News of a press comes as a pulse on /IRQ,
 * as a byte that the UART sends unasked, or from a poll.
 */

#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/interrupt.h>
#include <linux/property.h>

#include "../device.h"
#include "../link/link.h"

#define VFD_KEYPAD_SIDE		4
#define VFD_KEYPAD_ROW_SHIFT	2

/* /IRQ stays masked this long after each read, which bounds the cost of a storm. */
#define VFD_IRQ_HOLD_OFF_MS	20

/* An interrupt this soon after unmasking is a replayed one: a bounce or a storm. */
#define VFD_IRQ_REPLAY_NS	(2 * NSEC_PER_MSEC)

/* All inputs, and so what a port that is not scanning reads with its lines set high. */
#define VFD_PORT_ALL		0xff

static unsigned int vfd_key_row(u8 code)
{
	return __ffs(code);
}

static unsigned int vfd_key_column(u8 code)
{
	return __ffs(code >> VFD_KEYPAD_SIDE);
}

static void vfd_keypad_emit(struct input_dev *input, u8 code, bool down)
{
	unsigned int index = MATRIX_SCAN_CODE(vfd_key_row(code), vfd_key_column(code),
					      VFD_KEYPAD_ROW_SHIFT);
	const unsigned short *keymap = input->keycode;

	input_event(input, EV_MSC, MSC_SCAN, index);
	input_report_key(input, READ_ONCE(keymap[index]), down);
	input_sync(input);
}

/* @code is down now, or 0 for none. Unless it is @news, the same key is the same press. */
static void vfd_keypad_update(struct vfd_device *vfd, u8 code, bool news)
{
	struct vfd_keypad *keypad = &vfd->keypad;
	bool follow = vfd->config.follow_held_keys;

	lockdep_assert_held(&keypad->lock);

	if (!keypad->input || (code == keypad->down && !news))
		return;

	if (keypad->down && follow)
		vfd_keypad_emit(keypad->input, keypad->down, false);

	keypad->down = keypad->scan ? code : 0;
	if (!keypad->down)
		return;

	/* The datasheets do not say what a release looks like. */
	vfd_keypad_emit(keypad->input, code, true);
	if (!follow)
		vfd_keypad_emit(keypad->input, code, false);

	keypad->last = code;
	sysfs_notify(&vfd->drm.dev->kobj, "vfd", "last_key");
}

static bool vfd_keypad_polls(struct vfd_device *vfd)
{
	struct vfd_keypad *keypad = &vfd->keypad;

	if (!keypad->scan)
		return false;
	if (keypad->down && vfd->config.follow_held_keys)
		return true;

	return keypad->open && !keypad->irq && !vfd->config.wiring.dialect.auto_send;
}

/* The module has sent @code unasked. A poll may have seen the same press. */
void vfd_keypad_heard(struct vfd_device *vfd, u8 code)
{
	scoped_guard(mutex, &vfd->keypad.lock)
		vfd_keypad_update(vfd, code, !vfd_keypad_polls(vfd));
	vfd_worker_kick(vfd);
}

/* Nothing can be read for a while, and no key may stick meanwhile. */
void vfd_keypad_let_go(struct vfd_device *vfd)
{
	guard(mutex)(&vfd->keypad.lock);

	if (vfd->config.follow_held_keys)
		vfd_keypad_update(vfd, 0, false);
}

void vfd_keypad_set_scan(struct vfd_device *vfd, bool scan)
{
	scoped_guard(mutex, &vfd->keypad.lock) {
		WRITE_ONCE(vfd->keypad.scan, scan);
		vfd->keypad.applied = false;
		if (!scan)
			vfd_keypad_update(vfd, 0, false);
	}
	vfd_worker_kick(vfd);
}

ssize_t vfd_keypad_show_last(struct vfd_device *vfd, char *buf)
{
	u8 code = READ_ONCE(vfd->keypad.last);

	if (!code)
		return sysfs_emit(buf, "none\n");

	return sysfs_emit(buf, "%u %u\n", vfd_key_row(code), vfd_key_column(code));
}

/* The mode is in the EEPROM and no command reads it, so look at how the port behaves. */
static int vfd_keypad_apply(struct vfd_device *vfd, bool scan)
{
	const struct vfd_port_ops *port = vfd->model->firmware->protocol->port;
	struct vfd_encoder *enc = &vfd->worker.encoder;
	int levels;

	port->write(enc, VFD_PORT_ALL);
	levels = vfd_port_read(vfd);
	if (levels < 0)
		return levels;

	scoped_guard(mutex, &vfd->keypad.lock)
		vfd->keypad.applied = vfd->keypad.scan == scan;
	if (scan ? levels != VFD_PORT_ALL : levels == VFD_PORT_ALL)
		return 0;

	if (scan)
		port->scan_keys(enc);
	else
		port->direction(enc, VFD_PORT_ALL);

	return vfd_worker_send(vfd);
}

static int vfd_keypad_read(struct vfd_device *vfd, bool news)
{
	struct vfd_keypad *keypad = &vfd->keypad;
	int code = vfd_port_read(vfd);

	keypad->poll_at = vfd_ms_from_now(vfd->config.poll_ms);
	if (code < 0)
		return code;

	guard(mutex)(&keypad->lock);

	if (keypad->stale)
		keypad->stale = false;
	else if (!code || vfd_is_key_code(code))
		vfd_keypad_update(vfd, code, news);

	return 0;
}

int vfd_keypad_job(struct vfd_device *vfd)
{
	struct vfd_keypad *keypad = &vfd->keypad;
	bool scan, applied, polls;
	u64 irq_at;

	if (!vfd->config.keypad || !vfd_link_is_answering(vfd->link))
		return 0;

	scoped_guard(mutex, &keypad->lock) {
		scan = keypad->scan;
		applied = keypad->applied;
		polls = vfd_keypad_polls(vfd);
	}
	if (!applied)
		return vfd_keypad_apply(vfd, scan) ?: VFD_JOB_WORKED;

	if (keypad->masked && vfd_worker_is_due(vfd, keypad->unmask_at)) {
		keypad->masked = false;
		keypad->unmask_at = ktime_get_ns();
		enable_irq(keypad->irq);
	}

	irq_at = atomic64_xchg(&keypad->irq_at, 0);
	if (irq_at) {
		bool news = irq_at > keypad->unmask_at + VFD_IRQ_REPLAY_NS;

		keypad->masked = true;
		keypad->unmask_at = vfd_ms_from_now(VFD_IRQ_HOLD_OFF_MS);

		return vfd_keypad_read(vfd, news) ?: VFD_JOB_WORKED;
	}

	if (polls && vfd_worker_is_due(vfd, keypad->poll_at))
		return vfd_keypad_read(vfd, false) ?: VFD_JOB_WORKED;

	return 0;
}

static irqreturn_t vfd_keypad_irq(int irq, void *data)
{
	struct vfd_device *vfd = data;

	disable_irq_nosync(irq);
	atomic64_set(&vfd->keypad.irq_at, ktime_get_ns());
	vfd_worker_kick(vfd);

	return IRQ_HANDLED;
}

static void vfd_keypad_listen(struct vfd_device *vfd, bool open)
{
	struct vfd_keypad *keypad = &vfd->keypad;

	scoped_guard(mutex, &keypad->lock) {
		keypad->open = open;
		keypad->stale = open && !keypad->down && vfd_keypad_polls(vfd);
	}
	vfd_worker_kick(vfd);
}

static int vfd_keypad_open(struct input_dev *input)
{
	vfd_keypad_listen(input_get_drvdata(input), true);

	return 0;
}

static void vfd_keypad_close(struct input_dev *input)
{
	vfd_keypad_listen(input_get_drvdata(input), false);
}

/* A UART may still bring keys after the input device has gone. */
static void vfd_keypad_forget(void *data)
{
	struct vfd_keypad *keypad = data;

	guard(mutex)(&keypad->lock);

	keypad->input = NULL;
}

static int vfd_keypad_request_irq(struct vfd_device *vfd)
{
	struct device *dev = vfd->drm.dev;
	int irq, ret;

	if (!vfd->config.key_irq)
		return 0;

	irq = fwnode_irq_get(dev_fwnode(dev), 0);
	ret = irq < 0 ? irq : devm_request_any_context_irq(dev, irq, vfd_keypad_irq, 0,
							  "vfd-keypad", vfd);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot use interrupts\n");

	vfd->keypad.irq = irq;

	return 0;
}

int vfd_keypad_init(struct vfd_device *vfd)
{
	struct vfd_keypad *keypad = &vfd->keypad;
	struct device *dev = vfd->drm.dev;
	struct input_dev *input;
	int ret;

	if (!vfd->config.keypad)
		return 0;

	input = devm_input_allocate_device(dev);
	if (!input)
		return -ENOMEM;

	input->name = devm_kasprintf(dev, GFP_KERNEL, "Noritake %s keypad", vfd->model->name);
	input->phys = devm_kasprintf(dev, GFP_KERNEL, "%s/input0", dev_name(dev));
	if (!input->name || !input->phys)
		return -ENOMEM;

	input->id.bustype = vfd->bus->ops->input_type;
	input->open = vfd_keypad_open;
	input->close = vfd_keypad_close;
	input_set_drvdata(input, vfd);
	input_set_capability(input, EV_MSC, MSC_SCAN);
	__assign_bit(EV_REP, input->evbit, device_property_present(dev, "autorepeat"));

	ret = matrix_keypad_build_keymap(NULL, NULL, VFD_KEYPAD_SIDE, VFD_KEYPAD_SIDE, NULL, input);
	if (ret)
		return dev_err_probe(dev, ret, "linux,keymap must fit a 4x4 matrix\n");

	keypad->scan = true;
	ret = vfd_keypad_request_irq(vfd) ?: input_register_device(input);
	if (ret)
		return ret;

	scoped_guard(mutex, &keypad->lock)
		keypad->input = input;

	return devm_add_action_or_reset(dev, vfd_keypad_forget, keypad);
}
