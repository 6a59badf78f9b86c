// SPDX-License-Identifier: GPL-2.0-only
/* PA0-7 of a K610, or the 7806A's serial connector, as a gpiochip. */

#include "../device.h"
#include "../compat/compat.h"

/* Sends what the encoder holds with a request for the port, and returns the levels. */
int vfd_port_read(struct vfd_device *vfd)
{
	vfd->model->firmware->protocol->port->ask(&vfd->worker.encoder);

	return vfd_worker_ask(vfd, VFD_ASKED_PORT, 0);
}

/* A set bit gives an input its pull-up. */
static void vfd_gpio_encode_levels(struct vfd_device *vfd)
{
	vfd->model->firmware->protocol->port->write(&vfd->worker.encoder,
					  vfd->gpio.levels | vfd->gpio.inputs);
}

/*
 * Encodes what a reset of the module would have lost. Setting the @direction
 * pulls every output low for a moment, and on a K610 it is never lost.
 */
void vfd_gpio_restore(struct vfd_device *vfd, bool direction)
{
	const struct vfd_port_ops *port = vfd->model->firmware->protocol->port;

	if (!vfd->gpio.known)
		return;

	if (direction && !port->direction_in_eeprom)
		port->direction(&vfd->worker.encoder, vfd->gpio.inputs);
	vfd_gpio_encode_levels(vfd);
}

/* Makes the lines in @turn inputs or outputs, and gives the outputs in @mask their @levels. */
static int vfd_gpio_change(struct gpio_chip *chip, u8 turn, bool input, u8 mask, u8 levels)
{
	struct vfd_device *vfd = gpiochip_get_data(chip);
	struct vfd_gpio *gpio = &vfd->gpio;
	int ret = vfd_worker_borrow(vfd);
	u8 inputs;

	if (ret)
		return ret;

	inputs = input ? gpio->inputs | turn : gpio->inputs & ~turn;
	if (inputs != gpio->inputs || !gpio->known)
		vfd->model->firmware->protocol->port->direction(&vfd->worker.encoder, inputs);

	WRITE_ONCE(gpio->inputs, inputs);
	gpio->levels = (gpio->levels & ~mask) | (levels & mask);
	vfd_gpio_encode_levels(vfd);

	ret = vfd_worker_send(vfd);
	gpio->known = !ret;
	vfd_link_settle(vfd->link);

	return vfd_worker_give_back(vfd, ret);
}

static int vfd_gpio_direction_input(struct gpio_chip *chip, unsigned int line)
{
	return vfd_gpio_change(chip, BIT(line), true, 0, 0);
}

static int vfd_gpio_direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	return vfd_gpio_change(chip, BIT(line), false, BIT(line), value ? BIT(line) : 0);
}

static int vfd_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct vfd_device *vfd = gpiochip_get_data(chip);

	return READ_ONCE(vfd->gpio.inputs) & BIT(line) ? GPIO_LINE_DIRECTION_IN :
							 GPIO_LINE_DIRECTION_OUT;
}

static vfd_gpio_set_result vfd_gpio_set_multiple(struct gpio_chip *chip, unsigned long *mask,
						 unsigned long *bits)
{
	return (vfd_gpio_set_result)vfd_gpio_change(chip, 0, false, *mask, *bits);
}

static vfd_gpio_set_result vfd_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (vfd_gpio_set_result)vfd_gpio_change(chip, 0, false, BIT(line),
						    value ? BIT(line) : 0);
}

static int vfd_gpio_get_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	struct vfd_device *vfd = gpiochip_get_data(chip);
	int levels = vfd_worker_borrow(vfd);

	if (levels)
		return levels;

	if (!(*mask & vfd->gpio.inputs)) {
		levels = vfd->gpio.levels;
	} else if (vfd_link_is_answering(vfd->link)) {
		levels = vfd_port_read(vfd);
	} else {
		vfd_worker_give_back(vfd, 0);
		vfd_link_warn(vfd->link, "cannot read the port: nothing comes back from the module\n");
		return -EIO;
	}

	*bits = (*bits & ~*mask) | (levels & *mask);

	return vfd_worker_give_back(vfd, min(levels, 0));
}

static int vfd_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	unsigned long mask = BIT(line), bits = 0;

	return vfd_gpio_get_multiple(chip, &mask, &bits) ?: !!bits;
}

int vfd_gpio_init(struct vfd_device *vfd)
{
	const struct vfd_port_ops *port = vfd->model->firmware->protocol->port;
	struct device *dev = vfd->drm.dev;
	struct vfd_gpio *gpio = &vfd->gpio;
	int ret;

	if (!vfd->config.gpio)
		return 0;

	scoped_guard(mutex, &vfd->worker.wire) {
		gpio->known = vfd->config.port_known;
		gpio->inputs = vfd->config.port_inputs;
	}
	gpio->chip = (struct gpio_chip){
		.label = dev_name(dev),
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = port->lines,
		.can_sleep = true,
		.get_direction = vfd_gpio_get_direction,
		.direction_input = vfd_gpio_direction_input,
		.direction_output = vfd_gpio_direction_output,
		.get = vfd_gpio_get,
		.get_multiple = vfd_gpio_get_multiple,
		.set = vfd_gpio_set,
		.set_multiple = vfd_gpio_set_multiple,
	};

	ret = devm_gpiochip_add_data(dev, &gpio->chip, vfd);

	return ret ? dev_err_probe(dev, ret, "cannot add the gpio-controller\n") : 0;
}
