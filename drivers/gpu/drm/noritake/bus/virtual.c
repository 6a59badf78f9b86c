// SPDX-License-Identifier: GPL-2.0-only
/*
 * A bus with no module, for "vfdctl virtual". It takes as long for each byte as SPI or a UART
 * would, and drops the byte. All layers above work as usual, so the panel has the real one's pace.
 *
 * Nothing answers a query, as on a wiring without a reply wire. The device comes from tty.c, which
 * also passes on the key codes that user space writes to the tty's other end.
 */

#include <linux/input.h>
#include <linux/property.h>

#include <drm/drm_mode.h>

#include "uart.h"
#include "virtual.h"

/**
 * struct vfd_virtual_spi - an imitation of SPI
 * @bus: the bus, as the link sees it
 * @byte_ns: the time of a byte on the wire
 */
struct vfd_virtual_spi {
	struct vfd_bus bus;
	u32 byte_ns;
};

static int vfd_virtual_spi_setup(struct vfd_bus *bus, struct vfd_wiring *wiring,
				 struct vfd_timing *timing)
{
	bool clocked = vfd_model_has(bus->model, VFD_HAS_CLOCKED_SERIAL);
	int hz = noritake_vfd_read_spi_hz(bus);

	if (hz < 0)
		return hz;

	timing->byte_ns = 8 * (NSEC_PER_SEC / hz);
	container_of(bus, struct vfd_virtual_spi, bus)->byte_ns = timing->byte_ns;

	/* A trace names the settings that a real module needs, so that it can be replayed. */
	snprintf(bus->settings, sizeof(bus->settings), "spi hz=%d mode=%d lsb_first=%d", hz,
		 clocked ? 3 : vfd_model_has(bus->model, VFD_HAS_FALLING_EDGE),
		 clocked && !vfd_model_has(bus->model, VFD_HAS_SPI_JUMPER));

	/* Key codes arrive without a query, which a real module can do only on its UART. */
	wiring->options.auto_send = true;
	bus->silent = true;

	return 0;
}

static int vfd_virtual_spi_send(struct vfd_bus *bus, const struct vfd_byte *bytes,
				unsigned int count)
{
	u64 byte_ns = container_of(bus, struct vfd_virtual_spi, bus)->byte_ns;

	vfd_sleep_until(ktime_get_ns() + count * byte_ns);

	return 0;
}

/* Every fetch reads 0, as if SOUT were not connected. */
static int vfd_virtual_spi_fetch(struct vfd_bus *bus, const struct vfd_byte *dummy)
{
	return vfd_virtual_spi_send(bus, dummy, 1);
}

static const struct vfd_bus_ops vfd_virtual_spi_ops = {
	.name = "SPI",
	.interface = VFD_IFACE_SPI,
	.capabilities = VFD_BUS_SERIAL | VFD_BUS_DUPLEX,
	.connector_type = DRM_MODE_CONNECTOR_SPI,
	.input_type = BUS_SPI,
	.setup = vfd_virtual_spi_setup,
	.send = vfd_virtual_spi_send,
	.fetch = vfd_virtual_spi_fetch,
};

static int vfd_virtual_uart_open(struct vfd_uart *uart, struct vfd_uart_format *format)
{
	uart->bus.silent = true;

	return 0;
}

static int vfd_virtual_uart_write(struct vfd_uart *uart, const u8 *bytes, unsigned int count)
{
	vfd_uart_taken(uart, count);

	return 0;
}

static int vfd_virtual_uart_get_tiocm(struct vfd_uart *uart)
{
	return -ENOTTY;
}

static const struct vfd_uart_ops vfd_virtual_uart_ops = {
	.open = vfd_virtual_uart_open,
	.write = vfd_virtual_uart_write,
	.get_tiocm = vfd_virtual_uart_get_tiocm,
};

int vfd_virtual_probe(struct device *dev)
{
	struct vfd_virtual_spi *spi;
	struct vfd_uart *uart;

	if (!device_property_match_string(dev, VFD_VIRTUAL_PROPERTY, "spi")) {
		spi = devm_kzalloc(dev, sizeof(*spi), GFP_KERNEL);
		return spi ? noritake_vfd_probe(&spi->bus, dev, &vfd_virtual_spi_ops) : -ENOMEM;
	}
	if (!device_property_match_string(dev, VFD_VIRTUAL_PROPERTY, "uart")) {
		uart = devm_kzalloc(dev, sizeof(*uart), GFP_KERNEL);
		return uart ? noritake_vfd_uart_probe(uart, dev, &vfd_virtual_uart_ops) : -ENOMEM;
	}

	return dev_err_probe(dev, -EINVAL, VFD_VIRTUAL_PROPERTY " must be \"spi\" or \"uart\"\n");
}
