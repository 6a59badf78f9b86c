// SPDX-License-Identifier: GPL-2.0-only
/* An SPI controller with the limits of a Raspberry Pi's: MSB first, and no delay between words. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "compat.h"
#include "drivers.h"
#include "module.h"
#include "transfer.h"

#define CHIP_SELECTS	16
/* The range of the clock is assumed, to resemble a Raspberry Pi's. */
#define MIN_HZ		4000
#define MAX_HZ		125000000

struct host {
	struct vfd_emu_module *module[CHIP_SELECTS];
	int modules;
	u32 slowest_hz;
	bool wraps;
};

struct exchange {
	struct vfd_emu_transfer transfer;
	struct spi_transfer *xfer;
	unsigned int mode, chip_select, hz;
};

static void exchange_byte(struct vfd_emu_transfer *t, u64 start, u64 end)
{
	struct exchange *x = container_of(t, struct exchange, transfer);
	const u8 *tx = x->xfer->tx_buf;
	u8 *rx = x->xfer->rx_buf;
	u8 out = tx ? tx[t->done] : 0, in = 0;
	unsigned int i;

	for (i = 0; i < t->modules; i++) {
		struct vfd_emu_module *m = t->module[i];
		u8 reply = emu_spi(&m->fw, out, x->mode, x->hz, start, end);

		if (m->chip_select == x->chip_select)
			in = reply;
	}
	if (rx)
		rx[t->done] = in;
}

static u32 true_rate(const struct host *host, u32 asked)
{
	u16 divider = DIV_ROUND_UP(MAX_HZ, asked);

	return host->wraps ? MAX_HZ / max_t(u16, divider, 1) : max(asked, host->slowest_hz);
}

static int host_transfer(struct spi_controller *ctlr, struct spi_device *spi,
			 struct spi_transfer *xfer)
{
	struct host *host = spi_controller_get_devdata(ctlr);
	struct vfd_emu_module *listeners[CHIP_SELECTS];
	u32 hz = true_rate(host, xfer->speed_hz);
	struct exchange x = {
		.transfer = {
			.module = listeners,
			.start = ktime_get_ns(),
			.byte_ns = DIV_ROUND_UP_ULL(8ULL * NSEC_PER_SEC, hz),
			.len = xfer->len,
			.exchange = exchange_byte,
		},
		.xfer = xfer,
		.mode = spi->mode & SPI_MODE_X_MASK,
		.chip_select = vfd_emu_chip_select(spi),
		.hz = hz,
	};
	bool failed = false;
	unsigned long flags;
	int i;

	spin_lock_irqsave(&vfd_emu_lock, flags);
	for (i = 0; i < host->modules; i++) {
		struct vfd_emu_module *m = host->module[i];

		if (m->chip_select == x.chip_select)
			failed |= emu_bus_error(&m->fw);
		/* A module without /SS also receives the bytes for the other chip selects. */
		if (m->chip_select == x.chip_select || !emu_settings(&m->fw)->ss)
			listeners[x.transfer.modules++] = m;
	}
	spin_unlock_irqrestore(&vfd_emu_lock, flags);
	if (failed)
		return -EIO;

	xfer->effective_speed_hz = hz;
	vfd_emu_run_transfer(&x.transfer);
	return 0;
}

/* Either edge of /SS restarts a module's count of bits. */
static void host_set_cs(struct spi_device *spi, bool level)
{
	struct host *host = spi_controller_get_devdata(spi->controller);
	unsigned long flags;
	int i;

	spin_lock_irqsave(&vfd_emu_lock, flags);
	for (i = 0; i < host->modules; i++)
		if (host->module[i]->chip_select == vfd_emu_chip_select(spi))
			emu_spi_deselect(&host->module[i]->fw);
	spin_unlock_irqrestore(&vfd_emu_lock, flags);
}

static int host_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *ctlr;
	struct host *host;

	ctlr = __devm_spi_alloc_controller(dev, sizeof(*host), false);
	if (!ctlr)
		return -ENOMEM;
	host = spi_controller_get_devdata(ctlr);
	host->modules = vfd_emu_find_on_bus(dev, EMU_SPI, host->module, CHIP_SELECTS);
	if (host->modules < 0)
		return host->modules;

	of_property_read_u32(dev->of_node, "vfd-emu,slowest-hz", &host->slowest_hz);
	host->wraps = of_property_read_bool(dev->of_node, "vfd-emu,divider-wraps");

	platform_set_drvdata(pdev, ctlr);
	ctlr->dev.of_node = dev->of_node;
	ctlr->bus_num = -1;
	ctlr->num_chipselect = CHIP_SELECTS;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->min_speed_hz = host->slowest_hz || host->wraps ? 0 : MIN_HZ;
	ctlr->max_speed_hz = MAX_HZ;
	ctlr->transfer_one = host_transfer;
	ctlr->set_cs = host_set_cs;
	return devm_spi_register_controller(dev, ctlr);
}

static const struct of_device_id spi_ids[] = {
	{ .compatible = "vfd-emu,spi" },
	{ }
};
MODULE_DEVICE_TABLE(of, spi_ids);

struct platform_driver vfd_emu_spi_driver = {
	.probe = host_probe,
	.driver = {
		.name = "vfd-emu-spi",
		.of_match_table = spi_ids,
	},
};
