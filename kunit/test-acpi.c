// SPDX-License-Identifier: GPL-2.0-only
/*
 * A firmware whose child nodes are never "available", as the data nodes of ACPI are not.
 * Its nodes stand in front of those of the board's device tree.
 */

#include <linux/property.h>

#include "rig/rig.h"

/* A node, with its place in the tree */
struct wrapper {
	struct fwnode_handle fwnode;
	struct fwnode_handle *real;
	struct fwnode_handle *parent, *child, *sibling;
};

#define to_wrapper(handle)	container_of(handle, struct wrapper, fwnode)

static bool node_is_available(const struct fwnode_handle *fwnode)
{
	return !to_wrapper(fwnode)->parent;
}

static bool node_has(const struct fwnode_handle *fwnode, const char *name)
{
	return fwnode_property_present(to_wrapper(fwnode)->real, name);
}

static int node_read_ints(const struct fwnode_handle *fwnode, const char *name, unsigned int size,
			  void *values, size_t count)
{
	return fwnode_call_int_op(to_wrapper(fwnode)->real, property_read_int_array, name, size,
				  values, count);
}

static int node_read_strings(const struct fwnode_handle *fwnode, const char *name,
			     const char **values, size_t count)
{
	return fwnode_property_read_string_array(to_wrapper(fwnode)->real, name, values, count);
}

static const char *node_name(const struct fwnode_handle *fwnode)
{
	return fwnode_get_name(to_wrapper(fwnode)->real);
}

static const char *node_prefix(const struct fwnode_handle *fwnode)
{
	return ".";
}

static struct fwnode_handle *node_parent(const struct fwnode_handle *fwnode)
{
	return to_wrapper(fwnode)->parent;
}

static struct fwnode_handle *node_next_child(const struct fwnode_handle *fwnode,
					     struct fwnode_handle *child)
{
	return child ? to_wrapper(child)->sibling : to_wrapper(fwnode)->child;
}

static const struct fwnode_operations node_ops = {
	.device_is_available = node_is_available,
	.property_present = node_has,
	.property_read_int_array = node_read_ints,
	.property_read_string_array = node_read_strings,
	.get_name = node_name,
	.get_name_prefix = node_prefix,
	.get_parent = node_parent,
	.get_next_child_node = node_next_child,
};

static struct fwnode_handle *wrap(struct kunit *test, struct fwnode_handle *real,
				  struct fwnode_handle *parent)
{
	struct wrapper *node = kunit_kzalloc(test, sizeof(*node), GFP_KERNEL);
	struct fwnode_handle *child, **link;

	KUNIT_ASSERT_NOT_NULL(test, node);
	fwnode_init(&node->fwnode, &node_ops);
	node->real = real;
	node->parent = parent;
	link = &node->child;
	fwnode_for_each_child_node(real, child) {
		*link = wrap(test, child, &node->fwnode);
		link = &to_wrapper(*link)->sibling;
	}
	return &node->fwnode;
}

/* Light the LED @name. Returns the level at @pin then, or -1 if there is no such LED. */
static int level_after(struct kunit *test, const char *name, u8 brightness, unsigned int pin)
{
	struct rig *rig = test->priv;

	if (!rig_led(test, name))
		return -1;
	led_set_brightness(rig_led(test, name), brightness);
	rig_wait(test, 30);
	return rig->model->pins[pin].level;
}

static void colours_and_dimmers_are_found(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);
	/* A chain's dimmer needs a PWM, which the PWM core gives only to firmware it knows. */
	bool dimmer = i2c_verify_client(rig->dev);
	struct fwnode_handle *real, *wrapped;

	if (dimmer)
		rig_start(test, NULL, 1);
	/* Nor will the driver find its pin, so that is strapped. */
	rig->model->lines[SIM_ENABLE] = -1;
	rig->model->lines[SIM_RESET] = -1;
	device_release_driver(rig->dev);
	real = dev_fwnode(rig->dev);
	wrapped = wrap(test, real, NULL);

	device_set_node(rig->dev, wrapped);
	KUNIT_EXPECT_EQ(test, device_attach(rig->dev), 1);
	KUNIT_EXPECT_EQ(test, level_after(test, "l0", 255, 0), 255);
	KUNIT_EXPECT_EQ(test, level_after(test, "rgb", 255, 5), 255);
	if (dimmer)
		KUNIT_EXPECT_EQ(test, level_after(test, "dim", 85, 0), 85);
	device_release_driver(rig->dev);
	device_set_node(rig->dev, real);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(colours_and_dimmers_are_found),
	{ }
};

RIG_SUITE(cases);
