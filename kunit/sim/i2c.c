// SPDX-License-Identifier: GPL-2.0-only
/* A simulated I2C controller. A transfer takes the time that it would on the wire. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/property.h>

#include "sim.h"

#define SIM_BYTE_CLOCKS		9
#define SIM_SHORT_MESSAGE	4

/**
 * struct sim_i2c - a bus
 * @adapter: what the kernel sees
 * @clock_ns: one clock
 * @at: how far the current transfer has got
 * @budget: bytes that it may still pass before it is cut off
 * @clocks: its clocks so far
 */
struct sim_i2c {
	struct i2c_adapter adapter;
	u32 clock_ns;
	ktime_t at;
	unsigned int budget;
	unsigned int clocks;
};

static void sim_i2c_clock(struct sim_i2c *i2c, unsigned int clocks)
{
	i2c->clocks += clocks;
	i2c->at = ktime_add_ns(i2c->at, (u64)clocks * i2c->clock_ns);
}

/* Pass byte @i of @msg, or its address for -1, to every chip. Returns the acknowledge. */
static bool sim_i2c_byte(struct sim_i2c *i2c, struct i2c_msg *msg, int i)
{
	bool read = msg->flags & I2C_M_RD, ack = false;
	struct sim_chip *chip;

	sim_i2c_clock(i2c, SIM_BYTE_CLOCKS);
	if (!i2c->budget--)
		return false;
	if (read && i >= 0)
		msg->buf[i] = 0xff;

	list_for_each_entry(chip, &sim_chips, list) {
		if (chip->bus != i2c->adapter.dev.parent || !chip->running || chip->hung ||
		    i2c->at < chip->ramp_end || (i >= 0 && !chip->selected))
			continue;
		if (!sim_is_connected(&chip->branch))
			continue;

		sim_run(chip, i2c->at);
		if (i < 0)
			chip->selected = chip->model->start(chip, msg->addr, read);
		else if (read)
			msg->buf[i] &= chip->model->read(chip);
		else
			chip->selected = chip->model->write(chip, msg->buf[i]);
		sim_run(chip, i2c->at);
		ack |= chip->selected;
	}
	return sim_mux_byte(i2c->adapter.dev.parent, msg, i) || ack;
}

static bool sim_i2c_is_second_write(const struct i2c_msg *msgs, int m)
{
	return m && !((msgs[m - 1].flags | msgs[m].flags) & I2C_M_RD);
}

static int sim_i2c_messages(struct sim_i2c *i2c, struct i2c_msg *msgs, int count)
{
	for (int m = 0; m < count; m++) {
		bool starts = sim_knobs.adapter != SIM_NO_RESTART ||
			      !sim_i2c_is_second_write(msgs, m);

		sim_i2c_clock(i2c, starts);
		for (int i = -starts; i < msgs[m].len; i++)
			if (!sim_i2c_byte(i2c, &msgs[m], i))
				return i < 0 ? -ENXIO : -EIO;
	}
	return 0;
}

static void sim_i2c_stop(struct sim_i2c *i2c, const struct i2c_msg *last)
{
	struct sim_chip *chip;

	sim_i2c_clock(i2c, 1);
	list_for_each_entry(chip, &sim_chips, list) {
		if (chip->bus != i2c->adapter.dev.parent || !sim_is_connected(&chip->branch))
			continue;

		if (chip->address == last->addr) {
			chip->stats.transfers++;
			chip->stats.clocks += i2c->clocks;
			chip->stats.reads += !!(last->flags & I2C_M_RD);
		}
		if (chip->running && chip->model->stop) {
			sim_run(chip, i2c->at);
			chip->model->stop(chip);
			sim_run(chip, i2c->at);
		}
	}
	sim_mux_stop();
}

/* The bytes are handed over afterwards, each with the time at which it passed. */
static int sim_i2c_run(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_i2c *i2c = container_of(adapter, struct sim_i2c, adapter);
	unsigned int bytes = 0, us;
	bool cut;
	int ret;

	for (int m = 0; m < count; m++)
		bytes += 1 + msgs[m].len;
	us = DIV_ROUND_UP((bytes * SIM_BYTE_CLOCKS + count + 1) * i2c->clock_ns, NSEC_PER_USEC);

	i2c->at = ktime_get_boottime();
	i2c->clocks = 0;
	if (irqs_disabled()) {
		udelay(us);
		if (!mutex_trylock(&sim_lock))
			return -EAGAIN;
	} else {
		usleep_range(us, us + 1);
		mutex_lock(&sim_lock);
	}

	i2c->budget = bytes;
	if (sim_transfer_fails(&cut))
		i2c->budget = cut ? min(bytes / 2 + 1, bytes - 1) : 0;
	ret = sim_i2c_messages(i2c, msgs, count);
	sim_i2c_stop(i2c, &msgs[count - 1]);
	mutex_unlock(&sim_lock);
	return ret;
}

static bool sim_i2c_is_smbus(void)
{
	return sim_knobs.adapter == SIM_SMBUS_BYTES || sim_knobs.adapter == SIM_SMBUS_BLOCKS;
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int ret;

	if (sim_i2c_is_smbus()) {
		pr_err("sim: VIOLATION: a transfer that this SMBus adapter does not offer\n");
		return -EOPNOTSUPP;
	}
	for (int m = 1; m < count; m++) {
		if (!sim_i2c_is_second_write(msgs, m))
			continue;
		if (sim_knobs.adapter == SIM_ONE_MESSAGE)
			return -EOPNOTSUPP;
		if (sim_knobs.adapter == SIM_INVALID_PAIR)
			return -EINVAL;
		if (sim_knobs.adapter == SIM_FAILED_PAIR)
			return sim_i2c_run(adapter, msgs, m) ?: -EIO;
	}

	ret = sim_i2c_run(adapter, msgs, count);
	return ret && sim_knobs.cut == 2 ? count - 1 : ret ?: count;
}

/* -EOPNOTSUPP makes the I2C core try sim_i2c_xfer() instead. */
static int sim_i2c_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			      char read_write, u8 command, int size, union i2c_smbus_data *data)
{
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg msgs[] = {
		{ .addr = address, .len = 1, .buf = bytes },
		{ .addr = address, .len = 1, .flags = I2C_M_RD },
	};

	if (!sim_i2c_is_smbus())
		return -EOPNOTSUPP;

	if (size == I2C_SMBUS_BYTE_DATA && read_write == I2C_SMBUS_READ) {
		msgs[1].buf = &data->byte;
		return sim_i2c_run(adapter, msgs, 2);
	}
	if (size == I2C_SMBUS_BYTE_DATA) {
		bytes[msgs[0].len++] = data->byte;
	} else if (size == I2C_SMBUS_I2C_BLOCK_DATA && read_write == I2C_SMBUS_WRITE &&
		   sim_knobs.adapter == SIM_SMBUS_BLOCKS) {
		memcpy(bytes + 1, data->block + 1, data->block[0]);
		msgs[0].len += data->block[0];
	} else {
		return -EOPNOTSUPP;
	}
	return sim_i2c_run(adapter, msgs, 1);
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	if (sim_knobs.adapter == SIM_SMBUS_BYTES)
		return I2C_FUNC_SMBUS_BYTE_DATA;
	if (sim_knobs.adapter == SIM_SMBUS_BLOCKS)
		return I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.master_xfer_atomic = sim_i2c_xfer,
	.smbus_xfer = sim_i2c_smbus_xfer,
	.functionality = sim_i2c_functionality,
};

static const struct i2c_adapter_quirks sim_i2c_short_messages = {
	.flags = I2C_AQ_COMB_WRITE_THEN_READ,
	.max_write_len = SIM_SHORT_MESSAGE,
};

static int sim_i2c_notify(struct notifier_block *block, unsigned long action, void *dev)
{
	struct i2c_client *client = i2c_verify_client(dev);
	struct i2c_adapter *root = client ? client->adapter : NULL;

	while (root && i2c_parent_is_i2c_adapter(root))
		root = i2c_parent_is_i2c_adapter(root);
	if (!root || root->algo != &sim_i2c_algorithm)
		return NOTIFY_DONE;
	if (action == BUS_NOTIFY_ADD_DEVICE || action == BUS_NOTIFY_REMOVED_DEVICE)
		sim_mux_plug(client, action == BUS_NOTIFY_ADD_DEVICE);
	if (action != BUS_NOTIFY_ADD_DEVICE)
		return NOTIFY_DONE;

	client->adapter->quirks = sim_knobs.adapter == SIM_SHORT_MESSAGES ?
				  &sim_i2c_short_messages : NULL;
	sim_plug(dev, client->name, client->addr);
	return NOTIFY_OK;
}

struct notifier_block sim_i2c_notifier = { .notifier_call = sim_i2c_notify };

static int sim_i2c_probe(struct platform_device *pdev)
{
	u32 hz = I2C_MAX_STANDARD_MODE_FREQ;
	struct device *dev = &pdev->dev;
	struct sim_i2c *i2c;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	device_property_read_u32(dev, "clock-frequency", &hz);
	i2c->clock_ns = NSEC_PER_SEC / max(hz, 1000U);
	i2c->adapter.algo = &sim_i2c_algorithm;
	i2c->adapter.dev.parent = dev;
	i2c->adapter.dev.of_node = dev->of_node;
	strscpy(i2c->adapter.name, "simulated I2C", sizeof(i2c->adapter.name));
	return devm_i2c_add_adapter(dev, &i2c->adapter);
}

static void sim_i2c_shutdown(struct platform_device *pdev)
{
	sim_bus_shutdown(&pdev->dev);
}

static const struct of_device_id sim_i2c_of_match[] = {
	{ .compatible = "ti-leds,sim-i2c" },
	{ }
};

struct platform_driver sim_i2c_driver = {
	.driver = {
		.name = "sim-i2c",
		.of_match_table = sim_i2c_of_match,
		.pm = &sim_bus_pm_ops,
	},
	.probe = sim_i2c_probe,
	.shutdown = sim_i2c_shutdown,
};
