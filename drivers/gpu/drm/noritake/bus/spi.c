// SPDX-License-Identifier: GPL-2.0-only
/* Noritake VFD modules on SPI. */

#include <linux/bitrev.h>
#include <linux/input.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include <drm/drm_mode.h>

#include "bus.h"

/* On a Raspberry Pi 5 a larger clock divider wraps around, which gives a clock of megahertz. */
#define VFD_SPI_MAX_DIVIDER	0xfffe

/*
 * The pause after each byte on a GU-7000's clocked serial interface, if the clock is fast. It is
 * assumed that the module needs as long to notice a byte as to raise MB, which is 20 us in the
 * GU140X32F-7003B datasheet, section 5.2.3. Noritake's own example code pauses too.
 */
#define VFD_SPI_GAP_NS		20000

/**
 * struct vfd_spi - one module on SPI
 * @bus: the bus, as the link sees it
 * @reverse: the module takes bit 0 first, and the driver must reverse the bits itself
 * @select_each: /CS must rise after each byte, so each byte is a message of its own
 * @keeps_rate: the last SPI transfer ran no faster than requested
 * @byte_ns: the time of a byte on the wire, which the pacer relies on
 * @gap_ns: the pause after each byte, or 0 if the module needs none at this clock
 * @tx: a buffer for one transfer
 * @rx: a buffer for one byte
 */
struct vfd_spi {
	struct vfd_bus bus;
	bool reverse;
	bool select_each;
	bool keeps_rate;
	u32 byte_ns;
	u32 gap_ns;
	u8 *tx;
	u8 *rx;
};

static struct vfd_spi *to_vfd_spi(struct vfd_bus *bus)
{
	return container_of(bus, struct vfd_spi, bus);
}

static u8 vfd_spi_order(const struct vfd_spi *vspi, u8 byte)
{
	return vspi->reverse ? bitrev8(byte) : byte;
}

static int vfd_spi_write(struct vfd_spi *vspi, const u8 *bytes, unsigned int count)
{
	struct spi_device *spi = to_spi_device(vspi->bus.dev);
	struct spi_transfer transfer = { .tx_buf = bytes, .len = count };
	int ret = spi_sync_transfer(spi, &transfer, 1);

	if (!ret)
		vspi->keeps_rate = transfer.effective_speed_hz <= spi->max_speed_hz;

	return ret;
}

/*
 * Returns true if a byte must be sent alone, with a pause after it. A controller that cannot go
 * as slowly as requested reports that only after a transfer. So the bytes are also spaced out
 * until the controller has shown that it keeps the rate.
 */
static bool vfd_spi_needs_pause(const struct vfd_spi *vspi, bool last)
{
	return vspi->gap_ns || (!last && !vspi->keeps_rate);
}

static int vfd_spi_send(struct vfd_bus *bus, const struct vfd_byte *bytes, unsigned int count)
{
	struct vfd_spi *vspi = to_vfd_spi(bus);
	unsigned int i;

	for (i = 0; i < count; i++)
		vspi->tx[i] = vfd_spi_order(vspi, bytes[i].value);

	for (i = 0; i < count; i++) {
		bool pause = vfd_spi_needs_pause(vspi, i + 1 == count);
		int ret;

		if (!pause && !vspi->select_each)
			return vfd_spi_write(vspi, &vspi->tx[i], count - i);

		ret = vfd_spi_write(vspi, &vspi->tx[i], 1);
		if (ret)
			return ret;
		if (pause)
			vfd_sleep_until(ktime_get_ns() + max(vspi->gap_ns, vspi->byte_ns));
	}

	return 0;
}

static int vfd_spi_fetch(struct vfd_bus *bus, const struct vfd_byte *dummy)
{
	struct vfd_spi *vspi = to_vfd_spi(bus);
	struct spi_device *spi = to_spi_device(bus->dev);
	struct spi_transfer transfer = { .tx_buf = vspi->tx, .len = 1 };

	/* If the controller cannot receive while it sends, this reads 0, as if SOUT were cut. */
	if (!(spi->controller->flags & (SPI_CONTROLLER_NO_RX | SPI_CONTROLLER_HALF_DUPLEX)) &&
	    !(spi->mode & (SPI_NO_RX | SPI_3WIRE)))
		transfer.rx_buf = vspi->rx;

	*vspi->tx = vfd_spi_order(vspi, dummy->value);

	return spi_sync_transfer(spi, &transfer, 1) ?: vfd_spi_order(vspi, *vspi->rx);
}

static int vfd_spi_pick_speed(struct vfd_bus *bus)
{
	struct spi_device *spi = to_spi_device(bus->dev);
	int hz = noritake_vfd_read_spi_hz(bus);

	if (hz < 0)
		return hz;

	spi->max_speed_hz = max3((u32)hz, spi->controller->min_speed_hz,
				 DIV_ROUND_UP(spi->controller->max_speed_hz, VFD_SPI_MAX_DIVIDER));
	if (spi->max_speed_hz != hz)
		dev_info(&spi->dev, "the controller cannot do %u Hz, so the clock is %u Hz\n", hz,
			 spi->max_speed_hz);

	return 0;
}

/* This reads the properties, because spi->mode still holds our choice from an earlier bind. */
static int vfd_spi_pick_mode(struct spi_device *spi, const struct vfd_model *model,
			     enum vfd_edge edge)
{
	bool cpol = device_property_present(&spi->dev, "spi-cpol");
	bool cpha = device_property_present(&spi->dev, "spi-cpha");

	if (cpol || cpha) {
		if (edge == (cpol == cpha ? VFD_EDGE_FALLING : VFD_EDGE_RISING))
			return dev_err_probe(&spi->dev, -EINVAL,
					     "noritake,clock-edge contradicts spi-cpol and spi-cpha\n");
		return 0;
	}

	if (vfd_model_has(model, VFD_HAS_CLOCKED_SERIAL))
		spi->mode |= SPI_MODE_3;

	/* A module set to the falling edge by its button is assumed to need a high idle clock. */
	if (edge == VFD_EDGE_FALLING ||
	    (edge == VFD_EDGE_UNSET && vfd_model_has(model, VFD_HAS_FALLING_EDGE)))
		spi->mode |= vfd_model_has(model, VFD_HAS_BUTTON) ? SPI_MODE_2 : SPI_MODE_1;

	return 0;
}

/*
 * A controller may raise the clock to a high idle level only at its first transfer. A module
 * with no chip select takes that edge for a bit, and only /RES undoes that. SPI1 and SPI2 of the
 * Raspberry Pi 4 and earlier add such an edge to every message, so they cannot be used.
 */
static int vfd_spi_check_idle_level(struct vfd_bus *bus, bool has_select)
{
	struct spi_device *spi = to_spi_device(bus->dev);

	bus->stray_edge = spi->mode & SPI_CPOL && !has_select;
	if (bus->stray_edge &&
	    of_device_is_compatible(spi->controller->dev.of_node, "brcm,bcm2835-aux-spi"))
		return dev_err_probe(&spi->dev, -EINVAL,
				     "with the clock idling high, this controller's stray edges would shift the %s's bits; use SPI0\n",
				     bus->model->name);
	if (bus->stray_edge && !device_property_present(bus->dev, "reset-gpios"))
		dev_warn(bus->dev, "no reset-gpios: the clock's first edge may shift every bit\n");

	return 0;
}

static int vfd_spi_setup(struct vfd_bus *bus, struct vfd_wiring *wiring, struct vfd_timing *timing)
{
	const struct vfd_model *model = bus->model;
	struct spi_device *spi = to_spi_device(bus->dev);
	bool lsb_first = wiring->lsb_first || device_property_present(bus->dev, "spi-lsb-first");
	bool jumpered = vfd_model_has(model, VFD_HAS_SPI_JUMPER) && !lsb_first;
	bool has_select = jumpered || !vfd_model_has(model, VFD_HAS_NO_CHIP_SELECT);
	struct vfd_spi *vspi = to_vfd_spi(bus);
	int ret;

	ret = vfd_spi_pick_speed(bus) ?: vfd_spi_pick_mode(spi, model, wiring->edge) ?:
	      vfd_spi_check_idle_level(bus, has_select);
	if (ret)
		return ret;

	/* Reverse the bits here: the SPI core refuses SPI_LSB_FIRST on many controllers. */
	lsb_first |= vfd_model_has(model, VFD_HAS_CLOCKED_SERIAL) && !jumpered;
	vspi->reverse = lsb_first && !(spi->mode & SPI_LSB_FIRST);

	/* The GU140X32F-7003B datasheet, section 5.2.4, shows /CS high between two bytes. */
	vspi->select_each = jumpered;

	spi->bits_per_word = 8;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(bus->dev, ret, "the SPI controller refuses mode %u\n",
				     (unsigned int)(spi->mode & SPI_MODE_X_MASK));

	snprintf(bus->settings, sizeof(bus->settings), "spi hz=%u mode=%u lsb_first=%d",
		 spi->max_speed_hz, (unsigned int)(spi->mode & SPI_MODE_X_MASK), lsb_first);

	timing->byte_ns = 8 * (NSEC_PER_SEC / spi->max_speed_hz);
	vspi->byte_ns = timing->byte_ns;
	/* It is assumed that a byte which lasts twice the pause leaves the module enough time. */
	if (vfd_model_has(model, VFD_HAS_CLOCKED_SERIAL) && timing->byte_ns < 2 * VFD_SPI_GAP_NS)
		vspi->gap_ns = VFD_SPI_GAP_NS;
	timing->max_transfer = min_t(size_t, timing->max_transfer, spi_max_transfer_size(spi));

	return 0;
}

static const struct vfd_bus_ops vfd_spi_ops = {
	.name = "SPI",
	.interface = VFD_IFACE_SPI,
	.capabilities = VFD_BUS_SERIAL | VFD_BUS_DUPLEX,
	.connector_type = DRM_MODE_CONNECTOR_SPI,
	.input_type = BUS_SPI,
	.setup = vfd_spi_setup,
	.send = vfd_spi_send,
	.fetch = vfd_spi_fetch,
};

static int vfd_spi_probe(struct spi_device *spi)
{
	struct vfd_spi *vspi = devm_kzalloc(&spi->dev, sizeof(*vspi), GFP_KERNEL);

	if (!vspi)
		return -ENOMEM;

	/* The buffers are allocated separately, so that they are safe for DMA. */
	vspi->tx = devm_kmalloc(&spi->dev, VFD_MAX_TRANSFER, GFP_KERNEL);
	vspi->rx = devm_kzalloc(&spi->dev, 1, GFP_KERNEL);
	if (!vspi->tx || !vspi->rx)
		return -ENOMEM;

	return noritake_vfd_probe(&vspi->bus, &spi->dev, &vfd_spi_ops);
}

MODULE_DEVICE_TABLE(of, vfd_of_match);

/* An SPI device's modalias is its compatible without the vendor, so autoloading needs these. */
#define VFD_MODEL(id, ...)	{ .name = id }
static const struct spi_device_id vfd_spi_ids[] = VFD_MODEL_TABLE;
MODULE_DEVICE_TABLE(spi, vfd_spi_ids);

static struct spi_driver vfd_spi_driver = {
	.driver = VFD_DRIVER,
	.id_table = vfd_spi_ids,
	.probe = vfd_spi_probe,
};
module_spi_driver(vfd_spi_driver);

MODULE_DESCRIPTION("Noritake Itron graphic VFD modules on SPI");
MODULE_LICENSE("GPL");
