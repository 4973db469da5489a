// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PCA954x family of I2C multiplexers. Each has one register, which says what channels are
 * connected. A write takes effect at the STOP.
 */

#include <linux/i2c.h>
#include <linux/of.h>

#include "sim.h"

#define SIM_MAX_MUXES	8

/* A switch has a bit for each channel. The others have a channel's number below an enable bit. */
static const struct {
	const char *name;
	u8 enable;
} sim_mux_kinds[] = {
	{ "pca9540", BIT(2) }, { "pca9542", BIT(2) }, { "pca9543" }, { "pca9544", BIT(2) },
	{ "pca9545" }, { "pca9546" }, { "pca9547", BIT(3) }, { "pca9548" },
};

/* Guarded by sim_lock. A slot with no client is free. */
static struct sim_mux {
	struct i2c_client *client;
	struct device *bus;
	struct sim_branch branch;
	u8 enable, control, written;
	bool selected;
} sim_muxes[SIM_MAX_MUXES];

/* The controller that leads to @dev, which is on an I2C or SPI bus. Sets where it hangs. */
struct device *sim_locate(struct device *dev, struct sim_branch *branch)
{
	struct device_node *channel = dev->parent->of_node;

	*branch = (struct sim_branch) {};
	for (struct sim_mux *mux = sim_muxes; mux < sim_muxes + SIM_MAX_MUXES; mux++) {
		if (!channel || !mux->client || !mux->client->dev.of_node)
			continue;
		/* The channels may be gathered in a node of their own. */
		if (channel->parent != mux->client->dev.of_node &&
		    channel->parent->parent != mux->client->dev.of_node)
			continue;
		branch->mux = mux;
		of_property_read_u32(channel, "reg", &branch->channel);
		return mux->bus;
	}
	return dev->parent->parent;
}

/* Do the controller's wires reach @branch now? */
bool sim_is_connected(const struct sim_branch *branch)
{
	for (; branch->mux; branch = &branch->mux->branch) {
		u8 control = branch->mux->control, enable = branch->mux->enable;

		if (enable ? (control & (2 * enable - 1)) != (enable | branch->channel) :
			     !(control & BIT(branch->channel)))
			return false;
	}
	return true;
}

/* Pass byte @i of @msg, or its address for -1, to each multiplexer. Returns the acknowledge. */
bool sim_mux_byte(struct device *bus, struct i2c_msg *msg, int i)
{
	bool ack = false;

	for (struct sim_mux *mux = sim_muxes; mux < sim_muxes + SIM_MAX_MUXES; mux++) {
		if (!mux->client || mux->bus != bus)
			continue;
		if (i < 0)
			mux->selected = msg->addr == mux->client->addr &&
					sim_is_connected(&mux->branch);
		else if (mux->selected && msg->flags & I2C_M_RD)
			msg->buf[i] &= mux->written;
		else if (mux->selected)
			mux->written = msg->buf[i];
		ack |= mux->selected;
	}
	return ack;
}

void sim_mux_stop(void)
{
	for (struct sim_mux *mux = sim_muxes; mux < sim_muxes + SIM_MAX_MUXES; mux++)
		mux->control = mux->written;
}

static struct sim_mux *sim_mux_find(struct i2c_client *client)
{
	for (struct sim_mux *mux = sim_muxes; mux < sim_muxes + SIM_MAX_MUXES; mux++)
		if (mux->client == client)
			return mux;
	return NULL;
}

/* Put a multiplexer behind @client if it is one, or take that away. */
void sim_mux_plug(struct i2c_client *client, bool plugged)
{
	struct sim_mux *mux;

	mutex_lock(&sim_lock);
	mux = sim_mux_find(plugged ? NULL : client);
	for (int i = 0; mux && i < ARRAY_SIZE(sim_mux_kinds); i++) {
		if (strcmp(client->name, sim_mux_kinds[i].name))
			continue;
		*mux = (struct sim_mux) { .enable = sim_mux_kinds[i].enable };
		if (plugged) {
			mux->bus = sim_locate(&client->dev, &mux->branch);
			mux->client = client;
		}
	}
	mutex_unlock(&sim_lock);
}
