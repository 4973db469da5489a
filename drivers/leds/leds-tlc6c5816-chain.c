// SPDX-License-Identifier: GPL-2.0-only
/* A chain on the wire: which chips it has, where each is in a frame, and how that is sent. */

#include <linux/property.h>
#include <linux/string.h>

#include "leds-tlc6c5816.h"

#define TLC6C5816_BITS		24
#define TLC6C5816_MAX_HZ	10000000
/* SER OUT settles some 55 ns after the clock falls (6.7), which is too late at 10 MHz. */
#define TLC6C5816_SER_OUT_HZ	5000000
#define TLC6C5816_LATCH_NS	200	/* 6.6 */

static const struct {
	const char *name;
	u8 outputs;
} tlc6c5816_parts[] = {
	{ "tlc6c5816", TLC6C5816_OUTPUTS },
	{ "tlc6c5912", 12 },
	{ "tlc6c598", 8 },
	{ "tpic6c596", 8 },
};

static unsigned int tlc6c5816_bits(const struct tlc6c5816_unit *chip)
{
	return tlc6c5816_is_plain(chip) ? chip->outputs : TLC6C5816_BITS;
}

/* The nearest chip's bits go last. Any padding goes first, and falls off the far end. */
static void tlc6c5816_pack(struct tlc6c5816 *tlc, const u32 *configs)
{
	u8 *byte = tlc->tx + tlc->len;
	unsigned int count = 0;
	u32 bits = 0;

	for (unsigned int i = 0; i < tlc->num_chips; i++) {
		bits |= configs[i] << count;
		for (count += tlc6c5816_bits(&tlc->chips[i]); count >= 8; count -= 8) {
			*--byte = bits;
			bits >>= 8;
		}
	}
	if (count)
		*--byte = bits;
}

/* The far chip answers first, and the padding comes back last. */
static void tlc6c5816_unpack(struct tlc6c5816 *tlc)
{
	const u8 *byte = tlc->rx;
	unsigned int count = 0;
	u32 bits = 0;

	for (int i = tlc->num_chips - 1; i >= 0; i--) {
		unsigned int width = tlc6c5816_bits(&tlc->chips[i]);

		for (; count < width; count += 8)
			bits = bits << 8 | *byte++;
		count -= width;
		tlc->chips[i].answer = bits >> count & (BIT(width) - 1);
	}
}

/*
 * Latch @configs, and get the status that the latch before had loaded. If @twice, both
 * latches are in this one message, so that no other device can clock that status away.
 */
int tlc6c5816_send(struct tlc6c5816 *tlc, const u32 *configs, bool twice)
{
	u32 max_hz = tlc->rx || tlc->num_chips > 1 ? TLC6C5816_SER_OUT_HZ : TLC6C5816_MAX_HZ;
	u32 hz = min_not_zero(tlc->spi->max_speed_hz, max_hz);
	/* One more, since a controller may raise the chip select a clock early */
	u16 latch_clocks = DIV_ROUND_UP(hz, NSEC_PER_SEC / TLC6C5816_LATCH_NS) + 1;
	/* Made afresh, since a controller leaves marks in a transfer that nothing clears. */
	const struct spi_transfer frame = {
		.tx_buf = tlc->tx,
		.len = tlc->len,
		.speed_hz = hz,
		.delay = { latch_clocks, SPI_DELAY_UNIT_SCK },
	};
	struct spi_transfer frames[] = { frame, frame };
	int ret;

	tlc6c5816_pack(tlc, configs);
	frames[0].cs_change = twice;
	frames[twice].rx_buf = tlc->rx;
	ret = spi_sync_transfer(tlc->spi, frames, 1 + twice);
	if (!ret && tlc->rx)
		tlc6c5816_unpack(tlc);
	return ret;
}

bool tlc6c5816_can_send_twice(const struct tlc6c5816 *tlc)
{
	return 2 * tlc->len <= spi_max_message_size(tlc->spi);
}

/* Not by the count of messages, which a controller with its own message loop leaves at 0 */
static u32 tlc6c5816_count_traffic(struct spi_statistics __percpu *statistics)
{
	u32 count = 0;
	int cpu;

	for_each_possible_cpu(cpu) {
		const struct spi_statistics *stats = per_cpu_ptr(statistics, cpu);

		count += u64_stats_read(&stats->spi_sync) + u64_stats_read(&stats->spi_async);
	}
	return count;
}

/* A number that changes whenever another device uses our controller. */
u32 tlc6c5816_count_others(const struct tlc6c5816 *tlc)
{
	return tlc6c5816_count_traffic(tlc->spi->controller->pcpu_statistics) -
	       tlc6c5816_count_traffic(tlc->spi->pcpu_statistics);
}

/* The SPI core uses a controller's memory operations only on a native chip select. */
static bool tlc6c5816_may_use_mem_ops(struct spi_controller *ctlr, struct fwnode_handle *node)
{
	u32 cs;

	if (fwnode_property_match_string(node, "compatible", "spidev") >= 0)
		return false;
	return fwnode_property_read_u32(node, "reg", &cs) || cs >= ctlr->num_chipselect ||
	       !ctlr->cs_gpiods || !ctlr->cs_gpiods[cs];
}

/*
 * Can traffic that is never counted reach our clock? Such is that on the parent bus of a
 * multiplexer, and the memory operations that a controller does for another device.
 */
bool tlc6c5816_has_unseen_others(const struct tlc6c5816 *tlc)
{
	struct spi_controller *ctlr = tlc->spi->controller;
	bool unseen = ctlr->dev.parent->bus == &spi_bus_type;
	struct fwnode_handle *child;

	device_for_each_child_node(&ctlr->dev, child)
		unseen |= ctlr->mem_ops && child != dev_fwnode(&tlc->spi->dev) &&
			  tlc6c5816_may_use_mem_ops(ctlr, child);
	return unseen;
}

/* Put the name of each chip into @names. Returns how many there are, or an error. */
static int tlc6c5816_read_parts(struct device *dev, const char **names)
{
	bool counted = device_property_present(dev, "#daisy-chained-devices");
	u32 count = 1;
	int listed;

	if (counted && (device_property_read_u32(dev, "#daisy-chained-devices", &count) || !count ||
			count > TLC6C5816_MAX_CHAIN))
		return ti_leds_refuse_node(dev, dev_fwnode(dev),
					   "#daisy-chained-devices must be 1 to %d",
					   TLC6C5816_MAX_CHAIN);

	if (!device_property_present(dev, "ti,chain-parts")) {
		for (unsigned int i = 0; i < count; i++)
			names[i] = tlc6c5816_parts[0].name;
		return count;
	}

	listed = device_property_string_array_count(dev, "ti,chain-parts");
	if (listed < 1 || listed > TLC6C5816_MAX_CHAIN ||
	    device_property_read_string_array(dev, "ti,chain-parts", names, listed) != listed)
		return ti_leds_refuse_node(dev, dev_fwnode(dev),
					   "ti,chain-parts must list 1 to %d names",
					   TLC6C5816_MAX_CHAIN);
	if (counted && listed != count)
		return ti_leds_refuse_node(dev, dev_fwnode(dev),
					   "#daisy-chained-devices is %u, but ti,chain-parts lists %d",
					   count, listed);
	return listed;
}

static u8 tlc6c5816_outputs_of(const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(tlc6c5816_parts); i++)
		if (!strcmp(name, tlc6c5816_parts[i].name))
			return tlc6c5816_parts[i].outputs;
	return 0;
}

/* Number the outputs, and find the length of a frame. */
static int tlc6c5816_place_chips(struct tlc6c5816 *tlc, const char * const *names)
{
	struct device *dev = &tlc->spi->dev;
	unsigned int outputs = 0, bits = 0;

	for (unsigned int i = 0; i < tlc->num_chips; i++) {
		struct tlc6c5816_unit *chip = &tlc->chips[i];

		chip->first = outputs;
		chip->outputs = tlc6c5816_outputs_of(names[i]);
		if (!chip->outputs)
			return ti_leds_refuse_node(dev, dev_fwnode(dev),
						   "ti,chain-parts: \"%.20s\" is not tlc6c5816, tlc6c5912, tlc6c598 or tpic6c596",
						   names[i]);
		outputs += chip->outputs;
		bits += tlc6c5816_bits(chip);
	}
	if (match_string(names, tlc->num_chips, tlc6c5816_parts[0].name) < 0)
		return ti_leds_refuse_node(dev, dev_fwnode(dev),
					   "ti,chain-parts has no tlc6c5816");

	tlc->len = DIV_ROUND_UP(bits, 8);
	return 0;
}

/* Allocate the chain that the tree describes. */
struct tlc6c5816 *tlc6c5816_read_chain(struct spi_device *spi)
{
	const char *names[TLC6C5816_MAX_CHAIN];
	struct tlc6c5816 *tlc;
	int count, ret;

	count = tlc6c5816_read_parts(&spi->dev, names);
	if (count < 0)
		return ERR_PTR(count);

	tlc = devm_kzalloc(&spi->dev, struct_size(tlc, chips, count), GFP_KERNEL);
	if (!tlc)
		return ERR_PTR(-ENOMEM);

	tlc->spi = spi;
	tlc->num_chips = count;
	ret = tlc6c5816_place_chips(tlc, names);
	return ret ? ERR_PTR(ret) : tlc;
}

int tlc6c5816_init_spi(struct tlc6c5816 *tlc)
{
	unsigned int len = tlc->len;
	struct spi_device *spi = tlc->spi;
	struct device *dev = &spi->dev;

	if (spi->mode & (SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST))
		return ti_leds_refuse(&tlc->leds, dev_fwnode(dev),
				      "the chip takes SPI mode 0, most significant bit first");
	if (len > spi_max_transfer_size(spi))
		return ti_leds_refuse(&tlc->leds, dev_fwnode(dev),
				      "the SPI controller cannot send %u bytes at once", len);

	/* Allocations of their own, which share no cache line, so that they suit DMA. */
	tlc->tx = devm_kzalloc(dev, len, GFP_KERNEL);
	if (!tlc->tx)
		return -ENOMEM;
	if (!(spi->mode & (SPI_NO_RX | SPI_3WIRE)) &&
	    !(spi->controller->flags & (SPI_CONTROLLER_NO_RX | SPI_CONTROLLER_HALF_DUPLEX))) {
		tlc->rx = devm_kzalloc(dev, len, GFP_KERNEL);
		if (!tlc->rx)
			return -ENOMEM;
	}
	return 0;
}
