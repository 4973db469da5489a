// SPDX-License-Identifier: GPL-2.0-only
/* A simulated SPI controller. It clocks bit by bit, and takes the wire's time. */

#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/random.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "sim.h"

#define SIM_SPI_MAX_HZ		125000000
#define SIM_SPI_CHIP_SELECTS	3

/* The limits of the one SPI chip that there is a model of */
#define SIM_SPI_CHIP_MAX_HZ	10000000
#define SIM_SPI_LATCH_NS	200

static bool sim_spi_suits_dma(const void *buf)
{
	return !buf || (virt_addr_valid(buf) && !object_is_on_stack(buf) &&
			IS_ALIGNED((unsigned long)buf, dma_get_cache_alignment()));
}

static void sim_spi_check(struct sim_chip *chip, struct spi_message *msg, struct spi_transfer *xfer)
{
	bool last = list_is_last(&xfer->transfer_list, &msg->transfers);

	if (msg->spi->mode & (SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST) || xfer->bits_per_word != 8)
		sim_violation(chip, "not mode 0 with whole bytes, high bit first");
	if (xfer->speed_hz > SIM_SPI_CHIP_MAX_HZ)
		sim_violation(chip, "a clock of %u Hz", xfer->speed_hz);
	if (last && spi_delay_to_ns(&xfer->delay, xfer) < SIM_SPI_LATCH_NS)
		sim_violation(chip, "a latch too soon after the last clock");
	if (!sim_spi_suits_dma(xfer->tx_buf) || !sim_spi_suits_dma(xfer->rx_buf))
		sim_violation(chip, "a buffer that does not suit DMA");
}

static bool sim_spi_miso(bool bit)
{
	if (sim_knobs.miso == SIM_MISO_NOISE)
		return get_random_u32() & 1;
	return sim_knobs.miso == SIM_MISO_WIRED ? bit : sim_knobs.miso == SIM_MISO_HIGH;
}

/* Clock the first @bits of @xfer through @chip. */
static void sim_spi_shift(struct sim_chip *chip, struct spi_transfer *xfer, unsigned int bits)
{
	const u8 *tx = xfer->tx_buf;
	u8 *rx = xfer->rx_buf;

	for (unsigned int i = 0; i < bits; i++) {
		bool bit = tx && tx[i / 8] & 0x80 >> i % 8;

		bit ^= bits - i == sim_knobs.flip;
		bit = sim_spi_miso(chip->running && chip->model->shift(chip, bit));
		if (rx)
			rx[i / 8] = rx[i / 8] << 1 | bit;
	}
	chip->stats.clocks += bits;
}

static int sim_spi_frame(struct sim_chip *chip, struct spi_message *msg)
{
	struct spi_transfer *xfer;
	unsigned int total = 0;
	bool cut, fails;

	sim_run(chip, ktime_get_boottime());
	chip->stats.transfers++;
	fails = sim_transfer_fails(&cut);
	if (fails && !cut)
		return -EIO;

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		unsigned int bits = xfer->len * (cut ? 4 : 8);

		sim_spi_check(chip, msg, xfer);
		sim_spi_shift(chip, xfer, bits);
		total += bits;
	}
	if (chip->running)
		chip->model->latch(chip, total, cut || sim_knobs.flip);
	sim_knobs.flip = 0;
	sim_run(chip, chip->now);
	return fails ? -EIO : 0;
}

static int sim_spi_transfer_one_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	struct spi_transfer *xfer;
	struct sim_chip *chip;
	unsigned long us = 0;

	list_for_each_entry(xfer, &msg->transfers, transfer_list)
		us += DIV_ROUND_UP_ULL(8ULL * xfer->len * USEC_PER_SEC, xfer->speed_hz);
	usleep_range(us, us + 1);

	mutex_lock(&sim_lock);
	chip = sim_lookup(dev_name(&msg->spi->dev));
	msg->status = chip ? sim_spi_frame(chip, msg) : 0;
	mutex_unlock(&sim_lock);

	msg->actual_length = msg->status ? 0 : msg->frame_length;
	spi_finalize_current_message(ctlr);
	return 0;
}

static int sim_spi_notify(struct notifier_block *block, unsigned long action, void *dev)
{
	struct spi_device *spi = to_spi_device((struct device *)dev);

	if (action == BUS_NOTIFY_ADD_DEVICE &&
	    spi->controller->transfer_one_message == sim_spi_transfer_one_message)
		sim_plug(dev, spi->modalias, 0);
	return NOTIFY_OK;
}

struct notifier_block sim_spi_notifier = { .notifier_call = sim_spi_notify };

static int sim_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *ctlr = __devm_spi_alloc_controller(&pdev->dev, 0, false);

	if (!ctlr)
		return -ENOMEM;

	ctlr->dev.of_node = pdev->dev.of_node;
	ctlr->num_chipselect = SIM_SPI_CHIP_SELECTS;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST | SPI_CS_HIGH;
	ctlr->max_speed_hz = SIM_SPI_MAX_HZ;
	ctlr->transfer_one_message = sim_spi_transfer_one_message;
	return devm_spi_register_controller(&pdev->dev, ctlr);
}

static void sim_spi_shutdown(struct platform_device *pdev)
{
	sim_bus_shutdown(&pdev->dev);
}

static const struct of_device_id sim_spi_of_match[] = {
	{ .compatible = "ti-leds,sim-spi" },
	{ }
};

struct platform_driver sim_spi_driver = {
	.driver = {
		.name = "sim-spi",
		.of_match_table = sim_spi_of_match,
		.pm = &sim_bus_pm_ops,
	},
	.probe = sim_spi_probe,
	.shutdown = sim_spi_shutdown,
};
