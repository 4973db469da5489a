// SPDX-License-Identifier: GPL-2.0-only
/*
 * A simulated SPI controller. It clocks bit by bit, and takes the wire's time.
 *
 * It has the faults of real ones. A transfer that fails half way is marked in its error
 * field, as by spi-pl022, and a native chip select rises when the FIFO runs dry, as on spi-dw.
 * The property ti-leds,sim-max-message limits a message's bytes, and ti-leds,sim-mem-ops
 * makes it claim memory operations of its own.
 */

#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/random.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

#include "sim.h"

#define SIM_SPI_MAX_HZ		125000000
#define SIM_SPI_CHIP_SELECTS	3

/* The limits of the one SPI chip that there is a model of */
#define SIM_SPI_CHIP_MAX_HZ	10000000
#define SIM_SPI_SER_OUT_MAX_HZ	5000000
#define SIM_SPI_LATCH_NS	200

static bool sim_spi_suits_dma(const void *buf)
{
	return !buf || (virt_addr_valid(buf) && !object_is_on_stack(buf) &&
			IS_ALIGNED((unsigned long)buf, dma_get_cache_alignment()));
}

static bool sim_spi_ends_frame(struct spi_message *msg, struct spi_transfer *xfer)
{
	return list_is_last(&xfer->transfer_list, &msg->transfers) != xfer->cs_change;
}

static void sim_spi_check(struct sim_chip *chip, struct spi_message *msg, struct spi_transfer *xfer)
{
	bool ser_out = xfer->rx_buf || chip->units > 1;

	if (msg->spi->mode & (SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST) || xfer->bits_per_word != 8)
		sim_violation(chip, "not mode 0 with whole bytes, high bit first");
	if (xfer->speed_hz > (ser_out ? SIM_SPI_SER_OUT_MAX_HZ : SIM_SPI_CHIP_MAX_HZ))
		sim_violation(chip, "a clock of %u Hz", xfer->speed_hz);
	/* The Pi 4's controller calls a transfer done before its last clock has fallen. */
	if (sim_spi_ends_frame(msg, xfer) &&
	    spi_delay_to_ns(&xfer->delay, xfer) < SIM_SPI_LATCH_NS + NSEC_PER_SEC / xfer->speed_hz)
		sim_violation(chip, "a latch too soon after the last clock");
	if (!sim_spi_suits_dma(xfer->tx_buf) || !sim_spi_suits_dma(xfer->rx_buf))
		sim_violation(chip, "a buffer that does not suit DMA");
}

static bool sim_spi_mosi(const struct spi_transfer *xfer, unsigned int bit)
{
	const u8 *tx = xfer->tx_buf;

	return tx && tx[bit / 8] & 0x80 >> bit % 8;
}

static bool sim_spi_miso(bool bit)
{
	if (sim_knobs.miso == SIM_MISO_NOISE)
		return get_random_u32() & 1;
	return sim_knobs.miso == SIM_MISO_WIRED ? bit : sim_knobs.miso == SIM_MISO_HIGH;
}

static void sim_spi_latch(struct sim_chip *chip, unsigned int bits, bool damaged)
{
	if (chip->running && !chip->hung)
		chip->model->latch(chip, bits, damaged);
	sim_run(chip, chip->now);
}

/* Clock the first @bits of @xfer through @chip. A native chip select rises after @dry of them. */
static void sim_spi_shift(struct sim_chip *chip, struct spi_transfer *xfer, unsigned int bits,
			  unsigned int dry)
{
	u8 *rx = xfer->rx_buf;

	for (unsigned int i = 0; i < bits; i++) {
		bool bit = sim_spi_mosi(xfer, i) ^ (bits - i == sim_knobs.flip);

		if (dry && i == dry)
			sim_spi_latch(chip, i, true);
		bit = sim_spi_miso(chip->running && !chip->hung && chip->model->shift(chip, bit));
		if (rx)
			rx[i / 8] = rx[i / 8] << 1 | bit;
	}
	chip->stats.clocks += bits;
}

/* Send @xfer to @chip, which has had @selected bits since its chip select fell. */
static int sim_spi_send(struct sim_chip *chip, struct spi_message *msg, struct spi_transfer *xfer,
			unsigned int *selected)
{
	unsigned int dry = msg->spi->controller->cs_gpiods ? 0 : 8 * sim_knobs.dry_after;
	bool cut = false;

	sim_run(chip, ktime_get_boottime());
	if (!*selected) {
		chip->stats.transfers++;
		if (sim_transfer_fails(&cut) && !cut)
			return -EIO;
	}
	if (cut)
		xfer->error |= SPI_TRANS_FAIL_IO;

	sim_spi_check(chip, msg, xfer);
	sim_spi_shift(chip, xfer, xfer->len * (cut ? 4 : 8), dry);
	*selected += xfer->len * (cut ? 4 : 8);
	if (cut || sim_spi_ends_frame(msg, xfer)) {
		sim_spi_latch(chip, *selected, cut || dry || sim_knobs.flip);
		*selected = 0;
		sim_knobs.flip = 0;
		sim_knobs.dry_after = 0;
	}
	/* As the core does, which never clears the field */
	return xfer->error & SPI_TRANS_FAIL_IO ? -EIO : 0;
}

/* A shift register takes every clock, whichever device is selected. */
static void sim_spi_pass_through(struct spi_controller *ctlr, const struct sim_chip *selected,
				 const struct spi_transfer *xfer)
{
	struct sim_chip *chip;

	list_for_each_entry(chip, &sim_chips, list)
		if (chip != selected && chip->bus == ctlr->dev.parent && chip->running)
			for (unsigned int i = 0; i < 8 * xfer->len; i++)
				chip->model->shift(chip, sim_spi_mosi(xfer, i));
}

static size_t sim_spi_max_message_size(struct spi_device *spi)
{
	u32 bytes = U32_MAX;

	of_property_read_u32(spi->controller->dev.of_node, "ti-leds,sim-max-message", &bytes);
	return bytes;
}

static int sim_spi_transfer_one_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	int ret = msg->frame_length > sim_spi_max_message_size(msg->spi) ? -EMSGSIZE : 0;
	struct spi_transfer *xfer;
	unsigned int selected = 0;

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		u32 us = DIV_ROUND_UP_ULL(8ULL * xfer->len * USEC_PER_SEC, xfer->speed_hz);
		struct sim_chip *chip;

		if (ret)
			break;
		xfer->effective_speed_hz = xfer->speed_hz;
		usleep_range(us, us + 1);

		mutex_lock(&sim_lock);
		chip = sim_lookup(dev_name(&msg->spi->dev));
		sim_spi_pass_through(ctlr, chip, xfer);
		ret = chip ? sim_spi_send(chip, msg, xfer, &selected) : 0;
		mutex_unlock(&sim_lock);
	}

	msg->status = ret;
	msg->actual_length = ret ? 0 : msg->frame_length;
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

static int sim_spi_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return -EOPNOTSUPP;
}

static const struct spi_controller_mem_ops sim_spi_mem_ops = { .exec_op = sim_spi_exec_op };

int sim_spi_add_controller(struct device *dev)
{
	struct spi_controller *ctlr = __devm_spi_alloc_controller(dev, 0, false);

	if (!ctlr)
		return -ENOMEM;

	ctlr->dev.of_node = dev->of_node;
	if (of_property_read_bool(dev->of_node, "ti-leds,sim-mem-ops"))
		ctlr->mem_ops = &sim_spi_mem_ops;
	ctlr->num_chipselect = SIM_SPI_CHIP_SELECTS;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST | SPI_CS_HIGH;
	ctlr->max_speed_hz = SIM_SPI_MAX_HZ;
	ctlr->use_gpio_descriptors = true;
	ctlr->max_message_size = sim_spi_max_message_size;
	ctlr->transfer_one_message = sim_spi_transfer_one_message;
	return devm_spi_register_controller(dev, ctlr);
}

static int sim_spi_probe(struct platform_device *pdev)
{
	return sim_spi_add_controller(&pdev->dev);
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
